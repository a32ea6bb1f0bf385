package org.loopwright.engine.sdp;

import java.util.Arrays;
import org.loopwright.engine.linalg.Vectors;

/**
 * The objective constant + linearᵀx + ½ xᵀ Q x.
 *
 * @param quadratic the rows of Q, which is positive semidefinite; none if it is zero
 */
@SuppressWarnings("ArrayRecordComponent")
record Cost(double constant, double[] linear, double[][] quadratic) {
  static Cost linear(double[] linear) {
    return new Cost(0, linear, new double[0][]);
  }

  boolean isLinear() {
    return quadratic.length == 0;
  }

  boolean isConstant() {
    return isLinear() && Arrays.stream(linear).allMatch(value -> value == 0);
  }

  /** Q x. */
  double[] curvature(double[] x) {
    double[] product = new double[x.length];
    for (int i = 0; i < quadratic.length; i++) {
      product[i] = Vectors.dot(quadratic[i], x);
    }
    return product;
  }
}
