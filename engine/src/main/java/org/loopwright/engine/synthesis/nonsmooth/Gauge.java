package org.loopwright.engine.synthesis.nonsmooth;

import java.util.function.DoubleUnaryOperator;
import org.loopwright.engine.problem.Goal;

/** A rising function that turns a term into a cost or an excess, with its derivative. */
record Gauge(DoubleUnaryOperator value, DoubleUnaryOperator slope) {
  static final Gauge IDENTITY = linear(1, 0);

  private static final double DECIBELS = 20 / Math.log(10);

  static Gauge linear(double factor, double offset) {
    return new Gauge(raw -> factor * raw + offset, raw -> factor);
  }

  /** By what share a term exceeds a bound, which may be negative. */
  static Gauge excessOver(double bound) {
    return linear(1 / Math.abs(bound), -Math.signum(bound));
  }

  /** The goal's cost as a function of its term. */
  static Gauge cost(Goal.Kind kind) {
    return switch (kind) {
      case PEAK_SENSITIVITY ->
          new Gauge(peak -> DECIBELS * Math.log(peak), peak -> DECIBELS / peak);
      case GAIN_MARGIN ->
          new Gauge(
              r -> DECIBELS * Math.log(Math.max(1e-9, 2 * r - 1) / (2 * r + 1)),
              r -> 4 * DECIBELS / Math.max(1e-9, 4 * r * r - 1));
      case PHASE_MARGIN ->
          new Gauge(
              r -> -Math.toDegrees(2 * Math.atan2(1, 2 * r)),
              r -> Math.toDegrees(4 / (1 + 4 * r * r)));
      default -> IDENTITY;
    };
  }

  /** The excess over a goal's limit, as a function of its term. */
  static Gauge excess(Goal goal) {
    double limit = goal.limit().orElse(0);
    double ratio = Math.exp(limit / DECIBELS);
    return switch (goal.kind()) {
      case PEAK_SENSITIVITY -> excessOver(ratio);
      case GAIN_MARGIN -> excessOver(0.5 * (ratio + 1) / (ratio - 1));
      case PHASE_MARGIN -> excessOver(0.5 / Math.tan(Math.toRadians(limit / 2)));
      case BANDWIDTH -> linear(2, -3);
      case DECAY_RATE, DAMPING -> excessOver(-limit);
      default -> excessOver(limit);
    };
  }

  /** factor · this + offset. */
  Gauge then(double factor, double offset) {
    return new Gauge(
        raw -> factor * value.applyAsDouble(raw) + offset,
        raw -> factor * slope.applyAsDouble(raw));
  }
}
