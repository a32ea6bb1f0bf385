package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;

/**
 * Static and fixed-order H∞ synthesis by the {@link PartialLagrangian} (Noll, Torki and Apkarian
 * 2004, section 7.1). It starts from a given controller or else from the full-order solution, so no
 * stabilizing gain need be known. For the abscissa it solves the stabilization problem of their
 * section 7.3 on shifted plants.
 */
public final class AugmentedLagrangian implements Solver {
  /** How far above the full-order optimum the start lies. */
  private static final double START = Double.parseDouble(System.getProperty("start", "1.5"));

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
    Solvability.require(task.form());
    StaticForm form = StaticForm.of(task);
    Incumbent incumbent = new Incumbent(form, listener);
    Starts.bestGiven(form).ifPresent(incumbent::offer);
    RankSearch search = new RankSearch(form, budget, incumbent);
    RankSearch.Attempt attempt =
        (from, gamma, suffices) -> {
          PartialLagrangian run = new PartialLagrangian(from, gamma, false, budget);
          AtomicBoolean content = new AtomicBoolean();
          run.run(
              (point, level) -> {
                content.set(suffices.test(point));
                return content.get();
              });
          return Optional.of(run.point()).filter(point -> content.get());
        };
    if (!search.seeksNorm()) {
      search.stabilize(attempt);
      return incumbent.solution(budget, search.lowerAbscissa(attempt), List.of());
    }
    boolean converged =
        incumbent.stabilizing().isEmpty()
            && search
                .fullOrder()
                .flatMap(
                    bound ->
                        bound
                            .inside(START * bound.optimum())
                            .flatMap(point -> point.withStatesOf(form.order()))
                            .map(start -> minimize(search, start, START * bound.optimum(), budget)))
                .orElse(false);
    search.stabilize(attempt);
    if (!converged && incumbent.value() > 0) {
      converged =
          incumbent
              .stabilizing()
              .flatMap(search::pointOf)
              .map(start -> minimize(search, start, 1.03 * incumbent.value(), budget))
              .orElse(false);
    }
    return incumbent.solution(
        budget,
        converged || incumbent.value() == 0 ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT,
        List.of());
  }

  private static boolean minimize(
      RankSearch search, Elimination start, double gamma, Budget budget) {
    return new PartialLagrangian(start, gamma, true, budget)
        .run(
            (point, level) -> {
              search.offer(point, level);
              return false;
            });
  }
}
