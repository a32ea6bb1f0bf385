/** Turns an expression whose parameters have ranges into a linear fractional model. */
@NullMarked
package org.loopwright.engine.io.ranges;

import org.jspecify.annotations.NullMarked;
