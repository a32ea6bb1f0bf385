/**
 * The workbench's view models. They use JavaFX properties but no controls, and belong to the JavaFX
 * thread.
 */
@NullMarked
package org.loopwright.app.state;

import org.jspecify.annotations.NullMarked;
