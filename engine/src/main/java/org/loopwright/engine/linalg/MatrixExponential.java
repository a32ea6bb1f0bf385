package org.loopwright.engine.linalg;

import java.util.Arrays;

/**
 * The exponential by balancing, scaling and squaring with the (8, 8) Padé approximant (Moler and
 * Van Loan 2003, method 3). Costs O(n³ log ‖A‖).
 */
public final class MatrixExponential {
  private static final int DEGREE = 8;

  private MatrixExponential() {}

  public static Matrix of(Matrix a) {
    return minusIdentity(a).shifted(1);
  }

  /** exp(A) − I, squared in that form so that slow modes keep their digits beside fast ones. */
  public static Matrix minusIdentity(Matrix a) {
    double[] scales = Balancing.scales(a);
    Matrix balanced = Balancing.apply(a, scales);
    int squarings = Math.max(0, Math.getExponent(balanced.norm()) + 1);
    Matrix small = balanced.times(Math.scalb(1.0, -squarings));
    Matrix even = Matrix.identity(a.rows());
    Matrix odd = Matrix.zeros(a.rows(), a.rows());
    Matrix term = even;
    for (int k = 1; k <= DEGREE; k++) {
      term = term.times(small).times((DEGREE - k + 1.0) / (k * (2.0 * DEGREE - k + 1)));
      if (k % 2 == 0) {
        even = even.plus(term);
      } else {
        odd = odd.plus(term);
      }
    }
    Matrix result = even.minus(odd).solve(odd.times(2));
    for (int i = 0; i < squarings; i++) {
      result = result.times(result).plus(result.times(2));
    }
    return Balancing.apply(result, Arrays.stream(scales).map(scale -> 1 / scale).toArray());
  }
}
