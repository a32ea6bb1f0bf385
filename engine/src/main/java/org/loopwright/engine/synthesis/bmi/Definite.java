package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Vectors;

/** Factors of matrices that are positive definite, rounding apart. */
final class Definite {
  private Definite() {}

  /**
   * The Cholesky factor, after raising the diagonal by as small a share as it takes.
   *
   * @throws NumericalException if no small share does
   */
  static Cholesky factor(Matrix matrix) {
    Optional<Cholesky> factor = Cholesky.of(matrix);
    for (int digits = 15; factor.isEmpty() && digits > 2; digits -= 2) {
      double share = Math.pow(10, -digits);
      factor =
          Cholesky.of(
              Matrix.build(
                  matrix.rows(),
                  matrix.rows(),
                  (i, j) ->
                      i == j
                          ? matrix.get(i, i) * (1 + share) + Double.MIN_NORMAL
                          : matrix.get(i, j)));
    }
    return factor.orElseThrow(() -> new NumericalException("a matrix lost its definiteness"));
  }

  /** The lower triangular W for which W M Wᵀ = I. */
  static Matrix whitening(Matrix matrix) {
    double[][] lower = factor(matrix).lower().toArray();
    double[][] inverse = new double[lower.length][lower.length];
    for (int i = 0; i < lower.length; i++) {
      inverse[i][i] = 1 / lower[i][i];
      for (int j = 0; j < i; j++) {
        Vectors.addMultiple(-lower[i][j] / lower[i][i], inverse[j], inverse[i]);
      }
    }
    return Matrix.of(inverse);
  }
}
