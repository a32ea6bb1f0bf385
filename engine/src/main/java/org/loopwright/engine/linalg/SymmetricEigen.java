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
