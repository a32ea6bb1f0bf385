package org.loopwright.engine.linalg;

import java.util.List;
import java.util.stream.IntStream;
import org.bytedeco.openblas.global.openblas;

/**
 * Eigenvalues with left and right eigenvectors, by balancing and the QR algorithm in O(n³).
 * Conjugate pairs are adjacent, with the positive imaginary part first.
 */
public final class Eigen {
  private final List<Complex> values;
  private final Matrix left;
  private final Matrix right;

  private Eigen(List<Complex> values, Matrix left, Matrix right) {
    this.values = values;
    this.left = left;
    this.right = right;
  }

  public static Eigen of(Matrix a) {
    int n = a.rows();
    double[] left = new double[n * n];
    double[] right = new double[n * n];
    List<Complex> values = run(a, Lapack.YES, left, right);
    return new Eigen(values, Matrix.wrap(n, n, left), Matrix.wrap(n, n, right));
  }

  /** The eigenvalues alone. */
  public static List<Complex> valuesOf(Matrix a) {
    return run(a, Lapack.NO, new double[1], new double[1]);
  }

  /** The eigenvalues of the pencil A − λE by the QZ algorithm, without the infinite ones. */
  public static List<Complex> valuesOf(Matrix a, Matrix e) {
    int n = a.rows();
    if (n == 0) {
      return List.of();
    }
    double[] re = new double[n];
    double[] im = new double[n];
    double[] scale = new double[n];
    int status =
        openblas.LAPACKE_dggev(
            Lapack.ROWS,
            Lapack.NO,
            Lapack.NO,
            n,
            Lapack.workingCopy(a),
            n,
            Lapack.workingCopy(e),
            n,
            re,
            im,
            scale,
            new double[1],
            n,
            new double[1],
            n);
    if (status != 0) {
      // QZ can cycle on an exactly repeated eigenvalue, where QR does not.
      return valuesOf(e.solve(a));
    }
    // The halves of a pair have different scales; taking the first keeps them exact conjugates.
    return IntStream.range(0, n)
        .mapToObj(
            i -> {
              int first = im[i] < 0 ? i - 1 : i;
              Complex value = new Complex(re[first] / scale[first], im[first] / scale[first]);
              return first == i ? value : value.conjugate();
            })
        .filter(Complex::isFinite)
        .toList();
  }

  private static List<Complex> run(Matrix a, byte job, double[] left, double[] right) {
    int n = a.rows();
    double[] re = new double[n];
    double[] im = new double[n];
    if (n > 0) {
      Lapack.check(
          openblas.LAPACKE_dgeev(
              Lapack.ROWS, job, job, n, Lapack.workingCopy(a), n, re, im, left, n, right, n),
          "an eigenvalue computation");
    }
    return Lapack.zip(re, im);
  }

  public List<Complex> values() {
    return values;
  }

  /** The unit column v with A v = λ v. */
  public ComplexMatrix rightVector(int index) {
    return unpack(right, index);
  }

  /** The unit column u with uᴴ A = λ uᴴ. */
  public ComplexMatrix leftVector(int index) {
    return unpack(left, index);
  }

  private ComplexMatrix unpack(Matrix packed, int index) {
    double sign = Math.signum(values.get(index).im());
    int first = sign < 0 ? index - 1 : index;
    return ComplexMatrix.build(
        packed.rows(),
        1,
        (i, j) ->
            new Complex(packed.get(i, first), sign == 0 ? 0 : sign * packed.get(i, first + 1)));
  }
}
