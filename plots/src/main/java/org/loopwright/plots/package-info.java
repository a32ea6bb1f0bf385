/**
 * Control charts. Curves are computed from engine results on any thread, described by immutable
 * charts, and painted by a view.
 */
@NullMarked
package org.loopwright.plots;

import org.jspecify.annotations.NullMarked;
