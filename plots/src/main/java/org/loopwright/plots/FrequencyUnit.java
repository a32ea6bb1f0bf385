package org.loopwright.plots;

import java.util.Arrays;
import org.loopwright.engine.io.Numbers;

/** The unit in which frequencies are shown. The engine always works in rad/s. */
public enum FrequencyUnit {
  RADIANS("rad/s", 1),
  HERTZ("Hz", 2 * Math.PI);

  private final String symbol;
  private final double radians;

  FrequencyUnit(String symbol, double radians) {
    this.symbol = symbol;
    this.radians = radians;
  }

  public String symbol() {
    return symbol;
  }

  public double fromRadians(double frequency) {
    return frequency / radians;
  }

  public double toRadians(double value) {
    return value * radians;
  }

  double[] fromRadians(double[] frequencies) {
    return Arrays.stream(frequencies).map(this::fromRadians).toArray();
  }

  /** A frequency in rad/s as text in this unit. */
  public String format(double frequency) {
    return Numbers.format(fromRadians(frequency), 3) + " " + symbol;
  }
}
