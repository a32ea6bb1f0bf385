package org.loopwright.plots.canvas;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;

/** An axis with its range in data units. */
public record Axis(String label, Kind kind, double low, double high) {
  /** How the axis is scaled and where its ticks fall. */
  public enum Kind {
    LINEAR,
    /** Logarithmic, with ticks at decades. */
    LOG,
    /** Logarithmic, and zoomed together with the other frequency axes. */
    FREQUENCY,
    /** Ticks at multiples of 45°, where they fit. */
    DEGREES,
    /** Ticks at whole numbers. */
    COUNT
  }

  /** The least range of whole steps, within limits, that holds the values. */
  public static Axis covering(
      String label, Kind kind, DoubleStream values, double step, double least, double most) {
    DoubleSummaryStatistics range =
        values
            .filter(Double::isFinite)
            .map(value -> Math.max(least, Math.min(most, value)))
            .summaryStatistics();
    double low = range.getCount() == 0 ? -step : step * Math.floor(range.getMin() / step - 0.02);
    double high = range.getCount() == 0 ? step : step * Math.ceil(range.getMax() / step + 0.02);
    return new Axis(label, kind, low, high);
  }

  /** A range that holds the values, ends at round numbers, and so stays put while they wander. */
  public static Axis around(String label, Kind kind, DoubleStream values) {
    Axis unit = new Axis(label, kind, 1, 10);
    DoubleSummaryStatistics range =
        values.map(unit::forward).filter(Double::isFinite).summaryStatistics();
    if (range.getCount() == 0) {
      return unit;
    }
    double span =
        Math.max(
            range.getMax() - range.getMin(),
            unit.isLogarithmic() ? 0.02 : 1e-3 * Math.abs(range.getMax()));
    double step = Ticks.roundStep(span > 0 ? span / 12 : 0.5);
    return unit.between(
        step * Math.floor(range.getMin() / step - 0.3),
        step * Math.ceil(range.getMax() / step + 0.3));
  }

  boolean isLogarithmic() {
    return kind == Kind.LOG || kind == Kind.FREQUENCY;
  }

  /** The coordinate along which the axis is uniform. */
  double forward(double value) {
    return isLogarithmic() ? Math.log10(value) : value;
  }

  double backward(double coordinate) {
    return isLogarithmic() ? Math.pow(10, coordinate) : coordinate;
  }

  private Axis between(double from, double to) {
    return new Axis(label, kind, backward(from), backward(to));
  }

  /** The part between two shares of the axis, which may lie outside 0 to 1. */
  public Axis part(double from, double to) {
    return between(coordinateAt(from), coordinateAt(to));
  }

  double coordinateAt(double share) {
    return forward(low) + share * (forward(high) - forward(low));
  }

  /** The value at a share of the axis. */
  public double valueAt(double share) {
    return backward(coordinateAt(share));
  }

  /** The share of the axis at which a value lies. */
  public double shareOf(double value) {
    return (forward(value) - forward(low)) / (forward(high) - forward(low));
  }
}
