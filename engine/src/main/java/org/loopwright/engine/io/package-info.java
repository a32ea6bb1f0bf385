/** Reading and writing: typed text, problem files and projects. */
@NullMarked
package org.loopwright.engine.io;

import org.jspecify.annotations.NullMarked;
