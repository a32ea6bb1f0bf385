package org.loopwright.engine.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.stream.Stream;
import org.loopwright.engine.io.ranges.Ratio;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Polynomial;

/**
 * The value of an expression while it is parsed: a gain, zeros, poles and a delay. Products keep
 * their factors, so that typed roots suffer no rounding, and equal ones cancel.
 *
 * @param uncertain the same value as a function of the parameters that have ranges, if it holds any
 */
record Factored(
    double gain,
    List<Complex> zeros,
    List<Complex> poles,
    double delay,
    Optional<Ratio> uncertain) {
  Factored(double gain, List<Complex> zeros, List<Complex> poles, double delay) {
    this(gain, zeros, poles, delay, Optional.empty());
  }

  static final Factored VARIABLE = new Factored(1, List.of(Complex.ZERO), List.of(), 0);

  static Factored constant(double value) {
    return new Factored(value, List.of(), List.of(), 0);
  }

  static Factored parameter(String name, double value) {
    return new Factored(value, List.of(), List.of(), 0, Optional.of(Ratio.parameter(name)));
  }

  Ratio ratio() {
    return uncertain.orElseGet(() -> Ratio.of(gain, zeros, poles));
  }

  private Factored carrying(Factored a, Factored b, BinaryOperator<Ratio> operation) {
    return a.uncertain.isEmpty() && b.uncertain.isEmpty()
        ? this
        : new Factored(
            gain, zeros, poles, delay, Optional.of(operation.apply(a.ratio(), b.ratio())));
  }

  /** Whether it is zero for all values of the parameters, and not just for the nominal ones. */
  boolean isZero() {
    return uncertain.map(Ratio::isZero).orElse(gain == 0);
  }

  boolean isConstant() {
    return zeros.isEmpty() && poles.isEmpty() && delay == 0;
  }

  Factored times(Factored other) {
    return cancelled(
            gain * other.gain,
            joined(zeros, other.zeros),
            joined(poles, other.poles),
            delay + other.delay)
        .carrying(this, other, Ratio::times);
  }

  Factored inverse() {
    return new Factored(1 / gain, poles, zeros, 0.0 - delay, uncertain.map(Ratio::inverse));
  }

  /**
   * The sum over the least common denominator, for terms with the same delay.
   *
   * @param sampled whether roots at ±1 are to stay there, as those at the origin always do
   */
  Factored plus(Factored other, boolean sampled) {
    return isZero()
        ? other
        : other.isZero() ? this : nominalSum(other, sampled).carrying(this, other, Ratio::plus);
  }

  private Factored nominalSum(Factored other, boolean sampled) {
    if (gain == 0 || other.gain == 0) {
      return gain == 0 ? other : this;
    }
    List<Complex> onlyHere = without(poles, other.poles);
    List<Complex> onlyThere = without(other.poles, poles);
    Polynomial sum =
        Polynomial.withRoots(joined(zeros, onlyThere))
            .times(gain)
            .plus(Polynomial.withRoots(joined(other.zeros, onlyHere)).times(other.gain));
    return cancelled(
        sum.leading(),
        sampled ? sum.rootsPreferring(1, -1) : sum.roots(),
        joined(poles, onlyThere),
        delay);
  }

  private static Factored cancelled(
      double gain, List<Complex> zeros, List<Complex> poles, double delay) {
    return gain == 0
        ? new Factored(0, List.of(), List.of(), delay)
        : new Factored(gain, without(zeros, poles), without(poles, zeros), delay);
  }

  private static List<Complex> joined(List<Complex> a, List<Complex> b) {
    return Stream.concat(a.stream(), b.stream()).toList();
  }

  private static List<Complex> without(List<Complex> roots, List<Complex> removed) {
    List<Complex> rest = new ArrayList<>(roots);
    removed.forEach(rest::remove);
    return rest;
  }
}
