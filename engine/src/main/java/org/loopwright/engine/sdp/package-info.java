/**
 * Semidefinite programming. An {@link org.loopwright.engine.sdp.Lmi} states a problem in matrix
 * variables, and an {@link org.loopwright.engine.sdp.Sdp} entry by entry. Both go to one solver.
 */
@NullMarked
package org.loopwright.engine.sdp;

import org.jspecify.annotations.NullMarked;
