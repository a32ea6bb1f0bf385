package org.loopwright.engine.linalg;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.bytedeco.openblas.global.openblas;

/** The decomposition M = V Λ Vᵀ of a symmetric matrix, eigenvalues ascending. Costs O(n³). */
public final class SymmetricEigen {
  private final double[] values;
  private final Matrix vectors;

  private SymmetricEigen(double[] values, Matrix vectors) {
    this.values = values;
    this.vectors = vectors;
  }

  public static SymmetricEigen of(Matrix matrix) {
    int n = matrix.rows();
    double[] data = Lapack.workingCopy(matrix.symmetrized());
    double[] values = new double[n];
    if (n > 0) {
      Lapack.check(
          openblas.LAPACKE_dsyev(Lapack.ROWS, Lapack.YES, (byte) 'U', n, data, n, values),
          "a symmetric eigenvalue computation");
    }
    return new SymmetricEigen(values, Matrix.wrap(n, n, data));
  }

  /**
   * The smallest eigenvalue of a symmetric matrix that is not empty, which costs less than the
   * decomposition.
   */
  public static double smallest(Matrix matrix) {
    int n = matrix.rows();
    double[] data = Lapack.workingCopy(matrix);
    if (n == 1) {
      return data[0];
    }
    double[] values = new double[n];
    Lapack.check(
        openblas.LAPACKE_dsyev_work(
            Lapack.COLUMNS, Lapack.NO, (byte) 'U', n, data, n, values, new double[34 * n], 34 * n),
        "a symmetric eigenvalue computation");
    return values[0];
  }

  /** The eigenvectors, as columns. */
  public Matrix vectors() {
    return vectors;
  }

  public double value(int index) {
    return values[index];
  }

  /** V f(Λ) Vᵀ. */
  public Matrix apply(DoubleUnaryOperator function) {
    return scaledVectors(function).times(vectors.transposed());
  }

  /** A factor F with F Fᵀ = M. Negative eigenvalues are taken for rounding errors of zero. */
  public Matrix factor() {
    return scaledVectors(value -> Math.sqrt(Math.max(0, value)));
  }

  private Matrix scaledVectors(DoubleUnaryOperator function) {
    double[] scales = Arrays.stream(values).map(function).toArray();
    return Matrix.build(scales.length, scales.length, (i, j) -> vectors.get(i, j) * scales[j]);
  }
}
