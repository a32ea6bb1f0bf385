package org.loopwright.engine.linalg;

import org.bytedeco.openblas.global.openblas;

/**
 * Sylvester and Lyapunov equations by the method of Bartels and Stewart (1972), in O(n³).
 *
 * <p>An equation is singular when an eigenvalue of A and one of B add up to zero. LAPACK then
 * perturbs them, and the solution is correspondingly large.
 */
public final class Sylvester {
  private Sylvester() {}

  /** Solves A X + X B = C. */
  public static Matrix solve(Matrix a, Matrix b, Matrix c) {
    return solve(Schur.of(a), Lapack.NO, Schur.of(b), Lapack.NO, c);
  }

  private static Matrix solve(Schur a, byte transposeA, Schur b, byte transposeB, Matrix c) {
    if (c.isEmpty()) {
      return c;
    }
    int m = c.rows();
    int n = c.columns();
    double[] x = Lapack.workingCopy(a.z().transposed().times(c).times(b.z()));
    double[] scale = new double[1];
    int status =
        openblas.LAPACKE_dtrsyl(
            Lapack.ROWS,
            transposeA,
            transposeB,
            1,
            m,
            n,
            a.t().data(),
            m,
            b.t().data(),
            n,
            x,
            n,
            scale);
    Lapack.check(Math.min(status, 0), "a Sylvester equation");
    return a.z().times(Matrix.wrap(m, n, x)).times(b.z().transposed()).times(1 / scale[0]);
  }

  /** Solves A X + X Aᵀ + Q = 0 for symmetric Q, given the Schur form of A. */
  public static Matrix lyapunov(Schur a, Matrix q) {
    return solve(a, Lapack.NO, a, (byte) 'T', q.negated()).symmetrized();
  }

  /** Solves Aᵀ X + X A + Q = 0 for symmetric Q, given the Schur form of A. */
  public static Matrix dualLyapunov(Schur a, Matrix q) {
    return solve(a, (byte) 'T', a, Lapack.NO, q.negated()).symmetrized();
  }
}
