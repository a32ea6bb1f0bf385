/**
 * Polynomial matrices, and proofs by matrix sums of squares that they are definite on a set. Begin
 * with {@link org.loopwright.engine.sdp.sos.SosForm}.
 */
@NullMarked
package org.loopwright.engine.sdp.sos;

import org.jspecify.annotations.NullMarked;
