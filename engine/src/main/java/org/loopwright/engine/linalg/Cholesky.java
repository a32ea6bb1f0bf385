package org.loopwright.engine.linalg;

import java.util.Optional;
import java.util.stream.IntStream;
import org.bytedeco.openblas.global.openblas;

/** The decomposition M = L Lᵀ of a positive definite matrix. Costs n³/3. */
public final class Cholesky {
  private final int n;

  /** Row-major. What lies above the diagonal has no meaning. */
  private final double[] factor;

  private Cholesky(int n, double[] factor) {
    this.n = n;
    this.factor = factor;
  }

  /** Reads the lower triangle. Nothing if the matrix is not positive definite in floating point. */
  public static Optional<Cholesky> of(Matrix matrix) {
    return inPlace(matrix.data().clone(), matrix.rows());
  }

  /** The same for a row-major array, which is overwritten and must then be left alone. */
  public static Optional<Cholesky> inPlace(double[] entries, int n) {
    Lapack.enter();
    // The lower triangle by rows is the upper one by columns, which spares LAPACKE a transposition.
    boolean definite =
        n == 0 || openblas.LAPACKE_dpotrf_work(Lapack.COLUMNS, (byte) 'U', n, entries, n) == 0;
    for (int i = 0; i < n && definite; i++) {
      definite = Double.isFinite(entries[i * n + i]);
    }
    return definite ? Optional.of(new Cholesky(n, entries)) : Optional.empty();
  }

  public Matrix lower() {
    double[] entries = new double[n * n];
    for (int i = 0; i < n; i++) {
      System.arraycopy(factor, i * n, entries, i * n, i + 1);
    }
    return Matrix.wrap(n, n, entries);
  }

  /** M⁻¹ b. */
  public double[] solve(double[] b) {
    double[] x = b.clone();
    for (int i = 0; i < n; i++) {
      double even = 0;
      double odd = 0;
      int j = 0;
      for (; j + 1 < i; j += 2) {
        even += factor[i * n + j] * x[j];
        odd += factor[i * n + j + 1] * x[j + 1];
      }
      x[i] = (x[i] - even - odd - (j < i ? factor[i * n + j] * x[j] : 0)) / factor[i * n + i];
    }
    for (int i = n - 1; i >= 0; i--) {
      double value = x[i] / factor[i * n + i];
      x[i] = value;
      for (int j = 0; j < i; j++) {
        x[j] -= factor[i * n + j] * value;
      }
    }
    return x;
  }

  /** M⁻¹ B. */
  public Matrix solve(Matrix b) {
    if (b.rows() != n) {
      throw new IllegalArgumentException("a right-hand side of the wrong height");
    }
    double[] columns = Lapack.workingCopy(b.transposed());
    if (!b.isEmpty()) {
      Lapack.check(
          openblas.LAPACKE_dpotrs_work(
              Lapack.COLUMNS, (byte) 'U', n, b.columns(), factor, n, columns, n),
          "a Cholesky solve");
    }
    return Matrix.wrap(b.columns(), n, columns).transposed();
  }

  public Matrix inverse() {
    return solve(Matrix.identity(n)).symmetrized();
  }

  public double logDeterminant() {
    return 2 * IntStream.range(0, n).mapToDouble(i -> Math.log(factor[i * n + i])).sum();
  }
}
