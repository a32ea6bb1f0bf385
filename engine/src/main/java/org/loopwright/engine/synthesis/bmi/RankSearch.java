package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;

/**
 * What the methods that enforce X Y = I share: their starts, and the bisection on the level. They
 * take an unstructured gain, for the H∞ norm or the abscissa.
 */
final class RankSearch {
  private static final int MOST_LEVELS = 14;
  private static final double RESOLUTION = 5e-3;

  /** Seeks X Y = I from a point. */
  @FunctionalInterface
  interface Attempt {
    /**
     * Returns the first point that {@code suffices}, or nothing if it finds none.
     *
     * @param gamma the bound on the norm, if the plant has w and z
     */
    Optional<Elimination> run(Elimination from, double gamma, Predicate<Elimination> suffices);
  }

  final StaticForm form;
  final Incumbent incumbent;
  private final Budget budget;

  RankSearch(StaticForm form, Budget budget, Incumbent incumbent) {
    this.form = form;
    this.budget = budget;
    this.incumbent = incumbent;
  }

  /** Runs such a method from the best given gain, and returns the best that it met. */
  static Solution solve(
      Task task, Budget budget, Solver.Listener listener, Function<RankSearch, StopReason> method) {
    Solvability.require(task.form());
    StaticForm form = StaticForm.of(task);
    Incumbent incumbent = new Incumbent(form, listener);
    Starts.bestGiven(form).ifPresent(incumbent::offer);
    return incumbent.after(() -> method.apply(new RankSearch(form, budget, incumbent)), budget);
  }

  /** Why such a method does not apply, if it solves about so many programs. */
  static Optional<String> objection(Task task, int programs) {
    return StaticForm.objection(task)
        .or(
            () ->
                task.goals().size() == 1
                        && Objective.among(task.goals())
                            .filter(aim -> aim != Objective.H2)
                            .isPresent()
                    ? Optional.empty()
                    : Optional.of(
                        "it minimizes the H∞ norm or the abscissa, with no further goal;"
                            + " convex-concave and nonsmooth take more"))
        .or(
            () ->
                StaticForm.of(task).isUnstructured()
                    ? Optional.empty()
                    : Optional.of(
                        "it eliminates the controller, which can then have no structure; clip and"
                            + " vk-iteration take one"))
        .or(
            () -> {
              int states = task.form().plant().order() + task.coreOrder();
              double variables = states * (states + 1.0);
              return Effort.objection(
                  states, variables, programs * Effort.ofProgram(variables), "nonsmooth");
            });
  }

  boolean seeksNorm() {
    return form.task().norm().isPresent();
  }

  /** Reconstructs the gain of a point, and returns its measured value; infinite if it has none. */
  double offer(Elimination point, double gamma) {
    return point
        .gain(gamma)
        .map(incumbent::offer)
        .map(Measurement::value)
        .orElse(Double.POSITIVE_INFINITY);
  }

  /**
   * The Lyapunov matrix of a gain that stabilizes, and its inverse, for a γ a little above its own.
   */
  Optional<Elimination> pointOf(Matrix gain) {
    return new LyapunovFrame(form.plant())
        .fittedTo(gain, 0.02, budget)
        .map(frame -> Elimination.of(frame.plant()));
  }

  /**
   * A point without w and z from which to seek an abscissa. The controller's states take up the
   * full-order solution, since idle ones would stay idle by symmetry.
   */
  private Optional<Elimination> relaxed(double abscissa) {
    Elimination point =
        Elimination.of(
            BoundedReal.forAbscissa(
                StaticForm.withoutFeedthrough(form.task().form().plant()), abscissa));
    Lmi lmi = new Lmi();
    Elimination.Unknowns unknowns = point.require(lmi, Affine.of(1), 1);
    lmi.minimize(unknowns.x().plus(unknowns.y()).trace());
    LmiSolution solution = lmi.solve(budget::isSpent, 0.2);
    return point
        .at(solution, unknowns)
        .filter(found -> solution.isUsable())
        .map(found -> found.withStatesOf(form.order()));
  }

  /** The rate of the plant's slower dynamics. */
  private double pace() {
    return FrequencyGrid.Band.of(Poles.of(form.task().form().plant().system())).low();
  }

  /** Seeks any stabilizing gain, with a margin if there is one to be had. */
  void stabilize(Attempt attempt) {
    for (double margin : new double[] {1e-2, 0}) {
      if (incumbent.stabilizing().isEmpty() && !budget.isSpent()) {
        relaxed(-margin * pace())
            .ifPresent(
                start ->
                    attempt.run(
                        start,
                        1,
                        point -> {
                          offer(point, 1);
                          return incumbent.stabilizing().isPresent();
                        }));
      }
    }
  }

  /** Lowers the abscissa of a stable loop by doubling, then by bisection. */
  StopReason lowerAbscissa(Attempt attempt) {
    double refused = Double.NEGATIVE_INFINITY;
    for (int level = 0;
        level < MOST_LEVELS && !budget.isSpent() && incumbent.stabilizing().isPresent();
        level++) {
      double reached = Poles.abscissa(form.close(incumbent.stabilizing().orElseThrow()));
      if (reached - refused <= -RESOLUTION * reached) {
        return StopReason.CONVERGED;
      }
      double aim = Math.max(3 * reached, (reached + refused) / 2);
      Optional<Elimination> found =
          relaxed(aim)
              .flatMap(
                  start ->
                      attempt.run(
                          start,
                          1,
                          point -> {
                            offer(point, 1);
                            return Poles.abscissa(form.close(incumbent.stabilizing().orElseThrow()))
                                <= aim;
                          }));
      refused = found.isPresent() ? refused : aim;
    }
    return StopReason.ITERATION_LIMIT;
  }

  /** Lowers γ by bisection, between the best gain so far and the full-order optimum. */
  StopReason lowerNorm(Attempt attempt) {
    return incumbent
        .stabilizing()
        .flatMap(unused -> fullOrder())
        .map(bound -> lowerNorm(attempt, bound))
        .orElse(StopReason.ITERATION_LIMIT);
  }

  private StopReason lowerNorm(Attempt attempt, FullOrderLmi bound) {
    double refused = bound.optimum();
    Optional<Elimination> last = Starts.bestGiven(form).flatMap(this::pointOf);
    for (int level = 0;
        level < MOST_LEVELS && !budget.isSpent() && incumbent.stabilizing().isPresent();
        level++) {
      if (incumbent.value() <= (1 + RESOLUTION) * refused) {
        return StopReason.CONVERGED;
      }
      double aim = Math.sqrt(refused * incumbent.value());
      Optional<Elimination> found =
          last.or(() -> bound.inside(aim).map(point -> point.withStatesOf(form.order())))
              .flatMap(
                  start ->
                      attempt.run(
                          start, aim, point -> offer(point, aim) <= aim * (1 + RESOLUTION / 5)));
      refused = found.isPresent() ? refused : aim;
      last = found.isPresent() ? found : last;
    }
    return StopReason.ITERATION_LIMIT;
  }

  Optional<FullOrderLmi> fullOrder() {
    return FullOrderLmi.solve(form.task().form().plant(), budget);
  }
}
