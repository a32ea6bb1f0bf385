package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.bmi.InnerApproximation.Cause;
import org.loopwright.engine.synthesis.bmi.InnerApproximation.End;
import org.loopwright.engine.synthesis.bmi.InnerApproximation.Point;

/**
 * One run of {@link ConvexConcave}: phase 1 finds a feasible point, and phase 2 descends from it.
 */
final class ConvexConcaveRun {
  private static final Goal DECAY = Goal.objective(Goal.Kind.DECAY_RATE);

  /** Phase 1 ends once the limits are met by this share. */
  private static final double FEASIBLE_GAP = 1e-2;

  private static final int REWEIGHTINGS = 2;
  private static final int MOST_FAILED_DROPS = 6;

  /** A decay rate is raised no further once it is this many times the plant's speed. */
  private static final double CAP = 1e6;

  private final StaticForm form;
  private final Budget budget;
  private final Incumbent incumbent;
  private final Observer observer;
  private final Sparsity sparsity;
  private final double cap;
  private final List<String> notes = new ArrayList<>();
  private @Nullable Iterate shown;

  /** Sees the iterates of phase 2 with their certificates. */
  interface Observer {
    void accept(Point point, double objective);
  }

  ConvexConcaveRun(StaticForm form, Budget budget, Solver.Listener listener, Observer observer) {
    this.form = form;
    this.budget = budget;
    this.observer = observer;
    sparsity = new Sparsity(form);
    cap = CAP * FrequencyGrid.Band.of(Poles.of(form.task().form().loop())).high();
    // The bound falls in every step, but the measured value may move up and down beneath it.
    incumbent =
        new Incumbent(
            form,
            iterate -> {
              if (shown == null || !shown.isBetterThan(iterate)) {
                shown = iterate;
                listener.accept(iterate);
              }
            });
  }

  Solution solve() {
    return incumbent.after(() -> reasonFor(descend()), budget, notes);
  }

  private StopReason reasonFor(Cause cause) {
    if (cause == Cause.NUMERICAL) {
      notes.add("It ended where a subproblem could no longer be solved accurately.");
    }
    return cause == Cause.ITERATIONS ? StopReason.ITERATION_LIMIT : StopReason.CONVERGED;
  }

  private List<Goal> goals(Predicate<Goal> wanted) {
    return form.task().goals().stream().filter(wanted).toList();
  }

  private Cause descend() {
    // A suggested start that does not stabilize is no better a guess than the paper's own phase 1.
    Optional<Matrix> given = Starts.bestGiven(form).or(() -> Starts.chosen(form));
    Matrix first = given.or(() -> Starts.idle(form)).orElseGet(() -> form.nearest(form.offset()));
    incumbent.offer(first);
    if (form.basis().isEmpty()) {
      return Cause.CONVERGED;
    }
    List<Goal> costs = goals(goal -> goal.isObjective() && !goal.kind().isSparsity());
    if (!costs.isEmpty() && goals(goal -> !goal.isObjective() || goal.kind().isNorm()).isEmpty()) {
      // Decay rates need no stabilizing start, unless they find none themselves.
      Cause cause =
          pointAt(awake(first), costs, given.isEmpty()).map(this::minimize).orElse(Cause.NUMERICAL);
      if (incumbent.stabilizing().isPresent() || budget.isSpent()) {
        return cause;
      }
    }
    return stabilizing(first, given.isEmpty())
        .map(gain -> descendFrom(awake(gain), costs))
        .orElse(Cause.STOPPED);
  }

  private Cause descendFrom(Matrix stabilizing, List<Goal> costs) {
    incumbent.offer(stabilizing);
    // With sparsity as its only goal, the loop must keep a part of its stability margin.
    List<Goal> limits =
        goals(goal -> !goal.kind().isSparsity()).isEmpty()
            ? List.of(Goal.limit(Goal.Kind.DECAY_RATE, 1e-3 * decayRate(stabilizing)))
            : goals(goal -> !goal.isObjective());
    Optional<End> limited = pointAt(stabilizing, limits, false).map(this::withinLimits);
    if (limited.isEmpty()
        || goals(Goal::isObjective).isEmpty()
        || !meetsLimits(limited.get().point(), InnerApproximation.SAFETY)) {
      return limited.map(End::cause).orElse(Cause.NUMERICAL);
    }
    Point feasible = limited.get().point();
    return pointAt(feasible.gain(), costs, false)
        .map(
            point ->
                new Point(
                    point.gain(),
                    Stream.concat(point.inequalities().stream(), feasible.inequalities().stream())
                        .toList()))
        .map(this::minimize)
        .orElse(Cause.NUMERICAL);
  }

  private Optional<Point> pointAt(Matrix gain, List<Goal> goals, boolean loose) {
    List<GoalInequality> found =
        goals.stream()
            .map(
                goal ->
                    loose
                        ? InteriorPoints.loose(form, goal, gain)
                        : InteriorPoints.near(form, goal, gain))
            .flatMap(Optional::stream)
            .toList();
    return found.size() == goals.size() ? Optional.of(new Point(gain, found)) : Optional.empty();
  }

