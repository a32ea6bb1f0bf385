package org.loopwright.engine.synthesis.fullorder;

import java.util.Optional;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.bmi.Effort;
import org.loopwright.engine.synthesis.bmi.FullOrderLmi;

/**
 * Full-order H∞ synthesis by {@link FullOrderLmi linear matrix inequalities}. Singular problems
 * need no regularization.
 */
public final class LmiSynthesis implements Solver {
  /** The passes, and the programs that give the controller. */
  private static final int PROGRAMS = 8;

  @Override
  public String name() {
    return "lmi";
  }

  @Override
  public String description() {
    return "The full-order optimum, from linear matrix inequalities";
  }

  @Override
  public boolean isFullOrder() {
    return true;
  }

  @Override
  public Optional<String> objection(Task task) {
    int states = task.form().plant().order();
    double variables = states * (states + 1.0);
    return task.fullOrderObjection()
        .or(
            () ->
                task.norm().orElseThrow() == Objective.HINF
                    ? Optional.empty()
                    : Optional.of("it minimizes the H∞ norm only; riccati takes H2"))
        .or(
            () ->
                Effort.objection(
                    states, variables, PROGRAMS * Effort.ofProgram(variables), "riccati"));
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    FullOrderRun.Method method =
        new FullOrderRun.Method() {
          @Override
          public Optional<RegularDesign> solve(GeneralizedPlant plant, double guess) {
            return FullOrderLmi.solve(plant, budget).map(Design::new);
          }

          @Override
          public boolean takesSingularPlants() {
            return true;
          }
        };
    return new FullOrderRun(task, method, budget, listener).solve();
  }

  private record Design(FullOrderLmi solved) implements RegularDesign {
    @Override
    public double optimum() {
      return solved.optimum();
    }

    @Override
    public Optional<StateSpace> controller(double backOff) {
      return solved.controller(backOff);
    }
  }
}
