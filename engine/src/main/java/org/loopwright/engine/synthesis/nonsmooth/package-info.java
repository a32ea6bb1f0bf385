/** Fixed-order synthesis by nonsmooth descent on the closed loop itself. */
@NullMarked
package org.loopwright.engine.synthesis.nonsmooth;

import org.jspecify.annotations.NullMarked;
