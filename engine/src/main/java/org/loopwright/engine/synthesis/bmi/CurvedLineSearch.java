package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;

/**
 * The curved line-search interior-point method for H∞ synthesis at a fixed order (Hol 2006,
 * chapters 7 and 8).
 *
 * <p>It follows the minima of a {@link Barrier} in γ, the Lyapunov matrix and the controller as μ
 * falls. Every iterate stabilizes the loop, with γ above its norm, and the limit is a stationary
 * point. A step costs O(n⁶) operations for n closed-loop states, or O(n⁴) where that is less.
 */
public final class CurvedLineSearch implements Solver {

  private static final double USUAL_STEPS = 400;

  /** Up to here a dense step takes no time to speak of, and it is the more accurate one. */
  private static final int MOST_DENSE_STATES = 30;

  @Override
  public String name() {
    return "clip";
  }

  @Override
  public String description() {
    return "Curved line-search interior-point method on the H∞ matrix inequality (Hol)";
  }

  @Override
  public Optional<String> objection(Task task) {
    return task.fixedOrderObjection().or(() -> scopeObjection(task)).or(() -> sizeObjection(task));
  }

  private static Optional<String> scopeObjection(Task task) {
    if (!isOneNorm(task.goals())) {
      return Optional.of(
          "it takes one H∞ norm as its objective, with no band and no limit; nonsmooth takes any"
              + " goals");
    }
    if (task.form().plantFor(task.goals().get(0).signal()).order() + task.coreOrder() == 0) {
      return Optional.of(StaticForm.STATELESS);
    }
    // A series of blocks is the one structure that it takes without being affine.
    if (task.problem().restsOnData()
        || task.forms().size() > 1
        || task.structure().form() != Structure.Form.BLOCKS) {
      return StaticForm.objection(task);
    }
    return task.form().plant().d22().norm() > 0
        ? Optional.of(
            "with a structure, the plant must have no feedthrough from u to y; nonsmooth allows"
                + " one")
        : Optional.empty();
  }

  /** Whether the only goal is to minimize an H∞ norm over all frequencies. */
  static boolean isOneNorm(List<Goal> goals) {
    return goals.size() == 1
        && goals.get(0).kind() == Goal.Kind.HINF
        && goals.get(0).isObjective()
        && goals.get(0).band().equals(Goal.EVERYWHERE);
  }

  private static Optional<String> sizeObjection(Task task) {
    GeneralizedPlant plant = task.form().plantFor(task.goals().get(0).signal());
    int states = plant.order() + task.coreOrder();
    int inputs = plant.disturbances();
    double parameters = task.layout().parameters().size();
    double size = states + inputs + plant.errors();
    boolean structured = isStructured(states, inputs);
    double step =
        (structured ? structuredCost(states, inputs) : denseCost(states))
            + size * size * (parameters * (200 * size + 4 * parameters) + 400 * size);
    double unknowns = structured ? states * Math.min(inputs, states) : states * (states + 1) / 2.0;
    return Effort.objection(states, unknowns + parameters + 1, USUAL_STEPS * step, "nonsmooth");
  }

  private static double denseCost(double states) {
    double unknowns = states * (states + 1) / 2;
    return unknowns * unknowns * (unknowns / 3 + 400);
  }

  private static double structuredCost(double states, int inputs) {
    double unknowns = states * Math.min(inputs, states);
    return unknowns * states * states * (100 * states + 2 * unknowns);
  }

  private static boolean isStructured(int states, int inputs) {
    return states > MOST_DENSE_STATES && structuredCost(states, inputs) < denseCost(states);
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    Solvability.require(task.form());
    StaticForm form = StaticForm.of(task);
    GeneralizedPlant plant = form.plantFor(task.goals().get(0).signal());
    boolean stable = task.structure().traits().contains(Structure.Trait.STABLE);
    CentralPath.Setting setting =
        new CentralPath.Setting(
            plant,
            GainMap.of(task.layout()),
            0,
            stable ? form.order() : 0,
            isStructured(plant.order(), plant.disturbances()));
    return new PathFollowing(form, setting, budget, listener).solve();
  }
}
