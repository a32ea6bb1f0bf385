/** Measurements of value, time and memory. Each suite prints a table and its summary. */
@NullMarked
package org.loopwright.benchmarks;

import org.jspecify.annotations.NullMarked;
