/** The commands, which run without a display. */
@NullMarked
package org.loopwright.app.cli;

import org.jspecify.annotations.NullMarked;
