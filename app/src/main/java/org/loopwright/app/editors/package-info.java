/** The left column of the workbench: plant, weights and controller. */
@NullMarked
package org.loopwright.app.editors;

import org.jspecify.annotations.NullMarked;
