package org.loopwright.engine.service;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.nonsmooth.NonsmoothSynthesis;

/**
 * The start of a race for which none was given. It should favour no method and leave all of them
 * work to do: the reduced full-order controller if that is acceptable, or else the first acceptable
 * controller that a seeded search meets, before it optimizes.
 */
final class CommonStart {
  private CommonStart() {}

  /**
   * Finds it.
   *
   * @param plain the task for a full-order design, if there is one
   */
  static Placing of(Task task, Optional<Task> plain, Budget budget) {
    return plain
        .filter(
            unused ->
                task.isPlain()
                    && task.coreOrder() > 0
                    && task.form().plant().order() <= Plan.MOST_STATES_FOR_STARTS)
        .flatMap(full -> reduced(task, full, budget.share(0.5)))
        .map(core -> Placing.atCore(task, core, "the reduced full-order controller"))
        .orElseGet(() -> firstAcceptable(task, budget));
  }

  private static Optional<StateSpace> reduced(Task task, Task full, Budget budget) {
    try {
      StateSpace core = Methods.choose("", full).solve(full, budget, Solver.Listener.NONE).core();
      return Placing.reduced(task, core, budget)
          .filter(
              reduced ->
                  reduced.order() <= task.coreOrder() && task.measure(reduced).isAcceptable());
    } catch (NoDesignException | NumericalException none) {
      return Optional.empty();
    }
  }

  private static Placing firstAcceptable(Task task, Budget budget) {
    Budget search = budget.branch();
    AtomicReference<@Nullable Iterate> first = new AtomicReference<>();
    Solution last =
        new NonsmoothSynthesis()
            .solve(
                task,
                search,
                iterate -> {
                  if (first.get() == null
                      && iterate.violation() == 0
                      && task.measure(iterate.core().get()).isAcceptable()) {
                    first.set(iterate);
                  }
                  if (first.get() != null) {
                    search.cancel();
                  }
                });
    Iterate found = first.get();
    String name =
        found == null
            ? "the nearest that a search came to an acceptable controller"
            : task.goals().stream().allMatch(Goal::isObjective)
                ? "the first stabilizing controller found"
                : "the first controller found within the limits";
    return task.structure().form() == Structure.Form.FREE
        ? Placing.atCore(task, found == null ? last.core() : found.core().get(), name)
        : Placing.atValues(
            task,
            (found == null ? last.insight().parameters() : found.parameters().get())
                .stream().mapToDouble(Parameter::value).toArray(),
            name);
  }
}
