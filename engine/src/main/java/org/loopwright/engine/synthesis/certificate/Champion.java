package org.loopwright.engine.synthesis.certificate;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.nonsmooth.NonsmoothSynthesis;

/** The best controller found in a box, whose γ is the upper bound. Not thread-safe. */
final class Champion {
  /** A point with the verifier's measurement. */
  @SuppressWarnings("ArrayRecordComponent")
  record Trial(double[] point, Measurement measurement) {
    static Trial at(Loops loops, double[] point) {
      try {
        return new Trial(point, loops.task.measure(loops.coreAt(point)));
      } catch (InputException noSampledCounterpart) {
        return new Trial(point, new Measurement(false, List.of()));
      }
    }

    double gamma() {
      return measurement.isAcceptable() ? measurement.value() : Double.POSITIVE_INFINITY;
    }
  }

  /** The share of the time that is left which one local search may take. */
  private static final double TIME_SHARE = 0.5;

  private final Loops loops;
  private final Box box;
  private Optional<Trial> best = Optional.empty();
  private BoxedLoop.Target target = BoxedLoop.Target.NONE;

  Champion(Loops loops, Box box) {
    this.loops = loops;
    this.box = box;
  }

  double gamma() {
    return best.map(Trial::gamma).orElse(Double.POSITIVE_INFINITY);
  }

  BoxedLoop.Target target() {
    if (target.gamma() != gamma()) {
      target =
          new BoxedLoop.Target(gamma(), Sweep.active(loops, best.orElseThrow().point, gamma()));
    }
    return target;
  }

  /** Keeps a trial if it is the best so far. */
  void offer(Trial trial) {
    if (trial.gamma() < gamma()) {
      best = Optional.of(trial);
    }
  }

  /** Measures the point of the box that is nearest to one, with the centre for what is NaN. */
  void offer(double[] wanted) {
    double[] point = box.centre();
    for (int i = 0; i < point.length; i++) {
      Box.Range range = box.ranges().get(i);
      if (!Double.isNaN(wanted[i])) {
        point[i] = Math.max(range.low(), Math.min(range.high(), wanted[i]));
      }
    }
    offer(Trial.at(loops, point));
  }

  /** Descends within the box from the best point, or without one from the centre. */
  void polish(Budget budget) {
    if (budget.isSpent()) {
      return;
    }
    Task task = loops.task.withStarts(List.of()).nearStarts();
    for (Parameter parameter :
        loops.parametersAt(box, best.map(Trial::point).orElseGet(box::centre))) {
      task = task.with(parameter);
    }
    Solver solver = new NonsmoothSynthesis();
    try {
      if (solver.objection(task).isEmpty()) {
        Solution found = solver.solve(task, budget.share(TIME_SHARE), Solver.Listener.NONE);
        List<Parameter> tuned = found.insight().parameters();
        (tuned.isEmpty()
                ? loops.layout.fit(found.core())
                : Optional.of(tuned.stream().mapToDouble(Parameter::value).toArray()))
            .ifPresent(values -> offer(loops.pointOf(values)));
      }
    } catch (InputException | NoDesignException | NumericalException noDescent) {
      // The points of the boxes alone must do.
    }
  }

  Optional<Design> design(StopReason reason, double seconds) {
    Task task = loops.task;
    return best.map(
        trial ->
            new Design(
                Design.Role.OPTIMIZED,
                BranchAndBound.NAME,
                task.structure().summary(),
                task.form().deliver(loops.coreAt(trial.point)),
                trial.measurement,
                reason,
                List.of(),
                seconds,
                Insight.NONE.withParameters(loops.parametersAt(box, trial.point))));
  }
}
