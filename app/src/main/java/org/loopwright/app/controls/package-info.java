/** Small controls that the views share. */
@NullMarked
package org.loopwright.app.controls;

import org.jspecify.annotations.NullMarked;
