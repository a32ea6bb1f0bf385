package org.loopwright.engine.linalg;

import java.util.function.DoubleUnaryOperator;

/** Roots and maxima of functions of one variable, within a bracket. */
public final class ScalarSearch {
  private static final int ITERATIONS = 100;
  private static final double GOLDEN = 0.3819660112501051;

  /** A function's argument and value. */
  public record Sample(double x, double value) {}

  private ScalarSearch() {}

  /** A point between a and b where f changes sign, by bisection to the last digits. */
  public static double root(DoubleUnaryOperator f, double a, double b) {
    boolean positiveAtA = f.applyAsDouble(a) > 0;
    double near = a;
    double far = b;
    for (int i = 0; i < ITERATIONS && Math.abs(far - near) > 2 * Math.ulp(far); i++) {
      double middle = 0.5 * (near + far);
      if ((f.applyAsDouble(middle) > 0) == positiveAtA) {
        near = middle;
      } else {
        far = middle;
      }
    }
    return 0.5 * (near + far);
  }

  /**
   * Climbs to a local maximum from three ordered samples whose middle one is the highest, by
   * parabolic interpolation with golden-section steps as a safeguard (Brent 1973, chapter 5).
   *
   * @param tolerance the search ends when the value is this close to the maximum, relatively
   */
  public static Sample maximum(
      DoubleUnaryOperator f, Sample left, Sample middle, Sample right, double tolerance) {
    double low = left.x;
    double high = right.x;
    Sample best = middle;
    Sample second = left.value > right.value ? left : right;
    Sample third = left.value > right.value ? right : left;
    double lastStep = high - low;
    double stepBefore = lastStep;
    boolean settled = false;
    for (int i = 0; i < ITERATIONS && high - low > 16 * Math.ulp(best.x); i++) {
      double slope = (second.value - best.value) / (second.x - best.x);
      double bend =
          (slope - (third.value - best.value) / (third.x - best.x)) / (second.x - third.x);
      double step = 0.5 * (second.x - best.x - slope / bend);
      double resolution = tolerance * Math.abs(best.value);
      boolean usable = bend < 0 && best.x + step > low && best.x + step < high;
      // One small predicted gain can be an accident of the samples; two in a row are not.
      boolean small = usable && -bend * step * step <= resolution;
      if ((small && settled) || best.value - Math.min(second.value, third.value) <= resolution) {
        break;
      }
      settled = small;
      if (small) {
        double probe = Math.min(Math.sqrt(resolution / -bend), 0.25 * (high - low));
        step = high - best.x > best.x - low ? probe : -probe;
      } else if (!usable || Math.abs(step) > 0.5 * stepBefore) {
        step = GOLDEN * (high - best.x > best.x - low ? high - best.x : low - best.x);
      }
      stepBefore = lastStep;
      lastStep = Math.abs(step);
      Sample trial = new Sample(best.x + step, f.applyAsDouble(best.x + step));
      boolean better = trial.value > best.value;
      double edge = better ? best.x : trial.x;
      if (better == (step > 0)) {
        low = edge;
      } else {
        high = edge;
      }
      if (better) {
        third = second;
        second = best;
        best = trial;
      } else if (trial.value >= second.value) {
        third = second;
        second = trial;
      } else if (trial.value >= third.value || small) {
        third = trial;
      }
    }
    return best;
  }
}
