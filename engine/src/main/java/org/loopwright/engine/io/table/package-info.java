/** Frequency responses in CSV, TSV and other text tables. */
@NullMarked
package org.loopwright.engine.io.table;

import org.jspecify.annotations.NullMarked;
