/** Controllers of the plant's own order, from Riccati equations. */
@NullMarked
package org.loopwright.engine.synthesis.fullorder;

import org.jspecify.annotations.NullMarked;
