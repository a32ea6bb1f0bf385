package org.loopwright.engine.problem;

import org.loopwright.engine.model.InputException;

/**
 * A number in a structured controller.
 *
 * @param value where tuning starts or ended; NaN to leave that to the solver
 * @param locked whether it stays at its value
 */
public record Parameter(
    String name, String unit, double value, double lower, double upper, boolean locked) {
  /** The unit of a direct gain: that of the control for each unit of the measurement. */
  public static final String GAIN = "u/y";

  /** The unit of a corner frequency. */
  public static final String FREQUENCY = "rad/s";

  /** Checks that the numbers agree. */
  public Parameter {
    if (!(lower < upper)) {
      throw new InputException(
          name, "its lower bound must be below its upper one; lock it to fix it");
    }
    if (locked && Double.isNaN(value)) {
      throw new InputException(name, "it needs a value to be locked at");
    }
    if (value < lower || value > upper || Double.isInfinite(value)) {
      throw new InputException(name, "its value lies outside its bounds");
    }
  }

  static Parameter free(String name, String unit) {
    return new Parameter(
        name, unit, Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
  }

  public Parameter withValue(double other) {
    return new Parameter(name, unit, other, lower, upper, locked);
  }

  /** The nearest value within the bounds. */
  public double clamp(double wanted) {
    return Math.max(lower, Math.min(upper, wanted));
  }
}
