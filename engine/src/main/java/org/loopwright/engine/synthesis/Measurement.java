package org.loopwright.engine.synthesis;

/**
 * The verifier's finding.
 *
 * @param value the objective; infinite if the loop is unstable or the weighted map unbounded
 * @param peakFrequency where an H∞ norm is attained; NaN for other objectives
 */
public record Measurement(boolean stable, double value, double peakFrequency) {
  static final Measurement UNSTABLE = new Measurement(false, Double.POSITIVE_INFINITY, Double.NaN);
  static final Measurement UNBOUNDED = new Measurement(true, Double.POSITIVE_INFINITY, Double.NaN);
}
