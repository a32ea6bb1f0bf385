package org.loopwright.engine.model;

import java.util.ArrayList;
import java.util.List;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Polynomial;

/**
 * All-pass approximations of the delay exp(−sτ). Up to order 10 they are the diagonal Padé
 * approximants. A higher order is a cascade of those, each for its share of the delay, because the
 * roots of one long polynomial would be inaccurate.
 */
public final class Pade {
  /** The highest order that {@link #orderFor} returns. */
  public static final int HIGHEST_ORDER = 60;

  private static final int SECTION_ORDER = 10;

  private Pade() {}

  public static StateSpace of(double delay, int order) {
    List<Complex> poles = poles(order).stream().map(pole -> pole.times(1 / delay)).toList();
    List<Complex> zeros = poles.stream().map(pole -> pole.times(-1)).toList();
    return new ZeroPoleGain(zeros, poles, order % 2 == 0 ? 1 : -1, 0).toStateSpace();
  }

  /** The lowest order whose phase is within a tolerance, in radians, up to a frequency. */
  public static int orderFor(double delay, double frequency, double tolerance) {
    int order = 1;
    while (order < HIGHEST_ORDER && phaseError(order, delay * frequency) > tolerance) {
      order++;
    }
    return order;
  }

  /** By how many radians the approximation lags too little where the delay lags by an angle. */
  public static double phaseError(int order, double angle) {
    return angle
        - poles(order).stream()
            .mapToDouble(pole -> 2 * Math.atan2(angle - pole.im(), -pole.re()))
            .sum();
  }

  /** The poles for a unit delay. */
  private static List<Complex> poles(int order) {
    List<Complex> poles = new ArrayList<>();
    for (int sections = (order + SECTION_ORDER - 1) / SECTION_ORDER; sections > 0; sections--) {
      int n = (order - poles.size()) / sections;
      double[] denominator = new double[n + 1];
      denominator[n] = 1;
      for (int k = 1; k <= n; k++) {
        denominator[n - k] = denominator[n - k + 1] * (n - k + 1) / (k * (2.0 * n - k + 1));
      }
      Polynomial.of(denominator).roots().forEach(root -> poles.add(root.times((double) order / n)));
    }
    return poles;
  }
}
