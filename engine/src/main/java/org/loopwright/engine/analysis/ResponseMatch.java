package org.loopwright.engine.analysis;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.TransferFunction;
import org.loopwright.engine.model.ZeroPoleGain;

/**
 * Compares responses entry by entry, across the band of their poles. That tells a realization that
 * differs by rounding from one that has lost a mode. Costs O(n³).
 */
public final class ResponseMatch {
  /** At how many frequencies the responses are compared. */
  public static final int FREQUENCIES = 40;

  private static final double RELATIVE_ERROR = 1e-7;

  /** As a share of an entry's peak. */
  private static final double NOISE = 1e-11;

  /**
   * Two realizations each have their own error, and rounding in the entries that should be zero.
   */
  private static final double BETWEEN_TWO = 10;

  private static final double ROUGHLY = 1e4;

  private ResponseMatch() {}

  /**
   * Whether a system has the response of each transfer function that is not zero.
   *
   * @param entries column by column, as polynomials or factored
   */
  public static boolean realizes(StateSpace system, List<? extends LinearSystem> entries) {
    return realizes(system, entries, Poles.of(system));
  }

  /** The same across the band of some poles, for a system that may have lost some of them. */
  static boolean realizes(
      StateSpace system, List<? extends LinearSystem> entries, List<Complex> poles) {
    return realizesOn(grid(poles, system.sampleTime()), system, entries, 1);
  }

  /**
   * The same, roughly, for two decades below that band, where a loop with integrators may well
   * cross over.
   */
  static boolean realizesBelow(
      StateSpace system, List<? extends LinearSystem> entries, List<Complex> poles) {
    double low = grid(poles, system.sampleTime()).get(0);
    return realizesOn(grid(low / 100, low), system, entries, ROUGHLY);
  }

  private static boolean realizesOn(
      List<Double> grid, StateSpace system, List<? extends LinearSystem> entries, double leniency) {
    double period = system.sampleTime();
    List<ComplexMatrix> actual = grid.stream().map(FrequencyResponse.of(system)::at).toList();
    int rows = system.outputs();
    return IntStream.range(0, entries.size())
        .allMatch(
            k -> {
              List<Complex> exact =
                  grid.stream()
                      .map(
                          w ->
                              value(
                                  entries.get(k),
                                  period > 0 ? Complex.polar(1, w * period) : new Complex(0, w)))
                      .toList();
              return exact.stream().allMatch(Complex.ZERO::equals)
                  || agree(exact, entry(actual, k % rows, k / rows), leniency, i -> 0);
            });
  }

  /** Whether two systems have the same response, but for rounding. */
  public static boolean areAlike(StateSpace first, StateSpace second) {
    return areAlike(first, second, BETWEEN_TWO);
  }

  /** Whether two systems have the same response to about a thousandth. */
  public static boolean areRoughlyAlike(StateSpace first, StateSpace second) {
    return areAlike(first, second, ROUGHLY);
  }

  private static boolean areAlike(StateSpace first, StateSpace second, double leniency) {
    if (first.inputs() != second.inputs()
        || first.outputs() != second.outputs()
        || first.sampleTime() != second.sampleTime()) {
      return false;
    }
    List<Double> grid = grid(Poles.of(first), first.sampleTime());
    List<ComplexMatrix> these = grid.stream().map(FrequencyResponse.of(first)::at).toList();
    List<ComplexMatrix> those = grid.stream().map(FrequencyResponse.of(second)::at).toList();
    double[] noise = these.stream().mapToDouble(value -> NOISE * value.gain()).toArray();
    int rows = first.outputs();
    return IntStream.range(0, rows * first.inputs())
        .allMatch(
            k ->
                agree(
                    entry(these, k % rows, k / rows),
                    entry(those, k % rows, k / rows),
                    leniency,
                    i -> noise[i]));
  }

  private static List<Complex> entry(List<ComplexMatrix> values, int row, int column) {
    return values.stream().map(value -> value.get(row, column)).toList();
  }

  private static boolean agree(
      List<Complex> exact, List<Complex> actual, double leniency, IntToDoubleFunction noise) {
    double floor = NOISE * exact.stream().mapToDouble(Complex::abs).max().orElse(0);
    return IntStream.range(0, exact.size())
        .allMatch(
            i ->
                actual.get(i).minus(exact.get(i)).abs()
                    <= leniency * RELATIVE_ERROR * exact.get(i).abs()
                        + Math.min(leniency, BETWEEN_TWO) * (floor + noise.applyAsDouble(i)));
  }

  /** The band is widened unevenly, so that no frequency falls on an undamped pole. */
  private static List<Double> grid(List<Complex> poles, double period) {
    FrequencyGrid.Band band =
        FrequencyGrid.Band.of(Poles.rates(poles, period)).widened(Math.E).belowNyquist(period);
    double high = 0.99 * band.high();
    return grid(Math.max(band.low(), 1e-10 * high), high);
  }

  private static List<Double> grid(double low, double high) {
    return IntStream.range(0, FREQUENCIES)
        .mapToObj(i -> low * Math.pow(high / low, i / (FREQUENCIES - 1.0)))
        .toList();
  }

  private static Complex value(LinearSystem entry, Complex point) {
    if (entry instanceof ZeroPoleGain factored) {
      Complex value = Complex.real(factored.gain());
      for (int i = 0; i < entry.order(); i++) {
        value =
            (i < factored.zeros().size()
                    ? value.times(point.minus(factored.zeros().get(i)))
                    : value)
                .dividedBy(point.minus(factored.poles().get(i)));
      }
      return value;
    }
    TransferFunction ratio = (TransferFunction) entry;
    return value(ratio.numerator(), point).dividedBy(value(ratio.denominator(), point));
  }

  private static Complex value(Polynomial polynomial, Complex point) {
    Complex value = Complex.ZERO;
    for (double coefficient : polynomial.toArray()) {
      value = value.times(point).plus(Complex.real(coefficient));
    }
    return value;
  }
}
