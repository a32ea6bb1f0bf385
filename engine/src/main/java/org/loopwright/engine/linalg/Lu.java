package org.loopwright.engine.linalg;

import org.bytedeco.openblas.global.openblas;

/** Gaussian elimination with partial pivoting, in O(n³). */
final class Lu {
  private Lu() {}

  static Matrix solve(Matrix a, Matrix b) {
    int n = a.rows();
    if (a.columns() != n || b.rows() != n) {
      throw new IllegalArgumentException("a linear system with sizes that do not fit");
    }
    if (b.isEmpty()) {
      return b;
    }
    double[] factors = Lapack.workingCopy(a);
    double[] solution = Lapack.workingCopy(b);
    int[] pivots = new int[n];
    if (openblas.LAPACKE_dgetrf(Lapack.ROWS, n, n, factors, n, pivots) == 0) {
      int width = b.columns();
      Lapack.check(
          openblas.LAPACKE_dgetrs(
              Lapack.ROWS, Lapack.NO, n, width, factors, n, pivots, solution, width),
          "a linear solve");
      Matrix x = Matrix.wrap(n, width, solution);
      if (x.isFinite()) {
        return x;
      }
    }
    throw new NumericalException("a matrix is singular");
  }
}
