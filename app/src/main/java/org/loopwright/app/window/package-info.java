/** The window: its layout, menus, table and dialogs. Views only bind to the state. */
@NullMarked
package org.loopwright.app.window;

import org.jspecify.annotations.NullMarked;
