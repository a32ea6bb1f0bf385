/**
 * Analysis and design for plants with an uncertainty. A guarantee is given only once its proof has
 * been checked.
 */
@NullMarked
package org.loopwright.engine.synthesis.robust;

import org.jspecify.annotations.NullMarked;
