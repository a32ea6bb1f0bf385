package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;

/**
 * The best gain of a run so far, as the verifier measures it. Every gain offered goes to the
 * listener.
 */
final class Incumbent {
  private final StaticForm form;
  private final Solver.Listener listener;
  private @Nullable Matrix gain;
  private @Nullable Measurement best;

  Incumbent(StaticForm form, Solver.Listener listener) {
    this.form = form;
    this.listener = listener;
  }

  /** Measures an iterate, streams it, and keeps it if it is the best. */
  Measurement offer(Matrix offered) {
    StateSpace core = form.coreOf(offered);
    Measurement found = form.task().measure(core);
    listener.accept(
        new Iterate(
            0,
            1,
            found.stable() ? found.worstViolation() : Double.POSITIVE_INFINITY,
            found.cost(),
            () -> core,
            () -> form.namedParameters(offered)));
    if (best == null || found.isBetterThan(best)) {
      best = found;
      gain = offered;
    }
    return found;
  }

  /** The best gain, if one has stabilized. */
  Optional<Matrix> stabilizing() {
    return best != null && best.stable() ? Optional.ofNullable(gain) : Optional.empty();
  }

  /** The best value; infinite while no gain has stabilized. */
  double value() {
    return best != null && best.stable() ? best.value() : Double.POSITIVE_INFINITY;
  }

  /** The result of a run, which keeps its best gain even if rounding puts an end to it. */
  Solution after(Supplier<StopReason> run, Budget budget) {
    return after(run, budget, List.of());
  }

  /** Likewise, with the notes that the run adds to a list. */
  Solution after(Supplier<StopReason> run, Budget budget, List<String> notes) {
    try {
      StopReason reason = run.get();
      return solution(budget, reason, notes.stream().distinct().toList());
    } catch (NumericalException breakdown) {
      return solution(
          budget,
          StopReason.ITERATION_LIMIT,
          List.of("It ended early: " + breakdown.getMessage() + "."));
    }
  }

  /**
   * The result of the run.
   *
   * @param own why the method ended, unless the budget ended it or nothing stabilized
   */
  Solution solution(Budget budget, StopReason own, List<String> notes) {
    Matrix kept = gain == null ? form.nearest(form.offset()) : gain;
    return new Solution(
            form.coreOf(kept),
            budget.reasonOr(stabilizing().isPresent() ? own : StopReason.NOT_STABILIZED),
            "",
            notes)
        .withInsight(Insight.NONE.withParameters(form.namedParameters(kept)));
  }
}
