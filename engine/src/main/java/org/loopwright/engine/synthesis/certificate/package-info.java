/**
 * Proofs of how far a controller with a few parameters is from the best in a box. A bound is given
 * only once its certificate has been checked.
 */
@NullMarked
package org.loopwright.engine.synthesis.certificate;

import org.jspecify.annotations.NullMarked;
