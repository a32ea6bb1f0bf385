package org.loopwright.engine.analysis;

import java.util.Comparator;
import java.util.List;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.TransferFunction;
import org.loopwright.engine.model.ZeroPoleGain;

/** Poles and stability. A pole within rounding of the boundary is on it, and so is not stable. */
public final class Poles {
  /** No floating-point number need lie exactly on the unit circle. */
  private static final double ON_CIRCLE = 1e-15;

  private Poles() {}

  /** The poles, hidden modes included, by rising magnitude. Costs O(n³). */
  public static List<Complex> of(LinearSystem system) {
    if (system instanceof StateSpace realization) {
      Matrix a = realization.balanced().a();
      Matrix balanced = Balancing.apply(a, Balancing.scales(a));
      return sorted(RootCleanup.eigenvaluesOf(balanced, system.isSampled()));
    }
    return sorted(RootCleanup.ofPolynomial(factored(system).poles(), system.isSampled()));
  }

  static ZeroPoleGain factored(LinearSystem system) {
    return system instanceof TransferFunction ratio
        ? ratio.toZeroPoleGain()
        : (ZeroPoleGain) system;
  }

  static List<Complex> sorted(List<Complex> roots) {
    return roots.stream()
        .sorted(
            Comparator.comparingDouble(Complex::abs)
                .thenComparingDouble(Complex::re)
                .thenComparingDouble(root -> -root.im()))
        .toList();
  }

  public static boolean areStable(LinearSystem system) {
    return abscissa(system) < 0;
  }

  /** The largest real part of any pole's {@link #rate}; minus infinity if there is no pole. */
  public static double abscissa(LinearSystem system) {
    return rates(of(system), system.sampleTime()).stream()
        .mapToDouble(Complex::re)
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }

  /** The continuous root that grows and turns like the given one: ln(z)/Ts if it is sampled. */
  public static Complex rate(Complex root, double sampleTime) {
    if (sampleTime == 0) {
      return root;
    }
    double growth = Math.log(root.abs());
    return new Complex(Math.abs(growth) <= ON_CIRCLE ? 0 : growth, root.arg())
        .times(1 / sampleTime);
  }

  /** The {@link #rate} of each root, without those at z = 0, which have none. */
  public static List<Complex> rates(List<Complex> roots, double sampleTime) {
    return roots.stream().map(root -> rate(root, sampleTime)).filter(Complex::isFinite).toList();
  }

  /** How many roots lie beyond the stability boundary, and not on it. */
  static int countGrowing(List<Complex> roots, double sampleTime) {
    return (int) rates(roots, sampleTime).stream().filter(rate -> rate.re() > 0).count();
  }
}
