package org.loopwright.engine.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Polynomial;

/**
 * Puts computed roots back on the stability boundary where rounding has moved them off it. Without
 * this an integrator comes out as a slow pole of either sign, and a double one as a pair.
 */
final class RootCleanup {
  private static final double ROUNDING = 64 * Math.ulp(1.0);
  private static final double WORST_CONDITIONING = 1e9;
  private static final double LEAST_DAMPING = 1e-12;
  private static final int LARGEST_CLUSTER = 12;

  /**
   * A sampled pole this near to 1 takes 10⁸ samples to act: an integrator, printed to few digits.
   */
  private static final double NEAR_ONE = 1e-8;

  private RootCleanup() {}

  /** Cleans the roots of a polynomial, whose errors are relative to each root. */
  static List<Complex> ofPolynomial(List<Complex> roots, boolean sampled) {
    return roots.stream().map(root -> onBoundary(root, sampled, 0)).toList();
  }

  /** Cleans eigenvalues, whose errors are relative to the norm of the balanced matrix. */
  static List<Complex> ofMatrix(List<Complex> roots, Matrix balanced, boolean sampled) {
    double error = ROUNDING * balanced.norm();
    List<Complex> gathered = roots;
    for (double centre : sampled ? new double[] {1, -1} : new double[] {0}) {
      gathered = gather(gathered, centre, error, balanced.shifted(-centre).norm());
    }
    return gathered.stream().map(root -> onBoundary(root, sampled, error)).toList();
  }

  /**
   * Cleans the eigenvalues of a balanced matrix. In ill-conditioned coordinates integrators stray
   * further than {@link #ofMatrix} allows, which shows in the matrix being singular entry by entry.
   */
  static List<Complex> eigenvaluesOf(Matrix balanced, boolean sampled) {
    List<Complex> roots = ofMatrix(Eigen.valuesOf(balanced), balanced, sampled);
    Complex centre = sampled ? Complex.ONE : Complex.ZERO;
    Matrix shifted = balanced.shifted(-centre.re());
    List<Complex> gathered = roots;
    for (double conditioning = 1e3;
        conditioning <= WORST_CONDITIONING && !gathered.contains(centre);
        conditioning *= 1e3) {
      gathered =
          gather(roots, centre.re(), conditioning * ROUNDING * balanced.norm(), shifted.norm());
    }
    return gathered.equals(roots) || isSingular(shifted, balanced) ? gathered : roots;
  }

  /** Whether rounding the data could make the matrix singular, by Bauer's condition number. */
  private static boolean isSingular(Matrix matrix, Matrix data) {
    try {
      return Eigen.valuesOf(matrix.inverse().magnitudes().times(data.magnitudes())).stream()
          .anyMatch(value -> value.abs() * ROUNDING > 1);
    } catch (NumericalException singular) {
      return true;
    }
  }

  /**
   * A perturbed k-fold root scatters widely, but the coefficients of the polynomial of the
   * scattered roots stay as small as the perturbation. This finds the largest such group around a
   * point.
   */
  private static List<Complex> gather(
      List<Complex> roots, double centre, double error, double scale) {
    Complex point = Complex.real(centre);
    List<Complex> offsets =
        roots.stream()
            .map(root -> root.minus(point))
            .sorted(Comparator.comparingDouble(Complex::abs))
            .toList();
    double radius = 0;
    for (int size = 1; size <= Math.min(LARGEST_CLUSTER, offsets.size()); size++) {
      double distance = offsets.get(size - 1).abs();
      if (size < offsets.size() && offsets.get(size).abs() <= 4 * distance) {
        continue;
      }
      Polynomial group = Polynomial.withRoots(offsets.subList(0, size));
      int k = size;
      if (IntStream.rangeClosed(1, k)
          .allMatch(
              j -> Math.abs(group.coefficient(k - j)) <= j * error * Math.pow(scale, j - 1))) {
        radius = distance;
      }
    }
    double limit = radius;
    return roots.stream().map(root -> root.minus(point).abs() <= limit ? point : root).toList();
  }

  private static Complex onBoundary(Complex root, boolean sampled, double error) {
    double tolerance = error + LEAST_DAMPING * root.abs();
    if (!sampled) {
      return Math.abs(root.re()) <= tolerance ? new Complex(0, root.im()) : root;
    }
    if (root.minus(Complex.ONE).abs() <= NEAR_ONE) {
      return Complex.ONE;
    }
    return Math.abs(root.abs() - 1) <= tolerance ? root.times(1 / root.abs()) : root;
  }
}
