package org.loopwright.engine.synthesis.nonsmooth;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;

/**
 * Minimizes the H∞ norm over controllers of a fixed order. Each start first lowers the spectral
 * abscissa until the loop is stable, then descends on the norm (Apkarian and Noll 2006). The starts
 * are the task's own and random ones. The optimum found is local, and never worse than a start.
 */
public final class NonsmoothSynthesis implements Solver {
  private static final int RANDOM_STARTS = 8;

  @Override
  public String name() {
    return "nonsmooth";
  }

  @Override
  public String description() {
    return "Direct optimization at a fixed order, from several starts";
  }

  @Override
  public Optional<String> objection(Task task) {
    return task.fixedOrderObjection()
        .or(
            () ->
                task.objective() == Objective.HINF
                    ? Optional.empty()
                    : Optional.of("it minimizes the H∞ norm only"));
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    Solvability.require(task.form());
    GeneralizedPlant plant = task.form().plant();
    int order = task.coreOrder();
    StartingPoints draws = new StartingPoints(plant);
    ResponseCache cache = new ResponseCache(plant, draws.genericGain());
    LoopDynamics dynamics = new LoopDynamics(plant, order);
    Parametrization parametrization =
        new Parametrization(order, order + plant.controls(), order + plant.measurements());
    List<StateSpace> given =
        task.starts().stream().filter(start -> start.order() <= order).toList();
    IntFunction<Contender> entrants =
        index -> {
          SplittableRandom random =
              new SplittableRandom(new SplittableRandom(task.seed()).nextLong() + index);
          StateSpace start =
              index < given.size()
                  ? draws.padded(given.get(index), order, random)
                  : draws.random(order, random);
          Merit stability =
              new Merit(parametrization, List.of(new AbscissaTerm(dynamics)), List.of());
          Merit performance =
              new Merit(
                  parametrization,
                  List.of(new PeakTerm(cache, dynamics, order)),
                  List.of(dynamics));
          return new Contender(index, stability, performance, parametrization.parameters(start));
        };
    Contender winner = new Tournament(entrants, budget, listener).run(given.size() + RANDOM_STARTS);
    StopReason reason =
        !winner.isStable()
            ? StopReason.NOT_STABILIZED
            : winner.hasConverged() ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT;
    return new Solution(winner.candidate().controller(), budget.reasonOr(reason), "", List.of());
  }
}
