/**
 * Charts as values, how they are painted, and the JavaFX control that shows one. Nothing here knows
 * about control theory.
 */
@NullMarked
package org.loopwright.plots.canvas;

import org.jspecify.annotations.NullMarked;
