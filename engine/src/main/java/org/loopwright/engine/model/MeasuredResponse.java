package org.loopwright.engine.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;

/**
 * A frequency response that is known at some frequencies only. Immutable.
 *
 * <p>Between them, gain and phase are interpolated on a Bode chart. Below them the response goes on
 * along the slope of its integrators, and above them it falls by 20 dB a decade.
 */
public final class MeasuredResponse {
  /** The most numbers that a response may hold: its points times its channels. */
  public static final int MOST_VALUES = 1_000_000;

  public static final int MOST_POINTS = 500_000;

  /** The most inputs, and the most outputs. */
  public static final int MOST_CHANNELS = 16;

  public static final int MOST_INTEGRATORS = 4;

  private static final int LEAST_POINTS = 4;

  /** The response at one frequency in rad/s, with its coherence, which is 1 if it is not known. */
  public record Point(double frequency, ComplexMatrix value, double coherence) {}

  private final double[] frequencies;
  private final double[] coherence;

  /** For each point, the real and imaginary parts of each entry, row by row. */
  private final double[] values;

  private final int outputs;
  private final int inputs;
  private final double sampleTime;
  private final int integrators;
  private final int unstablePoles;
  private int @Nullable [] outline;

  private MeasuredResponse(
      double[] frequencies,
      double[] coherence,
      double[] values,
      int inputs,
      double sampleTime,
      OptionalInt integrators,
      int unstablePoles) {
    this.frequencies = frequencies;
    this.coherence = coherence;
    this.values = values;
    this.inputs = inputs;
    this.sampleTime = sampleTime;
    this.unstablePoles = unstablePoles;
    outputs = values.length / (2 * frequencies.length * inputs);
    this.integrators = integrators.orElseGet(this::integratorsBySlope);
  }

  /**
   * Takes points in any order. Those at one frequency are averaged, and those at 0 or at the
   * Nyquist frequency are left out. The integrators are read from the slope of the first points.
   *
   * @param sampleTime in seconds, or 0
   * @throws InputException if they are too few or too many, or a number is out of range
   */
  public static MeasuredResponse of(List<Point> points, double sampleTime) {
    Checks.sampleTime(sampleTime);
    points.forEach(point -> check(point, points.get(0).value, points.size(), sampleTime));
    List<Point> sorted =
        points.stream()
            .filter(
                point -> point.frequency > 0 && point.frequency * sampleTime < Math.PI * (1 - 1e-9))
            .sorted(Comparator.comparingDouble(Point::frequency))
            .toList();
    double[] frequencies = sorted.stream().mapToDouble(Point::frequency).distinct().toArray();
    if (frequencies.length < LEAST_POINTS) {
      throw new InputException(
          "",
          "a response needs at least "
              + LEAST_POINTS
              + " frequencies above 0, but there are "
              + frequencies.length);
    }
    int inputs = sorted.get(0).value.columns();
    int entries = sorted.get(0).value.rows() * inputs;
    double[] coherence = new double[frequencies.length];
    double[] values = new double[2 * entries * frequencies.length];
    int index = 0;
    int count = 0;
    for (Point point : sorted) {
      count = point.frequency == frequencies[index] ? count + 1 : 1;
      index += point.frequency == frequencies[index] ? 0 : 1;
      coherence[index] += (point.coherence - coherence[index]) / count;
      for (int k = 0; k < entries; k++) {
        Complex value = point.value.get(k / inputs, k % inputs);
        int at = 2 * (index * entries + k);
        values[at] += (value.re() - values[at]) / count;
        values[at + 1] += (value.im() - values[at + 1]) / count;
      }
    }
    MeasuredResponse response =
        new MeasuredResponse(
            frequencies, coherence, values, inputs, sampleTime, OptionalInt.empty(), 0);
    if (Arrays.stream(values).allMatch(value -> value == 0)) {
      throw new InputException("", "the response is zero at every frequency");
    }
    return response;
  }

  private static void check(Point point, ComplexMatrix first, int count, double sampleTime) {
    if (Math.max(first.rows(), first.columns()) > MOST_CHANNELS
        || count > MOST_POINTS
        || (long) count * first.rows() * first.columns() > MOST_VALUES) {
      throw new InputException(
          "",
          "a response may have "
              + MOST_CHANNELS
              + " inputs and outputs, "
              + MOST_POINTS
              + " points and "
              + MOST_VALUES
              + " values in all");
    }
    if (!(point.frequency == 0 || (point.frequency > 1e-30 && point.frequency < 1e30))
        || point.frequency * sampleTime > Math.PI * (1 + 1e-6)) {
      throw new InputException(
          "",
          "the frequency "
              + (float) point.frequency
              + " rad/s is negative, out of range or above the Nyquist frequency");
    }
    if (point.value.rows() != first.rows()
        || point.value.columns() != first.columns()
        || first.rows() * first.columns() == 0) {
      throw new InputException("", "the response must have the same channels at every frequency");
    }
    boolean usable =
        IntStream.range(0, first.rows() * first.columns())
            .allMatch(k -> point.value.get(k / first.columns(), k % first.columns()).abs() < 1e60);
    if (point.frequency > 0 && !(usable && point.coherence >= 0 && point.coherence <= 1 + 1e-6)) {
      throw new InputException(
          "",
          "at "
              + (float) point.frequency
              + " rad/s the response is not finite, or its coherence is not between 0 and 1");
    }
  }

