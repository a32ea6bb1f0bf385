/** Controllers as code and as files for other tools. */
@NullMarked
package org.loopwright.engine.io.export;

import org.jspecify.annotations.NullMarked;
