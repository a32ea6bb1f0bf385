package org.loopwright.engine.io.ranges;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Polynomial;

/**
 * A rational function of s and of named parameters. Products keep their factors, and equal ones
 * cancel. Immutable.
 */
public final class Ratio {
  /** A factor that is the numerator of a sum, whose two terms have no pole in common. */
  record Sum(
      Multinomial numerator,
      double scale,
      List<Multinomial> denominators,
      Ratio first,
      Ratio second) {}

  final double gain;
  final List<Multinomial> above;
  final List<Multinomial> below;
  final List<Sum> sums;

  Ratio(double gain, List<Multinomial> above, List<Multinomial> below, List<Sum> sums) {
    this.gain = gain;
    this.above = gain == 0 ? List.of() : without(above, below);
    this.below = gain == 0 ? List.of() : without(below, above);
    this.sums = sums;
  }

  public static Ratio parameter(String name) {
    return new Ratio(1, List.of(Multinomial.parameter(name)), List.of(), List.of());
  }

  /** A function of s alone. */
  public static Ratio of(double gain, List<Complex> zeros, List<Complex> poles) {
    return new Ratio(gain, factors(zeros), factors(poles), List.of());
  }

  private static List<Multinomial> factors(List<Complex> roots) {
    return roots.stream()
        .filter(root -> root.im() >= 0)
        .map(root -> Multinomial.of(Polynomial.withRoots(List.of(root))))
        .toList();
  }

  public Ratio times(Ratio other) {
    return new Ratio(
        gain * other.gain,
        joined(above, other.above),
        joined(below, other.below),
        joined(sums, other.sums));
  }

  public boolean isZero() {
    return gain == 0;
  }

  public Ratio inverse() {
    return new Ratio(1 / gain, below, above, List.of());
  }

  /**
   * The sum, over the least common denominator and with the common factors of the numerators kept
   * apart.
   */
  public Ratio plus(Ratio other) {
    if (isZero() || other.isZero()) {
      return isZero() ? other : this;
    }
    List<Multinomial> onlyThere = without(other.below, below);
    List<Multinomial> shared = without(above, without(above, other.above));
    Multinomial sum =
        Multinomial.product(gain, joined(without(above, shared), onlyThere))
            .plus(
                Multinomial.product(
                    other.gain, joined(without(other.above, shared), without(below, other.below))));
    double scale = sum.terms().values().stream().findFirst().orElse(0.0);
    List<String> common = sum.commonFactor();
    Multinomial rest = sum.dividedBy(common, scale);
    List<Multinomial> factors = new ArrayList<>(shared);
    common.forEach(name -> factors.add(Multinomial.parameter(name)));
    if (rest.terms().size() > 1) {
      factors.add(rest);
    }
    List<Multinomial> denominators = joined(below, onlyThere);
    Ratio outside = new Ratio(1, without(factors, List.of(rest)), List.of(), List.of()).inverse();
    Ratio first = times(outside);
    Ratio second = other.times(outside);
    boolean parallel =
        degree(denominators) > 0
            && first.isProper()
            && second.isProper()
            && degree(first.below) + degree(second.below) == degree(denominators);
    return new Ratio(
        scale,
        factors,
        denominators,
        parallel ? List.of(new Sum(rest, scale, denominators, first, second)) : List.of());
  }

  boolean isProper() {
    return degree(above) <= degree(below);
  }

  static int degree(List<Multinomial> factors) {
    return factors.stream().mapToInt(Multinomial::degree).sum();
  }

  static <T> List<T> joined(List<T> a, List<T> b) {
    return Stream.concat(a.stream(), b.stream()).toList();
  }

  /** A list less one occurrence of each item of another. */
  static <T> List<T> without(List<T> items, List<T> removed) {
    List<T> rest = new ArrayList<>(items);
    removed.forEach(rest::remove);
    return List.copyOf(rest);
  }
}