  /** The median of the slopes across the first octave, or across the first few points. */
  private int integratorsBySlope() {
    int end =
        Math.max(
            LEAST_POINTS,
            Math.min(size() / 2, -Arrays.binarySearch(frequencies, 2.0001 * frequencies[0])));
    int half = end / 2;
    double[] slopes =
        IntStream.iterate(0, i -> i < half, i -> i + 1 + half / 64)
            .mapToDouble(
                i ->
                    Math.log(value(i).gain() / value(i + half).gain())
                        / Math.log(frequencies[i + half] / frequencies[i]))
            .sorted()
            .toArray();
    return (int) Math.max(0, Math.min(MOST_INTEGRATORS, Math.round(slopes[slopes.length / 2])));
  }

  /** The same points with what the engineer knows beyond them, which a Nyquist count needs. */
  public MeasuredResponse assuming(int atOrigin, int inRightHalf) {
    if (atOrigin < 0 || atOrigin > MOST_INTEGRATORS || inRightHalf < 0 || inRightHalf > 100) {
      throw new InputException(
          "",
          "there may be 0 to " + MOST_INTEGRATORS + " integrators, and 0 to 100 unstable poles");
    }
    return new MeasuredResponse(
        frequencies, coherence, values, inputs, sampleTime, OptionalInt.of(atOrigin), inRightHalf);
  }

  public int size() {
    return frequencies.length;
  }

  public int outputs() {
    return outputs;
  }

  public int inputs() {
    return inputs;
  }

  public double sampleTime() {
    return sampleTime;
  }

  /** Whether a system could be a model of it. */
  public boolean suits(LinearSystem system) {
    return system.inputs() == inputs
        && system.outputs() == outputs
        && system.sampleTime() == sampleTime;
  }

  /** The integrators in each channel. */
  public int integrators() {
    return integrators;
  }

  public int unstablePoles() {
    return unstablePoles;
  }

  public double frequency(int index) {
    return frequencies[index];
  }

  public double lowest() {
    return frequencies[0];
  }

  public double highest() {
    return frequencies[size() - 1];
  }

  public double coherence(int index) {
    return coherence[index];
  }

  public Complex value(int index, int output, int input) {
    int at = 2 * ((index * outputs + output) * inputs + input);
    return new Complex(values[at], values[at + 1]);
  }

  public ComplexMatrix value(int index) {
    return ComplexMatrix.build(outputs, inputs, (i, j) -> value(index, i, j));
  }

  /** The index of the first point at or above a frequency. */
  public int indexFrom(double frequency) {
    int found = Arrays.binarySearch(frequencies, frequency);
    return found >= 0 ? found : -found - 1;
  }

  /** The response at any positive frequency. */
  public ComplexMatrix at(double frequency) {
    int next = indexFrom(frequency);
    if (next < size() && frequencies[next] == frequency) {
      return value(next);
    }
    if (next == 0 || next == size()) {
      double ratio =
          Bilinear.warp(frequency, sampleTime)
              / Bilinear.warp(next == 0 ? lowest() : highest(), sampleTime);
      return next > 0
          ? value(next - 1).times(Complex.real(1 / ratio))
          : ComplexMatrix.build(
              outputs,
              inputs,
              (i, j) ->
                  value(0, i, j)
                      .times(
                          Complex.polar(
                              Math.pow(ratio, -integrators),
                              (ratio - 1) * phaseOffAsymptote(i, j))));
    }
    double share =
        Math.log(frequency / frequencies[next - 1])
            / Math.log(frequencies[next] / frequencies[next - 1]);
    return ComplexMatrix.build(
        outputs, inputs, (i, j) -> between(value(next - 1, i, j), value(next, i, j), share));
  }

  /** By how many radians the first point's phase misses the nearest that its integrators allow. */
  public double phaseOffAsymptote(int output, int input) {
    return Math.IEEEremainder(value(0, output, input).arg() + integrators * Math.PI / 2, Math.PI);
  }

  static Complex between(Complex from, Complex to, double share) {
    if (from.abs() == 0 || to.abs() == 0) {
      return from.plus(to.minus(from).times(share));
    }
    Complex ratio = to.dividedBy(from);
    return from.times(Complex.polar(Math.pow(ratio.abs(), share), share * ratio.arg()));
  }

  /**
   * The indices of a few hundred points that give the whole, peaks included, as nearly as so few
   * can.
   */
  public synchronized int[] outline() {
    if (outline == null) {
      outline = Outline.of(this);
    }
    return outline.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof MeasuredResponse that
        && Arrays.equals(frequencies, that.frequencies)
        && Arrays.equals(values, that.values)
        && Arrays.equals(coherence, that.coherence)
        && List.of(inputs, sampleTime, integrators, unstablePoles)
            .equals(List.of(that.inputs, that.sampleTime, that.integrators, that.unstablePoles));
  }

  @Override
  public int hashCode() {
    return Objects.hash(size(), lowest(), values[0], integrators, unstablePoles);
  }
}
