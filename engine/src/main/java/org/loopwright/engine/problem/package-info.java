/**
 * What is to be designed: plants with their weights, and the standard form that solvers work on.
 */
@NullMarked
package org.loopwright.engine.problem;

import org.jspecify.annotations.NullMarked;
