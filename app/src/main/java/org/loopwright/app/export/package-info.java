/**
 * What the window and the commands can write: code, scripts, tables, figures and a report. It needs
 * no display.
 */
@NullMarked
package org.loopwright.app.export;

import org.jspecify.annotations.NullMarked;
