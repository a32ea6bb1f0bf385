package org.loopwright.engine.io.mat;

import org.loopwright.engine.model.InputException;

/**
 * How a saved model counts time.
 *
 * @param sampleTime in seconds, or 0 in continuous time
 * @param unit the seconds in the model's unit of time
 */
record Timing(double sampleTime, double unit) {
  /** Octave's sample time for a gain, which suits continuous and sampled systems alike. */
  private static final double STATIC = -2;

  private static final double UNSPECIFIED = -1;

  /** From a sample time in a unit that MATLAB names; no name means seconds. */
  static Timing of(double sampleTime, String unitName) {
    if (sampleTime == UNSPECIFIED) {
      throw new InputException("Ts", "the sample time is unspecified (-1); set it and save again");
    }
    double unit =
        switch (unitName) {
          case "nanoseconds" -> 1e-9;
          case "microseconds" -> 1e-6;
          case "milliseconds" -> 1e-3;
          case "", "seconds" -> 1;
          case "minutes" -> 60;
          case "hours" -> 3600;
          case "days" -> 86_400;
          case "weeks" -> 604_800;
          default ->
              throw new InputException(
                  "TimeUnit",
                  "\"" + unitName + "\" has no fixed length; change it with chgTimeUnit");
        };
    return new Timing(sampleTime == STATIC ? 0 : sampleTime * unit, unit);
  }

  /** What the model's variable is, as a multiple of s in rad/s, or of z. */
  double variableScale() {
    return sampleTime > 0 ? 1 : unit;
  }

  /** The seconds in an object's unit of delay, which is a sample if it is sampled. */
  double delayUnit() {
    return sampleTime > 0 ? sampleTime : unit;
  }
}
