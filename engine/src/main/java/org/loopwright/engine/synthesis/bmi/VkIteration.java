package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;

/**
 * VK-iteration (Hol 2006, Algorithm 3.4): γ is minimized in turn over the Lyapunov matrix of the
 * {@link BoundedReal} lemma and over the gain, from a gain that stabilizes.
 *
 * <p>It takes affine structures and strong stabilization. Nothing says that it ends at a local
 * optimum, and it often does not. The Lyapunov step is first solved roughly, which leaves the gain
 * room to move, and more exactly each time that progress stalls. It costs O(n⁶).
 */
public final class VkIteration implements Solver {
  private static final int MOST_ROUNDS = 150;
  private static final double[] GAPS = {1e-1, 1e-2, 1e-3, 1e-4};

  @Override
  public String name() {
    return "vk-iteration";
  }

  @Override
  public String description() {
    return "Alternation between the Lyapunov matrix and the controller";
  }

  @Override
  public Optional<String> objection(Task task) {
    return StaticForm.objection(task)
        .or(
            () ->
                task.goals().size() == 1 && task.norm().equals(Optional.of(Objective.HINF))
                    ? Optional.empty()
                    : Optional.of(
                        "it minimizes the H∞ norm, with no further goal; convex-concave and"
                            + " nonsmooth take more"))
        .or(
            () -> {
              int states = task.form().plant().order() + task.coreOrder();
              double variables = states * (states + 1.0) / 2;
              return Effort.objection(
                  states, variables, MOST_ROUNDS * Effort.ofProgram(variables), "nonsmooth");
            });
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    Solvability.require(task.form());
    StaticForm form = StaticForm.of(task);
    Incumbent incumbent = new Incumbent(form, listener);
    Starts.stabilizing(form, budget).ifPresent(incumbent::offer);
    return incumbent.after(() -> alternate(form, incumbent, budget), budget);
  }

  private static StopReason alternate(StaticForm form, Incumbent incumbent, Budget budget) {
    LyapunovFrame frame = new LyapunovFrame(form.plant());
    int stalls = 0;
    for (int round = 0; round < MOST_ROUNDS && stalls < GAPS.length && !budget.isSpent(); round++) {
      double before = incumbent.value();
      if (!(before > 0 && Double.isFinite(before))) {
        return StopReason.CONVERGED;
      }
      Matrix gain = incumbent.stabilizing().orElseThrow();
      Optional<LyapunovFrame> fitted = frame.fittedTo(gain, GAPS[stalls], budget);
      frame = fitted.orElse(frame);
      fitted
          .flatMap(found -> bestGain(form, found.plant(), gain, before, budget))
          .ifPresent(incumbent::offer);
      stalls += incumbent.value() < before * (1 - 0.01 * GAPS[stalls]) ? 0 : 1;
    }
    return stalls < GAPS.length ? StopReason.ITERATION_LIMIT : StopReason.CONVERGED;
  }

  /** The gain with the least γ for the Lyapunov matrix I. */
  private static Optional<Matrix> bestGain(
      StaticForm form, GeneralizedPlant plant, Matrix gain, double level, Budget budget) {
    Lmi lmi = new Lmi();
    Affine next = form.gainVariable(lmi);
    Affine ratio = lmi.scalar();
    Matrix scales = BoundedReal.equilibration(plant.close(StateSpace.gain(gain)), level);
    lmi.require(
        BoundedReal.inGain(plant, next, ratio.times(level))
            .congruence(scales)
            .negativeSemidefinite());
    if (form.mustBeStable()) {
      lmi.require(
          Stabilization.inUnitFrame(
                  next.block(0, form.order(), 0, form.order()), form.dynamics(gain), 0)
              .plusTranspose()
              .negativeSemidefinite());
    }
    lmi.minimize(ratio);
    Stabilization.holdBack(
        lmi, plant, next.minus(gain), scales.block(0, plant.order(), 0, plant.order()), 1e-6);
    LmiSolution solution = lmi.solve(budget::isSpent);
    return Optional.of(solution.value(next))
        .filter(found -> solution.isUsable() && form.allows(found));
  }
}
