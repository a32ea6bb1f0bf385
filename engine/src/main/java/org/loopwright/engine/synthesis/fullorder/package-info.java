/** Controllers of the plant's own order, from Riccati equations or linear matrix inequalities. */
@NullMarked
package org.loopwright.engine.synthesis.fullorder;

import org.jspecify.annotations.NullMarked;
