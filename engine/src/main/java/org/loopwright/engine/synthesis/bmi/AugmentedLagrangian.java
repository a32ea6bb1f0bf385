package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;

/**
 * Static and fixed-order H∞ synthesis by the {@link PartialLagrangian} (Noll, Torki and Apkarian
 * 2004, section 7.1). It starts from a given controller or else from the full-order solution, so no
 * stabilizing gain need be known. For the abscissa it solves the stabilization problem of their
 * section 7.3 on shifted plants. Each tangent step is one program, and costs O(n⁶).
 */
public final class AugmentedLagrangian implements Solver {
  /** How far above the full-order optimum the start lies. */
  private static final double START = 1.5;

  private static final double ATTAINED = 1.001;

  @Override
  public String name() {
    return "augmented-lagrangian";
  }

  @Override
  public String description() {
    return "The partially augmented Lagrangian, by a succession of semidefinite programs";
  }

  @Override
  public Optional<String> objection(Task task) {
    return RankSearch.objection(task, 150);
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    return RankSearch.solve(task, budget, listener, search -> run(search, budget));
  }

  private static StopReason run(RankSearch search, Budget budget) {
    Incumbent incumbent = search.incumbent;
    RankSearch.Attempt attempt =
        (from, gamma, suffices) -> {
          PartialLagrangian<Elimination> run =
              new PartialLagrangian<>(new LyapunovPair(from), gamma, false, budget);
          return run.run((point, level, stationary) -> suffices.test(point))
              ? Optional.of(run.point())
              : Optional.empty();
        };
    if (!search.seeksNorm()) {
      search.stabilize(attempt);
      return search.lowerAbscissa(attempt);
    }
    boolean converged =
        incumbent.stabilizing().isEmpty()
            && fromFullOrder(search, budget)
            && incumbent.stabilizing().isPresent();
    if (!converged) {
      search.stabilize(attempt);
      converged =
          incumbent.value() == 0
              || incumbent
                  .stabilizing()
                  .flatMap(search::pointOf)
                  .filter(start -> minimize(search, start, 1.03 * incumbent.value(), budget))
                  .isPresent();
    }
    return converged ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT;
  }

  private static boolean fromFullOrder(RankSearch search, Budget budget) {
    return search
        .fullOrder()
        .filter(bound -> !bound.vanishes())
        .flatMap(
            bound ->
                bound
                    .inside(START * bound.optimum())
                    .map(point -> point.withStatesOf(search.form.order()))
                    .filter(start -> minimize(search, start, START * bound.optimum(), budget)))
        .isPresent();
  }

  /** Returns whether the method converged, to a gain that attains its γ. */
  private static boolean minimize(
      RankSearch search, Elimination start, double gamma, Budget budget) {
    PartialLagrangian<Elimination> run =
        new PartialLagrangian<>(new LyapunovPair(start), gamma, true, budget);
    return run.run(
        (point, level, stationary) -> search.offer(point, level) <= ATTAINED * level && stationary);
  }
}
