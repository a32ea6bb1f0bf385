package org.loopwright.engine.linalg;

import java.util.Arrays;
import org.bytedeco.openblas.global.openblas;

/** The full singular value decomposition M = U Σ Vᵀ, values descending. Costs O(n³). */
public final class Svd {
  private final Matrix u;
  private final double[] values;
  private final Matrix v;

  private Svd(Matrix u, double[] values, Matrix v) {
    this.u = u;
    this.values = values;
    this.v = v;
  }

  public static Svd of(Matrix matrix) {
    int m = matrix.rows();
    int n = matrix.columns();
    if (matrix.isEmpty()) {
      return new Svd(Matrix.identity(m), new double[0], Matrix.identity(n));
    }
    double[] u = new double[m * m];
    double[] vt = new double[n * n];
    double[] values = run(matrix, (byte) 'A', u, vt);
    return new Svd(Matrix.wrap(m, m, u), values, Matrix.wrap(n, n, vt).transposed());
  }

  /** The singular values alone, descending. */
  public static double[] values(Matrix matrix) {
    return matrix.isEmpty() ? new double[0] : run(matrix, Lapack.NO, new double[1], new double[1]);
  }

  /** The spectral norm. */
  public static double largest(Matrix matrix) {
    return matrix.isEmpty() ? 0 : values(matrix)[0];
  }

  private static double[] run(Matrix matrix, byte job, double[] u, double[] vt) {
    int m = matrix.rows();
    int n = matrix.columns();
    double[] values = new double[Math.min(m, n)];
    Lapack.check(
        openblas.LAPACKE_dgesvd(
            Lapack.ROWS,
            job,
            job,
            m,
            n,
            Lapack.workingCopy(matrix),
            n,
            values,
            u,
            m,
            vt,
            n,
            new double[values.length]),
        "a singular value decomposition");
    return values;
  }

  public Matrix u() {
    return u;
  }

  public Matrix v() {
    return v;
  }

  /** The singular value at an index, and zero past the last one. */
  public double value(int index) {
    return index < values.length ? values[index] : 0;
  }

  /** The number of singular values above an absolute threshold. */
  public int rank(double threshold) {
    return (int) Arrays.stream(values).filter(value -> value > threshold).count();
  }
}
