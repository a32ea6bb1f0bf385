package org.loopwright.engine.service;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Design.Role;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.reduction.ControllerReduction;

/** The stages of a request, in order, each handing what it has learnt to the next. */
final class Plan {
  /** Beyond this size a full-order design takes too long to be made only as a starting point. */
  private static final int MOST_STATES_FOR_STARTS = 130;

  private static final int REDUCED_STARTS = 4;

  private record Solved(StateSpace core, Design design) {}

  private final Request request;
  private final Budget budget;
  private final Job job;
  private final List<Solved> lowerOrders = new ArrayList<>();
  private int stagesBegun;

  Plan(Request request, Budget budget, Job job) {
    this.request = request;
    this.budget = budget;
    this.job = job;
  }

  void run() {
    Task base = Task.of(request.problem(), request.objective()).withSeed(request.seed());
    if (request.orders().isEmpty()) {
      solve(stage(Role.FULL_ORDER, base, applicable(base)), base, budget, true);
      return;
    }
    Task highest = base.atOrder(request.orders().get(request.orders().size() - 1));
    Solver solver = applicable(highest);
    Task known = base;
    if (request.compares()
        || solver.needsFullOrder()
        || (highest.coreOrder() > 0 && base.form().plant().order() <= MOST_STATES_FOR_STARTS)) {
      Optional<Solved> full =
          solve(
              stage(Role.FULL_ORDER, base, Methods.choose("", base)),
              base,
              budget.share(solver.needsFullOrder() ? 0.8 : 0.4),
              request.compares());
      known =
          full.filter(solved -> solved.design.succeeded())
              .map(solved -> base.withFullOrderCore(solved.core))
              .orElse(base);
    }
    for (int i = 0; i < request.orders().size() && !budget.isCancelled(); i++) {
      solveOrder(
          known.atOrder(request.orders().get(i)),
          solver,
          budget.share(1.0 / (request.orders().size() - i)));
    }
  }

  private Solver applicable(Task task) {
    Solver solver = Methods.choose(request.method(), task);
    solver
        .objection(task)
        .ifPresent(
            reason -> {
              throw new InputException(
                  request.method().isEmpty() ? "order" : "method",
                  solver.name() + " does not apply: " + reason);
            });
    return solver;
  }

  private void solveOrder(Task task, Solver solver, Budget share) {
    ControllerReduction reduction = new ControllerReduction();
    boolean reducible = task.fullOrderCore().isPresent() && reduction.objection(task).isEmpty();
    List<Solved> rivals =
        new ArrayList<>(
            lowerOrders.subList(Math.max(0, lowerOrders.size() - 2), lowerOrders.size()));
    if (request.compares() && reducible) {
      solve(stage(Role.REDUCED, task, reduction), task, share, true).ifPresent(rivals::add);
    }
    Stage stage = stage(solver.needsFullOrder() ? Role.REDUCED : Role.OPTIMIZED, task, solver);
    Stream<StateSpace> reduced =
        reducible && !solver.needsFullOrder()
            ? reduction.startsFor(task, share.share(0.3)).stream().limit(REDUCED_STARTS)
            : Stream.empty();
    Task started =
        task.withStarts(
            Stream.concat(rivals.stream().map(Solved::core), reduced).distinct().toList());
    attempt(stage, started, share, true)
        .ifPresent(
            solution -> {
              Solved solved = new Solved(solution.core(), stage.design(solution));
              for (Solved rival : stage.role == Role.OPTIMIZED ? rivals : List.<Solved>of()) {
                // The solver and the verifier may differ in the last digits, and the verifier
                // decides.
                if (rival.design.value() < solved.design.value()) {
                  StateSpace padded = padded(rival.core, task.coreOrder());
                  solved =
                      new Solved(
                          padded,
                          stage.design(
                              new Solution(
                                  padded,
                                  solution.stopReason(),
                                  solution.variant(),
                                  solution.notes()),
                              rival.design.measurement()));
                }
              }
              lowerOrders.add(solved);
              job.deliver(Outcome.Result.of(task.order(), solved.design));
            });
  }

  /** The same controller with idle stable states added. */
  private static StateSpace padded(StateSpace core, int order) {
    int extra = order - core.order();
    double rate = FrequencyGrid.Band.of(Poles.of(core)).middle();
    return core.plus(
        new StateSpace(
            Matrix.identity(extra).times(-rate),
            Matrix.zeros(extra, core.inputs()),
            Matrix.zeros(core.outputs(), extra),
            core.d().times(0)));
  }

  private Stage stage(Role role, Task task, Solver solver) {
    Stage stage =
        new Stage(
            role,
            task,
            solver,
            (double) stagesBegun++ / (1 + (request.compares() ? 2 : 1) * request.orders().size()));
    job.begin(stage, request.compares() || role != Role.FULL_ORDER || request.orders().isEmpty());
    return stage;
  }

  private Optional<Solved> solve(Stage stage, Task task, Budget share, boolean delivered) {
    Optional<Solved> solved =
        attempt(stage, task, share, delivered)
            .map(solution -> new Solved(solution.core(), stage.design(solution)));
    solved
        .filter(unused -> delivered)
        .ifPresent(result -> job.deliver(Outcome.Result.of(task.order(), result.design)));
    return solved;
  }

  /** Runs a solver. A failure ends its stage alone, since a later stage may still succeed. */
  private Optional<Solution> attempt(Stage stage, Task task, Budget share, boolean delivered) {
    NoDesignException failure;
    try {
      Optional<String> objection = stage.solver.objection(task);
      if (objection.isEmpty()
          && (!stage.solver.needsFullOrder() || task.fullOrderCore().isPresent())) {
        return Optional.of(stage.solver.solve(task, share, stage));
      }
      Solvability.require(task.form());
      failure =
          new NoDesignException("", objection.orElse("there is no full-order design to reduce"));
    } catch (NoDesignException refused) {
      failure = refused;
    } catch (NumericalException breakdown) {
      failure = new NoDesignException("", "the computation broke down: " + breakdown.getMessage());
    }
    if (delivered && !budget.isCancelled()) {
      job.deliver(
          new Outcome.Result(
              stage.role,
              task.order(),
              stage.solver.name(),
              Optional.empty(),
              failure.place(),
              failure.reason()));
    }
    return Optional.empty();
  }
}
