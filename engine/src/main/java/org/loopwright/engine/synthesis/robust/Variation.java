package org.loopwright.engine.synthesis.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.sdp.sos.Monomial;

/**
 * How fast each real parameter δ of a loop may change, in half ranges per second. Parameter k is
 * the variable xₖ of the polynomials in δ.
 *
 * @param rates 0 for a constant parameter, and infinite for one that may jump
 */
record Variation(List<Double> rates) {
  static Variation none(UncertainSystem loop) {
    return new Variation(loop.deltas().stream().filter(Delta::isReal).map(delta -> 0.0).toList());
  }

  /** From rates in the parameters' own units. A parameter that has none may jump. */
  static Variation of(UncertainSystem loop, Map<String, Double> rates) {
    return new Variation(
        loop.deltas().stream()
            .filter(Delta::isReal)
            .map(
                delta ->
                    above(
                        2
                            * rates.getOrDefault(delta.name(), Double.POSITIVE_INFINITY)
                            / (delta.high() - delta.low())))
            .toList());
  }

  private static double above(double rounded) {
    return rounded * (1 + 1e-14);
  }

  /** The same motion of the parameters, relative to ranges that are enlarged by a scale. */
  Variation within(double scale) {
    return new Variation(rates.stream().map(rate -> above(rate / scale)).toList());
  }

  int parameters() {
    return rates.size();
  }

  /** Whether a Lyapunov function may hold a monomial, which needs finite rates. */
  boolean admits(Monomial monomial) {
    return IntStream.range(0, parameters())
        .allMatch(k -> monomial.exponent(k) == 0 || Double.isFinite(rates.get(k)));
  }

  /** The corners of the box of the finite rates, with 0 in place of the others. */
  List<double[]> corners() {
    return corners(rates.stream().mapToDouble(rate -> Double.isFinite(rate) ? rate : 0).toArray());
  }

  /** The corners of the box of the parameters themselves. */
  List<double[]> extremes() {
    return corners(rates.stream().mapToDouble(rate -> 1).toArray());
  }

  private static List<double[]> corners(double[] radii) {
    List<double[]> corners = new ArrayList<>();
    corners.add(radii);
    for (int k = 0; k < radii.length; k++) {
      for (int i = radii[k] == 0 ? 0 : corners.size(); i > 0; i--) {
        double[] mirrored = corners.get(i - 1).clone();
        mirrored[k] = -radii[k];
        corners.add(mirrored);
      }
    }
    return corners;
  }
}
