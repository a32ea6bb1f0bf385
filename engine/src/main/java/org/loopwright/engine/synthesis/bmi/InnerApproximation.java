package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;

/**
 * Algorithm 1 of Tran Dinh et al. (2011): from a feasible point, solve the convex inner
 * approximation of the inequalities around it, and repeat. A step that rounding has left
 * infeasible, or worse, is never taken.
 */
final class InnerApproximation {
  static final int MOST_ITERATIONS = 300;

  /** Limits are aimed at from this far inside, so that rounding leaves them met. */
  static final double SAFETY = 1e-5;

  /** The largest {@link GoalInequality#residual} of an iterate. */
  static final double FEASIBLE = 1e-6;

  /** The paper's ρ for P and for the gain. Both steps and the objective are measured relatively. */
  private static final double MATRIX_REGULARIZATION = 1e-3;

  private static final double GAIN_REGULARIZATION = 1e-2;
  private static final double LEAST_PROGRESS = 1e-4;

  /** Progress depends much on the decomposition, so others are tried once in so many iterations. */
  private static final int PROBING_PERIOD = 10;

  /** A gain with the inequalities that hold at it. */
  record Point(Matrix gain, List<GoalInequality> inequalities) {
    Point map(UnaryOperator<GoalInequality> change) {
      return new Point(gain, inequalities.stream().map(change).toList());
    }
  }

  /** The last iterate, and why it is the last. */
  record End(Point point, Cause cause) {}

  enum Cause {
    CONVERGED,
    ITERATIONS,
    NUMERICAL,
    STOPPED
  }

  private final StaticForm form;
  private final Budget budget;
  private final boolean minimizesExcess;
  private final Matrix prices;
  private final double speed;

  private InnerApproximation(
      StaticForm form, Budget budget, boolean minimizesExcess, Matrix prices) {
    this.form = form;
    this.budget = budget;
    this.minimizesExcess = minimizesExcess;
    this.prices = prices;
    speed = InteriorPoints.speedOf(form.task().form().loop());
  }

  /**
   * Minimizes the objectives' costs within the limits.
   *
   * @param prices what a unit of the magnitude of each entry of the gain adds to the cost
   */
  static InnerApproximation ofCost(StaticForm form, Budget budget, Matrix prices) {
    return new InnerApproximation(form, budget, false, prices);
  }

  /** Minimizes the largest excess over a limit. Every inequality must belong to a limit. */
  static InnerApproximation ofExcess(StaticForm form, Budget budget) {
    return new InnerApproximation(form, budget, true, form.offset().times(0));
  }

  /** The paper's f, which bounds what the verifier measures. */
  double objective(Point point) {
    return minimizesExcess
        ? point.inequalities.stream()
            .mapToDouble(one -> one.goal().excess(one.level()))
            .max()
            .orElseThrow()
        : objectives(point).mapToDouble(one -> one.goal().cost(one.level())).sum()
            + prices.dot(point.gain.magnitudes());
  }

  private static Stream<GoalInequality> objectives(Point point) {
    return point.inequalities.stream().filter(one -> one.goal().isObjective());
  }

  /**
   * The size against which changes of the objective are judged. A decay rate may pass through 0.
   */
  double scale(Point point) {
    double size =
        minimizesExcess
            ? 1 + Math.abs(objective(point))
            : objectives(point)
                    .mapToDouble(
                        one ->
                            one.goal().weight()
                                * (Math.abs(one.level())
                                    + (one.goal().kind().isDecay()
                                        ? Math.min(one.shiftRate(), speed)
                                        : 0)))
                    .sum()
                + prices.dot(point.gain.magnitudes());
    return size > 0 ? size : 1;
  }

  /**
   * Iterates until the objective has hardly changed twice in a row, and once more from a fresh P.
   *
   * @param goesOn sees every iterate, and may end the run
   */
  End run(Point start, Predicate<Point> goesOn) {
    Point point = step(start, false).orElse(start);
    int slow = 0;
    for (int k = 0; k < MOST_ITERATIONS; k++) {
      if (!goesOn.test(point) || budget.isSpent()) {
        return new End(point, Cause.STOPPED);
      }
      boolean stalled = slow == 2;
      Optional<Point> next =
          stalled
              ? bestStep(tightened(point), 1, 0.1, 10, 1e-2, 1e2, 1e-3)
              : k % PROBING_PERIOD == 0 ? bestStep(point, 1, 0.1, 10) : step(point, true);
      boolean improves =
          next.isPresent()
              && objective(point) - objective(next.get()) > LEAST_PROGRESS * scale(point);
      if (next.isEmpty() || (stalled && !improves)) {
        return new End(
            point, budget.isSpent() ? Cause.STOPPED : stalled ? Cause.CONVERGED : Cause.NUMERICAL);
      }
      slow = improves ? 0 : slow + 1;
      point = next.get();
    }
    return new End(point, goesOn.test(point) ? Cause.ITERATIONS : Cause.STOPPED);
  }

