/** Order reduction of controllers and plants by balancing. */
@NullMarked
package org.loopwright.engine.synthesis.reduction;

import org.jspecify.annotations.NullMarked;
