package org.loopwright.engine.model;

import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;

/**
 * The bilinear map s = k (z − 1)/(z + 1) between continuous and sampled systems. It keeps stability
 * and the H∞ norm, and with k = 2/Ts it is Tustin's method. Costs O(n³).
 */
public final class Bilinear {
  private Bilinear() {}

  /**
   * The continuous image of a sampled system, with k = 2/Ts. A continuous system is returned as is.
   */
  public static StateSpace toContinuous(StateSpace system) {
    if (!system.isSampled()) {
      return system;
    }
    double k = 2 / system.sampleTime();
    Matrix inverse =
        invert(system.a().shifted(1), "a pole at z = −1 has no continuous counterpart");
    Matrix b = inverse.times(system.b());
    double root = Math.sqrt(2 * k);
    return new StateSpace(
        inverse.times(system.a().shifted(-1)).times(k),
        b.times(root),
        system.c().times(inverse).times(root),
        system.d().minus(system.c().times(b)));
  }

  /** The image of a pole or zero; not finite for z = −1. */
  public static Complex toContinuous(Complex root, double sampleTime) {
    return sampleTime == 0
        ? root
        : root.minus(Complex.ONE).dividedBy(root.plus(Complex.ONE)).times(2 / sampleTime);
  }

  /** The point of the z plane whose image is the given one. */
  public static Complex toSampled(Complex point, double sampleTime) {
    Complex half = point.times(sampleTime / 2);
    return sampleTime == 0 ? point : Complex.ONE.plus(half).dividedBy(Complex.ONE.minus(half));
  }

  /**
   * The inverse of {@link #toContinuous(StateSpace)}. A sample time of 0 returns the system as is.
   */
  public static StateSpace toSampled(StateSpace system, double sampleTime) {
    if (sampleTime == 0) {
      return system;
    }
    double k = 2 / sampleTime;
    Matrix inverse =
        invert(
            system.a().negated().shifted(k),
            "a pole at s = " + (float) k + " has no sampled counterpart");
    Matrix b = inverse.times(system.b());
    double root = Math.sqrt(2 * k);
    return new StateSpace(
        inverse.times(system.a()).times(2).shifted(1),
        b.times(root),
        system.c().times(inverse).times(root),
        system.d().plus(system.c().times(b)),
        sampleTime);
  }

  /** The frequency at which the continuous image responds as the system does at the given one. */
  public static double warp(double frequency, double sampleTime) {
    return sampleTime == 0
        ? frequency
        : 2 / sampleTime * Math.abs(Math.tan(frequency * sampleTime / 2));
  }

  /** The inverse of {@link #warp}; infinity becomes the Nyquist frequency. */
  public static double unwarp(double frequency, double sampleTime) {
    return sampleTime == 0 ? frequency : 2 / sampleTime * Math.atan(frequency * sampleTime / 2);
  }

  private static Matrix invert(Matrix matrix, String fault) {
    try {
      return matrix.inverse();
    } catch (NumericalException singular) {
      throw new InputException("", fault);
    }
  }
}