  private double decayRate(Matrix gain) {
    return -Poles.abscissa(
        InteriorPoints.plantOf(form, DECAY).orElseThrow().close(StateSpace.gain(gain)));
  }

  /**
   * A controller state that is neither driven nor read is a stationary point by symmetry. Driving
   * it changes neither the poles nor the response, and lets the first step read it.
   */
  private Matrix awake(Matrix gain) {
    int k = form.order();
    SplittableRandom random = new SplittableRandom(form.task().seed());
    return form.nearest(
        Matrix.build(
            gain.rows(),
            gain.columns(),
            (i, j) ->
                i < k
                        && j >= k
                        && gain.block(i, i + 1, k, gain.columns()).norm()
                                + gain.block(k, gain.rows(), i, i + 1).norm()
                            == 0
                    ? random.nextGaussian()
                    : gain.get(i, j)));
  }

  /** Steps 1, 3 and 4 of the paper's phase 1, and then the start that the other methods use. */
  private Optional<Matrix> stabilizing(Matrix first, boolean unguided) {
    if (isStable(first)) {
      return Optional.of(first);
    }
    Optional<Matrix> projected =
        unguided
            ? goals(goal -> goal.kind().isNorm()).stream()
                .findFirst()
                .flatMap(goal -> StateFeedbackStart.of(form, goal.signal(), budget))
            : Optional.empty();
    return projected
        .filter(this::isStable)
        .or(() -> byAbscissa(first, true))
        .or(() -> byAbscissa(projected.orElse(first), false))
        .or(
            () -> {
              Optional<Matrix> found =
                  budget.isSpent() ? Optional.empty() : Starts.stabilizing(form, budget);
              found.ifPresent(
                  gain -> notes.add("The first stabilizing gain came from cone complementarity."));
              return found;
            });
  }

  private boolean isStable(Matrix gain) {
    return decayRate(gain) > 0 && form.task().isStabilizedBy(form.coreOf(gain));
  }

  /** Raises the decay rate until the proof has caught up with half of the loop's own. */
  private Optional<Matrix> byAbscissa(Matrix from, boolean loose) {
    return pointAt(awake(from), List.of(DECAY), loose)
        .filter(start -> !budget.isSpent())
        .map(
            start ->
                InnerApproximation.ofCost(form, budget, from.times(0))
                    .run(
                        start,
                        point ->
                            !incumbent.offer(form.nearest(point.gain())).stable()
                                || point.inequalities().get(0).level()
                                    < 0.5 * decayRate(point.gain())))
        .map(end -> form.nearest(end.point().gain()))
        .filter(this::isStable);
  }

  private static boolean meetsLimits(Point point, double gap) {
    return point.inequalities().stream().allMatch(one -> one.goal().excess(one.level()) <= -gap);
  }

  /** Lowers the excess until the limits are met or, without an objective, as far as it goes. */
  private End withinLimits(Point start) {
    boolean toTheEnd = goals(Goal::isObjective).isEmpty();
    if (!toTheEnd && meetsLimits(start, FEASIBLE_GAP)) {
      return new End(start, Cause.CONVERGED);
    }
    return InnerApproximation.ofExcess(form, budget)
        .run(
            start,
            point -> {
              incumbent.offer(form.nearest(point.gain()));
              return toTheEnd ? !runsAway(point) : !meetsLimits(point, FEASIBLE_GAP);
            });
  }

  /** Phase 2, which a count of gains follows with further runs. */
  private Cause minimize(Point start) {
    End end = minimize(start, sparsity.prices(start.gain()));
    if (!sparsity.counts()) {
      return end.cause();
    }
    for (int round = 0;
        round < REWEIGHTINGS && !budget.isSpent() && !sparsity.sizes(end.point().gain()).isEmpty();
        round++) {
      end = minimize(end.point(), sparsity.reweighted(end.point().gain(), 0));
    }
    // The entries that are left are then priced out one at a time, the smallest first.
    for (int kept = 0;
        kept < Math.min(MOST_FAILED_DROPS, sparsity.sizes(end.point().gain()).size())
            && !budget.isSpent(); ) {
      List<Double> before = sparsity.sizes(end.point().gain());
      End trial = minimize(end.point(), sparsity.reweighted(end.point().gain(), before.get(kept)));
      if (sparsity.sizes(trial.point().gain()).size() < before.size()) {
        end = trial;
      } else {
        kept++;
      }
    }
    return end.cause();
  }

  private End minimize(Point start, Matrix prices) {
    InnerApproximation algorithm = InnerApproximation.ofCost(form, budget, prices);
    return algorithm.run(
        start,
        point -> {
          observer.accept(point, algorithm.objective(point));
          incumbent.offer(
              form.nearest(Sparsity.rounded(point.gain(), prices, algorithm.scale(point))));
          return !runsAway(point);
        });
  }

  /** Whether a decay rate has passed the cap, which is then noted. */
  private boolean runsAway(Point point) {
    boolean capped =
        point.inequalities().stream()
            .anyMatch(one -> one.goal().kind().isDecay() && one.level() > cap);
    if (capped) {
      notes.add(
          "The decay rate seems to grow without bound with the gain: add a limit on a norm, or"
              + " bound the gains.");
    }
    return capped;
  }
}
