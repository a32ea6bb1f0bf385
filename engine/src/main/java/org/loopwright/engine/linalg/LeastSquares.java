package org.loopwright.engine.linalg;

import org.bytedeco.openblas.global.openblas;

/** Linear least squares by Householder's QR decomposition, in O(rows · columns²). */
public final class LeastSquares {
  /** Columns that depend on the others to this share are left out of a solution. */
  private static final double RANK_TOLERANCE = 1e-13;

  private LeastSquares() {}

  /** The square, upper triangular R of A = Q R, for a matrix with no fewer rows than columns. */
  public static Matrix triangle(Matrix a) {
    int n = a.columns();
    double[] entries = Lapack.workingCopy(a);
    Lapack.check(
        openblas.LAPACKE_dgeqrf(Lapack.ROWS, a.rows(), n, entries, n, new double[n]),
        "a QR decomposition");
    return Matrix.build(n, n, (i, j) -> j >= i && i < a.rows() ? entries[i * n + j] : 0);
  }

  /**
   * An x that minimizes ‖A x − b‖, where b is the last column of the given matrix and A the rest.
   */
  public static double[] solve(Matrix system) {
    int n = system.columns() - 1;
    Matrix r = triangle(system);
    Matrix scale = Matrix.unitColumnScale(r.block(0, n, 0, n));
    Svd svd = Svd.of(r.block(0, n, 0, n).times(scale));
    Matrix rotated = svd.u().transposed().times(r.block(0, n, n, n + 1));
    int rank = svd.rank(RANK_TOLERANCE * svd.value(0));
    Matrix x =
        scale.times(
            svd.v()
                .times(
                    Matrix.build(n, 1, (i, j) -> i < rank ? rotated.get(i, 0) / svd.value(i) : 0)));
    return x.transposed().toArray()[0];
  }
}