  /**
   * A run can stall with a P that proves less than its gain achieves. A fresh P then lets it go on.
   */
  private Point tightened(Point point) {
    return new Point(
        point.gain,
        point.inequalities.stream()
            .map(one -> InteriorPoints.tighter(form, one, point.gain).orElse(one))
            .toList());
  }

  /** The best step in P or in its inverse, with each of some multiples of the present rates. */
  private Optional<Point> bestStep(Point from, double... factors) {
    return Arrays.stream(factors)
        .filter(factor -> !budget.isSpent())
        .mapToObj(factor -> from.map(one -> one.withRateTimes(factor)))
        .flatMap(rescaled -> Stream.of(rescaled, rescaled.map(GoalInequality::flipped)))
        .flatMap(rescaled -> step(rescaled, true).stream())
        .min(Comparator.comparingDouble(this::objective));
  }

  /** The level at a given excess over a goal's limit. */
  private static double levelAt(Goal goal, double excess) {
    return goal.limit().orElseThrow() * (1 + (goal.kind().isMaximized() ? -excess : excess));
  }

  /** Solves the subproblem (12); with the gain held, that of step 2 of the paper's phase 1. */
  private Optional<Point> step(Point from, boolean movesGain) {
    Lmi lmi = new Lmi();
    Affine gain = movesGain ? form.gainVariable(lmi) : Affine.of(from.gain);
    Affine change = gain.minus(from.gain);
    double scale = scale(from);
    double excess = minimizesExcess ? objective(from) : -SAFETY;
    Affine cost = minimizesExcess ? lmi.scalar().times(scale) : sparsity(lmi, gain, scale);
    List<GoalInequality> around =
        from.inequalities.stream()
            .map(one -> one.goal().isObjective() ? one : one.relaxedTo(levelAt(one.goal(), excess)))
            .toList();
    List<Affine> levels = new ArrayList<>();
    List<Affine> matrices = new ArrayList<>();
    for (GoalInequality one : around) {
      Goal goal = one.goal();
      Affine level = Affine.of(one.level());
      if (goal.isObjective()) {
        level = level.plus(lmi.scalar().times(scale / goal.weight()));
        cost = cost.plus(level.times(goal.cost(1)));
      } else if (minimizesExcess) {
        level = cost.times(levelAt(goal, 1) - levelAt(goal, 0)).shifted(levelAt(goal, 0));
      }
      Affine p =
          one.impose(
              lmi,
              from.gain,
              Optional.of(change).filter(unused -> movesGain),
              level,
              goal.isObjective() || minimizesExcess);
      lmi.penalize(MATRIX_REGULARIZATION, p.shifted(-1));
      if (movesGain) {
        lmi.penalize(GAIN_REGULARIZATION, one.effectOf(change));
      }
      levels.add(level);
      matrices.add(p);
    }
    lmi.minimize(cost.times(1 / scale));
    LmiSolution solution = lmi.solve(budget::isSpent);
    if (!solution.isUsable()) {
      return Optional.empty();
    }
    Matrix reached = solution.value(gain);
    Point to =
        new Point(
            reached,
            IntStream.range(0, around.size())
                .mapToObj(
                    i ->
                        around
                            .get(i)
                            .advanced(
                                solution.value(matrices.get(i)),
                                reached.minus(from.gain),
                                solution.number(levels.get(i))))
                .flatMap(Optional::stream)
                .filter(one -> one.residual(reached) <= FEASIBLE)
                .toList());
    if (to.inequalities.size() < around.size()) {
      return Optional.empty();
    }
    return Optional.of(objective(to) <= objective(from) ? to : from);
  }

  /** The priced magnitudes of the gain's entries, each through a slack variable. */
  private Affine sparsity(Lmi lmi, Affine gain, double scale) {
    Affine sum = Affine.of(0);
    for (int i = 0; i < prices.rows(); i++) {
      for (int j = 0; j < prices.columns(); j++) {
        if (prices.get(i, j) > 0) {
          Affine entry = gain.block(i, i + 1, j, j + 1).times(prices.get(i, j) / scale);
          Affine magnitude = lmi.scalar();
          lmi.require(magnitude.minus(entry).nonnegativeEntries());
          lmi.require(magnitude.plus(entry).nonnegativeEntries());
          sum = sum.plus(magnitude.times(scale));
        }
      }
    }
    return sum;
  }
}
