package org.loopwright.engine.linalg;

import java.util.List;
import java.util.function.Predicate;
import org.bytedeco.openblas.global.openblas;

/** The real Schur form A = Z T Zᵀ, with Z orthogonal and T quasi-triangular. Costs O(n³). */
public final class Schur {
  private final Matrix t;
  private final Matrix z;
  private final List<Complex> values;

  private Schur(Matrix t, Matrix z, List<Complex> values) {
    this.t = t;
    this.z = z;
    this.values = values;
  }

  public static Schur of(Matrix a) {
    int n = a.rows();
    double[] t = Lapack.workingCopy(a);
    double[] z = new double[n * n];
    double[] re = new double[n];
    double[] im = new double[n];
    if (n > 0) {
      Lapack.check(
          openblas.LAPACKE_dgees(
              Lapack.ROWS, Lapack.YES, Lapack.NO, null, n, t, n, new int[1], re, im, z, n),
          "a Schur decomposition");
    }
    return new Schur(Matrix.wrap(n, n, t), Matrix.wrap(n, n, z), Lapack.zip(re, im));
  }

  /**
   * The form with the chosen eigenvalues first. The choice must treat conjugates alike.
   *
   * @throws NumericalException if a chosen eigenvalue is too close to another to be separated
   */
  public Schur reordered(Predicate<Complex> first) {
    int n = values.size();
    if (n == 0) {
      return this;
    }
    int[] chosen = values.stream().mapToInt(value -> first.test(value) ? 1 : 0).toArray();
    double[] newT = Lapack.workingCopy(t);
    double[] newZ = Lapack.workingCopy(z);
    double[] re = new double[n];
    double[] im = new double[n];
    Lapack.check(
        openblas.LAPACKE_dtrsen_work(
            Lapack.ROWS,
            Lapack.NO,
            Lapack.YES,
            chosen,
            n,
            newT,
            n,
            newZ,
            n,
            re,
            im,
            new int[1],
            new double[1],
            new double[1],
            new double[n],
            n,
            new int[1],
            1),
        "separating close eigenvalues");
    return new Schur(Matrix.wrap(n, n, newT), Matrix.wrap(n, n, newZ), Lapack.zip(re, im));
  }

  public Matrix t() {
    return t;
  }

  public Matrix z() {
    return z;
  }

  /** The eigenvalues, in their order on the diagonal of T. */
  public List<Complex> values() {
    return values;
  }
}
