package org.loopwright.engine.linalg;

import org.bytedeco.openblas.global.openblas;

/**
 * Diagonal similarities, in exact powers of two, that even out the rows and columns of a matrix.
 */
public final class Balancing {

  private Balancing() {}

  /** The diagonal of the D for which D⁻¹ A D is balanced. */
  public static double[] scales(Matrix a) {
    int n = a.rows();
    double[] scales = new double[n];
    if (n > 0) {
      Lapack.check(
          openblas.LAPACKE_dgebal(
              Lapack.ROWS, (byte) 'S', n, Lapack.workingCopy(a), n, new int[1], new int[1], scales),
          "balancing");
    }
    return scales;
  }

  /**
   * The scales of the states that balance a system (A, B, C), whatever the units of its signals.
   */
  public static double[] scales(Matrix a, Matrix b, Matrix c) {
    return SystemBalancing.scales(a, b, c);
  }

  /** D⁻¹ A D. */
  public static Matrix apply(Matrix a, double[] scales) {
    return Matrix.build(a.rows(), a.columns(), (i, j) -> a.get(i, j) * (scales[j] / scales[i]));
  }

  /** The power of two nearest to a positive number, on a logarithmic scale. */
  public static double powerOfTwo(double value) {
    return Math.scalb(1.0, Math.getExponent(value * Math.sqrt(2)));
  }

  /**
   * Scales of the form (d, 1/d) that are nearest to the balancing ones, and keep a matrix
   * Hamiltonian.
   */
  public static double[] symplecticScales(Matrix hamiltonian) {
    int n = hamiltonian.rows() / 2;
    double[] scales = scales(hamiltonian);
    for (int i = 0; i < n; i++) {
      scales[i] = powerOfTwo(Math.sqrt(scales[i] / scales[n + i]));
      scales[n + i] = 1 / scales[i];
    }
    return scales;
  }
}
