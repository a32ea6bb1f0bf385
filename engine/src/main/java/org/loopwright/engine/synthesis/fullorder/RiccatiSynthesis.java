package org.loopwright.engine.synthesis.fullorder;

import java.util.Optional;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;

/**
 * Full-order H∞ or H2 synthesis by two Riccati equations. The H∞ design lies about 0.1 % above the
 * optimum. Singular problems are regularized, and the solution says so.
 *
 * <p>The plant must be stabilizable and detectable, and the controller closes u = K y. The formulas
 * are those of Zhou, Doyle and Glover (1996), sections 14.7 and 17. Each trial of γ costs O(n³).
 */
public final class RiccatiSynthesis implements Solver {
  @Override
  public String name() {
    return "riccati";
  }

  @Override
  public String description() {
    return "The full-order optimum, from two Riccati equations";
  }

  @Override
  public boolean isFullOrder() {
    return true;
  }

  @Override
  public Optional<String> objection(Task task) {
    return task.fullOrderObjection()
        .or(
            () ->
                task.norm().orElseThrow() == Objective.H2 && task.form().problem().isLoopShaping()
                    ? Optional.of("loop shaping is defined by the H∞ norm")
                    : Optional.empty());
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    FullOrderRun.Method method =
        task.norm().orElseThrow() == Objective.H2
            ? (plant, guess) -> H2Design.of(plant, task.form().problem().sampleTime())
            : (plant, guess) -> HinfDesign.of(plant, guess, budget);
    return new FullOrderRun(task, method, budget, listener).solve();
  }
}
