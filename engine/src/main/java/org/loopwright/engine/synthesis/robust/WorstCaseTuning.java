package org.loopwright.engine.synthesis.robust;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.Verifier;
import org.loopwright.engine.synthesis.nonsmooth.NonsmoothSynthesis;

/**
 * Robust tuning of any structure for any goals (Apkarian, Dao and Noll 2015): tune on a set of
 * cases, add the worst case of the result, and repeat until the set holds it. The search for that
 * case is local, so the service then has the result certified by a {@link RobustAnalysis}. It is
 * aimed at constant parameters.
 */
public final class WorstCaseTuning implements Solver {
  private static final int MOST_CASES = 16;

  /** A new case must be worse than the set's worst by this share. */
  private static final double TOLERANCE = 5e-3;

  @Override
  public String name() {
    return "worst-case";
  }

  @Override
  public String description() {
    return "Robust tuning at a fixed order, on a growing set of worst cases";
  }

  @Override
  public boolean isRobust() {
    return true;
  }

  @Override
  public Optional<String> objection(Task task) {
    return task.fixedOrderObjection().or(task::uncertaintyObjection);
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {

    Problem cases = task.problem();
    Solution tuned = new NonsmoothSynthesis().solve(task, budget.share(0.3), Listener.NONE);
    Solution best = tuned;
    WorstCase bestWorst = null;
    boolean settled = false;
    for (int round = 0; round < MOST_CASES && !settled; round++) {
      StateSpace core = tuned.core();
      List<Parameter> parameters = tuned.insight().parameters();
      StateSpace controller = task.form().deliver(core);
      WorstCase worst = WorstCase.search(task.problem(), controller, task.goals(), budget);
      if (budget.isSpent()) {
        break;
      }
      listener.accept(
          new Iterate(
              0,
              1,
              WorstCase.violation(worst.measurement()),
              worst.measurement().cost(),
              () -> core,
              () -> parameters));
      if (bestWorst == null || worst.badness() <= bestWorst.badness()) {
        best = tuned;
        bestWorst = worst;
      }
      Measurement known = Verifier.measure(cases, controller, task.goals());
      settled = !known.stable() || isCovered(worst.measurement(), known);

      if (!settled) {
        cases = joined(cases, worst.sample(), task.problem());
        tuned =
            new NonsmoothSynthesis()
                .solve(from(task.on(cases), tuned), budget.share(0.5), Listener.NONE);
      }
    }
    return new Solution(
            best.core(),
            budget.reasonOr(settled ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT),
            "",
            List.of(
                "It was tuned on "
                    + cases.members().size()
                    + (cases.members().size() == 1 ? " case." : " cases.")))
        .withInsight(Insight.NONE.withParameters(best.insight().parameters()));
  }

  private static Problem joined(Problem cases, Sample sample, Problem uncertain) {
    try {
      return cases.joinedBy(List.of(sample.of(uncertain)));
    } catch (NumericalException illPosed) {
      throw new NoDesignException("plant", "the plant is not well posed at " + sample.label());
    }
  }

  private static boolean isCovered(Measurement worst, Measurement known) {
    return WorstCase.violation(worst)
            <= WorstCase.violation(known) * (1 + TOLERANCE)
                + (WorstCase.violation(known) > 0 ? TOLERANCE : 1e-4)
        && (WorstCase.violation(known) > 0
            || worst.cost() <= known.cost() + TOLERANCE * Math.abs(known.cost()));
  }

  /** The task with the last result among its starts. */
  private static Task from(Task task, Solution last) {
    Task started =
        task.withStarts(Stream.concat(Stream.of(last.core()), task.starts().stream()).toList());
    for (Parameter parameter : last.insight().parameters()) {
      started = started.with(parameter);
    }
    return started;
  }
}
