/** The entry point of the workbench and its command line. */
@NullMarked
package org.loopwright.app;

import org.jspecify.annotations.NullMarked;
