package org.loopwright.engine.linalg;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The eigenvalues ±λ of a Hamiltonian matrix from a Hessenberg matrix of half its order (Van Loan
 * 1984), in about a third of the time of the QR algorithm.
 *
 * <p>The Krylov spaces of H² are isotropic, so Arnoldi's process ends after n of the 2n steps with
 * each λ² once, if it keeps its basis orthogonal to J times itself (Mehrmann and Watkins 2001).
 * Squaring costs an error of about ε‖H‖²/|λ|, so this suits only spectra of a few decades.
 */
public final class SquaredHamiltonian {
  private SquaredHamiltonian() {}

  /** One of each pair ±λ, the one whose imaginary part is not negative. */
  public static List<Complex> eigenvalues(Matrix hamiltonian) {
    int n = hamiltonian.rows() / 2;
    Matrix square = hamiltonian.times(hamiltonian);
    double[][] columns = square.transposed().toArray();
    double negligible = 1e-14 * square.norm();
    SplittableRandom random = new SplittableRandom(0);
    List<double[]> basis = new ArrayList<>();
    double[][] hessenberg = new double[n][n];
    double[] next = new double[2 * n];
    double length = 0;
    for (int k = 0; k < n; k++) {
      if (length <= negligible) {
        next = random.doubles(2L * n, -1, 1).toArray();
        length = orthogonalize(next, basis, new double[n]);
      } else {
        hessenberg[k - 1][k] = length;
      }
      double[] unit = new double[2 * n];
      Vectors.addMultiple(1 / length, next, unit);
      basis.add(unit);
      basis.add(
          IntStream.range(0, 2 * n).mapToDouble(i -> i < n ? unit[i + n] : -unit[i - n]).toArray());
      next = new double[2 * n];
      for (int j = 0; j < 2 * n; j++) {
        Vectors.addMultiple(unit[j], columns[j], next);
      }
      length = orthogonalize(next, basis, hessenberg[k]);
    }
    return Eigen.valuesOf(Matrix.of(hessenberg).transposed()).stream()
        .map(
            value ->
                Complex.polar(
                    Math.sqrt(value.abs()), (value.im() < 0 ? Math.PI : 0) + value.arg() / 2))
        .toList();
  }

  /**
   * Two passes of Gram–Schmidt. Adds the coefficients of every other vector, and returns the norm.
   */
  private static double orthogonalize(
      double[] vector, List<double[]> basis, double[] coefficients) {
    for (int pass = 0; pass < 2; pass++) {
      for (int i = 0; i < basis.size(); i++) {
        double overlap = Vectors.dot(basis.get(i), vector);
        Vectors.addMultiple(-overlap, basis.get(i), vector);
        coefficients[i / 2] += i % 2 == 0 ? overlap : 0;
      }
    }
    return Math.sqrt(Vectors.dot(vector, vector));
  }
}
