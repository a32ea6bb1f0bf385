package org.loopwright.engine.sdp;

import org.loopwright.engine.linalg.Vectors;

/** The constraint aᵀx = b. */
@SuppressWarnings("ArrayRecordComponent")
record Equation(double[] a, double b) {
  double residual(double[] x) {
    return b - Vectors.dot(a, x);
  }
}
