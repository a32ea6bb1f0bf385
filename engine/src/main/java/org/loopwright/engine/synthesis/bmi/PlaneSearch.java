package org.loopwright.engine.synthesis.bmi;

import java.util.function.DoubleFunction;

/**
 * The search over the size of the trust region and the length of the step (Hol 2006, equation
 * 7.12).
 */
final class PlaneSearch {
  /**
   * The values of τ to try, as shares of the largest one, for a definite Hessian and for another.
   */
  private static final double[] DEFINITE = {1, 0.99, 0.9, 0.6, 0};

  private static final double[] INDEFINITE = {0.999, 0.99, 0.9, 0.6, 0};
  private static final int MOST_HALVINGS = 40;
  private static final int REFINEMENTS = 2;

  private final Barrier.Evaluator evaluator;
  private final BarrierPoint origin;
  private final double mu;
  private final double start;

  /** A point with the value of the barrier there. */
  record Found(BarrierPoint point, double value) {}

  PlaneSearch(Barrier barrier, BarrierPoint origin, double mu) {
    this.evaluator = barrier.evaluator();
    this.origin = origin;
    this.mu = mu;
    start = evaluator.value(origin, mu);
  }

  /** The barrier where the search begins. */
  double start() {
    return start;
  }

  /** The lowest point over all trust-region steps. */
  Found across(NewtonSystem system) {
    double largest = system.largestTau();
    Found best = new Found(origin, start);
    for (double share : largest == 1 ? DEFINITE : INDEFINITE) {
      NewtonSystem.Step step = system.corrector(mu, share * largest);
      Found found = along(step.change(), system.bend(step.change()), firstLength(step));
      if (found.value < best.value) {
        best = found;
      } else if (best.value < start && share < 0.95) {
        break;
      }
    }
    return best;
  }

  /** The lowest point along a step that leaves the gain as it is. */
  Found along(NewtonSystem.Step step) {
    return along(step.change(), step.change().plus(-1, step.change()), firstLength(step));
  }

  /** The length that is safe for a self-concordant barrier, doubled. */
  private static double firstLength(NewtonSystem.Step step) {
    return Math.min(1, 2 / (1 + Math.sqrt(Math.abs(step.decrement()))));
  }

  /** The lowest point on the curve α step + α² bend, or the origin if none is lower. */
  Found along(BarrierPoint step, BarrierPoint bend, double first) {
    DoubleFunction<Found> at =
        length -> {
          BarrierPoint point = origin.plus(length, step).plus(length * length, bend);
          return new Found(point, evaluator.value(point, mu));
        };
    double length = first;
    Found best = at.apply(length);
    int halvings = 0;
    while (!(best.value < start)) {
      if (++halvings > MOST_HALVINGS) {
        return new Found(origin, start);
      }
      length /= 2;
      best = at.apply(length);
    }
    double factor = halvings == 0 ? 2 : Math.sqrt(2);
    for (int round = 0; round <= REFINEMENTS; round++) {
      double before = length;
      for (double ratio : new double[] {factor, 1 / factor}) {
        for (int i = 0; i < MOST_HALVINGS && (ratio > 1 || length <= before); i++) {
          Found trial = at.apply(length * ratio);
          if (!(trial.value < best.value)) {
            break;
          }
          best = trial;
          length *= ratio;
        }
      }
      factor = Math.sqrt(factor);
    }
    return best;
  }
}
