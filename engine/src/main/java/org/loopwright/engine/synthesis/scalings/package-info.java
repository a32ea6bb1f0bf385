/**
 * Full-order synthesis for uncertainty that may vary at any rate, with one quadratic Lyapunov
 * function and constant scalings, and the proofs of how far that can go.
 */
@NullMarked
package org.loopwright.engine.synthesis.scalings;

import org.jspecify.annotations.NullMarked;
