package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Task;

/**
 * Makes small direct gains exactly zero. An ℓ1 term only makes them small where poles coalesce, so
 * the smallest are locked at zero in turn and the rest tuned again, for as long as the verifier
 * finds the result as good.
 */
final class Pruning {
  /** Gains below this share of the largest are tried all at once. */
  private static final double DUST = 0.02;

  /** The share of the cost that a zero is worth. */
  private static final double ALLOWANCE = 0.01;

  private static final int TRIES = 4;

  private Pruning() {}

  static boolean applies(Task task) {
    return task.goals().stream().anyMatch(goal -> goal.kind().isSparsity())
        && task.layout().isAffine();
  }

  static Solution of(Task task, Solution dense, Function<Task, Solution> tune, Budget budget) {
    Task current = task;
    Solution best = dense;
    Measurement reference = task.measure(dense.core());
    boolean pruned = reference.stable();
    while (pruned) {
      pruned = false;
      for (List<Parameter> victims : candidates(current, best.core())) {
        if (budget.isSpent()) {
          break;
        }
        Task smaller = current.withStarts(List.of(best.core()));
        for (Parameter victim : victims) {
          smaller =
              smaller.with(
                  new Parameter(
                      victim.name(), victim.unit(), 0, victim.lower(), victim.upper(), true));
        }
        Solution trial = tune.apply(smaller);
        Measurement measured = task.measure(trial.core());
        if (measured.isAcceptable()
            && measured.cost() <= reference.cost() + ALLOWANCE * Math.abs(reference.cost())) {
          current = smaller;
          best = trial;
          reference = measured.isBetterThan(reference) ? measured : reference;
          pruned = true;
          break;
        }
      }
    }
    return best.endedBy(budget);
  }

  /** The sets of gains to try without: all the dust, then each of the smallest. */
  private static List<List<Parameter>> candidates(Task task, StateSpace core) {
    Layout layout = task.layout();
    List<Parameter> parameters = layout.parameters();
    double[] values = layout.fit(core).orElseGet(() -> new double[parameters.size()]);
    List<Parameter> gains =
        IntStream.range(0, values.length)
            .filter(
                i ->
                    parameters.get(i).unit().equals(Parameter.GAIN)
                        && !parameters.get(i).locked()
                        && parameters.get(i).clamp(0) == 0)
            .mapToObj(i -> parameters.get(i).withValue(parameters.get(i).clamp(values[i])))
            .sorted(Comparator.comparingDouble(gain -> Math.abs(gain.value())))
            .toList();
    List<Parameter> dust =
        gains.stream()
            .filter(
                gain ->
                    Math.abs(gain.value()) <= DUST * Math.abs(gains.get(gains.size() - 1).value()))
            .toList();
    return Stream.concat(
            Stream.of(dust).filter(set -> set.size() > 1),
            gains.stream().limit(TRIES).map(List::of))
        .toList();
  }
}
