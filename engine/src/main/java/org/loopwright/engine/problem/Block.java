package org.loopwright.engine.problem;

import java.util.List;
import org.loopwright.engine.linalg.Matrix;

/**
 * A SISO element of a controller in series form. All but the first three have a steady gain of 1.
 *
 * <p>PI and PID take the integral of their input as a second input, so they come first in a series.
 */
public enum Block {
  /** k. */
  GAIN("Gain", 0),
  /** Kp + Ki/s. */
  PI("PI", 0),
  /** Kp + Ki/s + Kd s/(1 + s/filter). */
  PID("PID", 1),
  /** (1 + ratio · s/pole)/(1 + s/pole), with a ratio above 1. */
  LEAD("Lead", 1),
  /** As a lead, with a ratio below 1. */
  LAG("Lag", 1),
  /** (s² + 2 depth · width · ω s + ω²)/(s² + 2 width · ω s + ω²). */
  NOTCH("Notch", 2),
  /** ω²/(s² + 2 damping · ω s + ω²). */
  LOW_PASS("Low-pass", 2);

  private final String label;
  private final int states;

  Block(String label, int states) {
    this.label = label;
    this.states = states;
  }

  public String label() {
    return label;
  }

  /** Its states, without an integrator. */
  public int states() {
    return states;
  }

  public boolean integrates() {
    return this == PI || this == PID;
  }

  /** Whether it sets the gain, of which a series needs exactly one. */
  public boolean leads() {
    return this == GAIN || integrates();
  }

  /**
   * Its parameters, with their usual bounds. Those that must be positive have a bound of 0 or more.
   */
  public List<Parameter> parameters() {
    double any = Double.POSITIVE_INFINITY;
    return switch (this) {
      case GAIN -> List.of(Parameter.free("k", Parameter.GAIN));
      case PI -> List.of(Parameter.free("Kp", Parameter.GAIN), Parameter.free("Ki", "u/(y s)"));
      case PID ->
          List.of(
              Parameter.free("Kp", Parameter.GAIN),
              Parameter.free("Ki", "u/(y s)"),
              Parameter.free("Kd", "u s/y"),
              positive("filter", Parameter.FREQUENCY, 0, any));
      case LEAD ->
          List.of(positive("pole", Parameter.FREQUENCY, 0, any), positive("ratio", "", 1, 1e3));
      case LAG ->
          List.of(positive("pole", Parameter.FREQUENCY, 0, any), positive("ratio", "", 1e-3, 1));
      case NOTCH ->
          List.of(
              positive("frequency", Parameter.FREQUENCY, 0, any),
              positive("depth", "", 1e-3, 1),
              positive("width", "", 0.01, 2));
      case LOW_PASS ->
          List.of(
              positive("frequency", Parameter.FREQUENCY, 0, any), positive("damping", "", 0.1, 2));
    };
  }

  private static Parameter positive(String name, String unit, double lower, double upper) {
    return new Parameter(name, unit, Double.NaN, lower, upper, false);
  }

  /** [A B; C D] for the given values of its parameters. */
  public Matrix packed(double... v) {
    return Matrix.of(
        switch (this) {
          case GAIN -> new double[][] {{v[0]}};
          case PI -> new double[][] {{v[0], v[1]}};
          case PID -> new double[][] {{-v[3], v[3], 0}, {-v[2] * v[3], v[0] + v[2] * v[3], v[1]}};
          case LEAD, LAG -> new double[][] {{-v[0], v[0]}, {1 - v[1], v[1]}};
          case NOTCH ->
              new double[][] {
                {0, v[0], 0}, {-v[0], -2 * v[2] * v[0], v[0]}, {0, 2 * v[2] * (v[1] - 1), 1}
              };
          case LOW_PASS ->
              new double[][] {{0, v[0], 0}, {-v[0], -2 * v[1] * v[0], v[0]}, {1, 0, 0}};
        });
  }
}
