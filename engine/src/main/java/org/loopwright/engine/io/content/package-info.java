/** What the readers of foreign files share: the things they find, and the limits they keep. */
@NullMarked
package org.loopwright.engine.io.content;

import org.jspecify.annotations.NullMarked;
