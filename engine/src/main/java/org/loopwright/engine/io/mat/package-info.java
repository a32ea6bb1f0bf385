/**
 * MATLAB's and Octave's files. A reader for each format turns bytes into values, and one search
 * turns those into plants. Both draw on an allowance of memory and time.
 */
@NullMarked
package org.loopwright.engine.io.mat;

import org.jspecify.annotations.NullMarked;
