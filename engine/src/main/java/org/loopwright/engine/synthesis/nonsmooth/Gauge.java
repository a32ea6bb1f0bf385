package org.loopwright.engine.synthesis.nonsmooth;

import java.util.function.DoubleUnaryOperator;

/** A rising function that turns a term into a cost or an excess, with its derivative. */
record Gauge(DoubleUnaryOperator value, DoubleUnaryOperator slope) {
  static final Gauge IDENTITY = linear(1, 0);

  static Gauge linear(double factor, double offset) {
    return new Gauge(raw -> factor * raw + offset, raw -> factor);
  }

  /** By what share a term exceeds a bound, which may be negative. */
  static Gauge excessOver(double bound) {
    return linear(1 / Math.abs(bound), -Math.signum(bound));
  }

  /** factor · this + offset. */
  Gauge then(double factor, double offset) {
    return new Gauge(
        raw -> factor * value.applyAsDouble(raw) + offset,
        raw -> factor * slope.applyAsDouble(raw));
  }
}
