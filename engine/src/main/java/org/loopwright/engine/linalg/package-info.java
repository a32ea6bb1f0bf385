/**
 * Dense linear algebra: matrices, decompositions and matrix equations. Only this package calls
 * LAPACK.
 */
@NullMarked
package org.loopwright.engine.linalg;

import org.jspecify.annotations.NullMarked;
