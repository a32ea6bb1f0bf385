package org.loopwright.engine.synthesis.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Verifier;

/**
 * The worst constant Δ that a search has found for a controller. The true worst case is no better.
 *
 * @param measurement the verifier's, on that plant
 */
public record WorstCase(Sample sample, Measurement measurement) {
  /** The search for a Δ that destabilizes ends at this multiple of the stated uncertainty. */
  public static final double MOST_MARGIN = 16;

  /** Searches the corners and the inside of the family, and climbs from the worst points. */
  public static WorstCase search(
      Problem problem, StateSpace controller, List<Goal> goals, Budget budget) {
    Sampler sampler = Sampler.of(problem, controller);
    Optional<WorstCase> unstable =
        UncertainLoop.forStability(problem, controller)
            .map(
                loop ->
                    sampler.maximize(
                        point -> growth(loop, sampler.at(point, 1)), List.of(), budget))
            .map(point -> at(problem, controller, goals, sampler.at(point, 1)))
            .filter(found -> !found.measurement.stable());
    return unstable.orElseGet(
        () ->
            at(
                problem,
                controller,
                goals,
                sampler.at(
                    sampler.maximize(
                        point -> at(problem, controller, goals, sampler.at(point, 1)).badness(),
                        List.of(),
                        budget),
                    1)));
  }

  static WorstCase at(Problem problem, StateSpace controller, List<Goal> goals, Sample sample) {
    try {
      return new WorstCase(sample, Verifier.measure(sample.of(problem), controller, goals));
    } catch (NumericalException | InputException illPosed) {
      return new WorstCase(
          sample,
          new Measurement(
              false,
              goals.stream()
                  .map(
                      goal ->
                          new Measurement.Reading(
                              goal,
                              goal.kind().isMaximized()
                                  ? Double.NEGATIVE_INFINITY
                                  : Double.POSITIVE_INFINITY,
                              Double.NaN,
                              0))
                  .toList()));
    }
  }

  /**
   * Orders as {@link Measurement#isBetterThan} does: instability, then a violated limit, then the
   * cost.
   */
  double badness() {
    double excess = violation(measurement);
    return !measurement.stable()
        ? Double.POSITIVE_INFINITY
        : excess > 0 ? 1e100 * Math.min(excess, 1e100) : measurement.cost();
  }

  /** The largest share by which a limit is violated; infinite for an unstable loop. */
  static double violation(Measurement found) {
    return !found.stable()
        ? Double.POSITIVE_INFINITY
        : found.violations().stream()
            .mapToDouble(reading -> reading.goal().excess(reading.value()))
            .max()
            .orElse(0);
  }

  /**
   * The largest share of a pole's size that is its real part. Unlike the abscissa, it shows a
   * resonance that is about to cross.
   */
  private static double growth(UncertainSystem loop, Sample sample) {
    try {
      return Eigen.valuesOf(loop.at(sample.delta()).a()).stream()
          .mapToDouble(pole -> pole.abs() == 0 ? 0 : pole.re() / pole.abs())
          .max()
          .orElse(-1);
    } catch (NumericalException illPosed) {
      return 1;
    }
  }

  /**
   * The smallest Δ found that destabilizes.
   *
   * @param scale its size, as a multiple of the stated uncertainty
   */
  public record Instability(double scale, Sample sample) {}

  /**
   * Seeks that Δ by bisection on its size; nothing if none up to {@link #MOST_MARGIN} was found.
   */
  static Optional<Instability> nearestInstability(
      Problem problem, StateSpace controller, Budget budget) {
    Sampler sampler = Sampler.of(problem, controller);
    Optional<UncertainSystem> closed = UncertainLoop.forStability(problem, controller);
    if (closed.isEmpty()) {
      return Optional.of(new Instability(0, sampler.at(new double[sampler.dimension()], 0)));
    }
    Optional<Instability> nearest = Optional.empty();
    List<double[]> known = new ArrayList<>();
    double safe = 0;
    double scale = 1;
    for (int step = 0; step < 24 && !budget.isSpent(); step++) {
      double tried = scale;
      double[] point =
          sampler.maximize(trial -> growth(closed.get(), sampler.at(trial, tried)), known, budget);
      if (growth(closed.get(), sampler.at(point, scale)) >= 0) {
        nearest =
            Optional.of(new Instability(scale * sampler.size(point), sampler.at(point, scale)));
        known = List.of(point);
      } else {
        safe = scale;
      }
      double upper = nearest.map(Instability::scale).orElse(Double.POSITIVE_INFINITY);
      safe = safe < upper ? safe : 0;
      if (safe >= Math.min(MOST_MARGIN, 0.998 * upper)) {
        break;
      }
      scale = nearest.isEmpty() ? 2 * scale : (safe + upper) / 2;
    }
    return nearest;
  }
}
