package org.loopwright.engine.service;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Design.Role;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.RobustFigures;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.reduction.ControllerReduction;
import org.loopwright.engine.synthesis.robust.Guarantee;
import org.loopwright.engine.synthesis.robust.RobustAnalysis;
import org.loopwright.engine.synthesis.robust.RobustReport;

/** The stages of a request, in order, each handing what it has learnt to the next. */
final class Plan {
  /**
   * Beyond these sizes a full-order design takes too long to be made only as a start, or a bound.
   */
  static final int MOST_STATES_FOR_STARTS = 130;

  private static final int MOST_STATES_FOR_BOUND = 30;
  private static final int REDUCED_STARTS = 4;

  private final Request request;
  private final Budget budget;
  private final Job job;
  private final long began = System.nanoTime();
  private final List<Solved> lowerOrders = new ArrayList<>();
  private final Task base;
  private final WarmStart warm;

  /** The task without its limits and structure, which the full-order methods can solve. */
  private final Optional<Task> plain;

  private Optional<Solved> full = Optional.empty();
  private boolean fullTried;
  private int orders = 1;
  private int stagesBegun;

  Plan(Request request, Budget budget, Job job) {
    this.request = request;
    this.budget = budget;
    this.job = job;
    base =
        request
            .shape()
            .map(shape -> Task.refining(request.problem(), request.goals(), shape))
            .orElseGet(() -> Task.of(request.problem(), request.goals(), request.structure()))
            .withSeed(request.seed());
    warm = new WarmStart(request.previous());
    plain = plain(base);
  }

  static Optional<Task> plain(Task task) {
    return task.isPlain() && !task.problem().restsOnData()
        ? Optional.of(task)
        : task.norm().map(norm -> Task.of(task.problem().restingOnData(false), norm));
  }

  void run() {
    List<Task> tasks = tasks();
    orders = tasks.size();
    if (!request.method().isEmpty() && Methods.named(request.method()).isRobust()) {
      designRobustly(Methods.named(request.method()), tasks);
      return;
    }
    Task last = tasks.get(tasks.size() - 1);
    Solver solver = Methods.choose(fullOrderMethod().isEmpty() ? request.method() : "", last);
    require(solver, last);
    if (!fullOrderMethod().isEmpty()) {
      require(Methods.named(fullOrderMethod()), plain.orElse(base));
    }
    if (request.start().isPresent() && !Race.takesStart(solver)) {
      throw new InputException(
          "start", solver.name() + " takes none: choose an order and a method that optimizes");
    }
    if (solver.isFullOrder()) {
      Task modelled = request.problem().restsOnData() ? plain.orElseThrow() : last;
      solve(stage(Role.FULL_ORDER, modelled, solver, true), modelled, budget, true);
      return;
    }
    if (request.compares()
        || solver.needsFullOrder()
        || (last.coreOrder() > 0
            && !last.isLocal()
            && !warm.applies()
            && request.start().isEmpty()
            && hasAtMost(MOST_STATES_FOR_STARTS))) {
      designFullOrder(budget.share(solver.needsFullOrder() ? 0.8 : 0.4), request.compares());
    }
    for (int i = 0; i < tasks.size() && !budget.isCancelled() && !isCloseEnough(); i++) {
      solveOrder(tasks.get(i), solver, budget.share(1.0 / (tasks.size() - i)));
    }
  }

  /** Each design is analysed apart from its solver, and only that analysis gives its guarantee. */
  private void designRobustly(Solver solver, List<Task> tasks) {
    if (request.compares() || request.start().isPresent()) {
      throw new InputException(
          "method", solver.name() + " makes one robust design, and takes no start");
    }
    Task task = tasks.get(0);
    require(solver, task);
    Stage stage = stage(Role.ROBUST, task, solver, true);
    attempt(stage, task, budget.share(0.8), true)
        .ifPresent(
            found -> {
              RobustReport report =
                  RobustAnalysis.ofGain(
                      request.problem(), task.form().deliver(found.core()), budget);
              Solution noted = found.withNote(report.summary());
              for (String note : report.notes()) {
                noted = noted.withNote(note);
              }
              RobustFigures figures =
                  new RobustFigures(
                      report.worst().measurement().value(),
                      report.gamma(Guarantee.Coverage.CONSTANT),
                      report.gamma(Guarantee.Coverage.TIME_VARYING),
                      found.insight().robust().map(RobustFigures::lowerBound).orElse(Double.NaN));
              job.deliver(
                  Outcome.Result.of(
                      task.order(),
                      stage.design(
                          Role.ROBUST, noted.withInsight(found.insight().withRobust(figures)))));
            });
  }

  private void require(Solver solver, Task task) {
    solver
        .objection(task)
        .ifPresent(
            reason -> {
              throw new InputException(
                  request.method().equals(solver.name()) ? "method" : "order",
                  solver.name() + " does not apply: " + reason);
            });
  }

  /**
   * In a comparison, a method for full order makes that design, and leaves the others to the
   * default.
   */
  private String fullOrderMethod() {
    return request.compares()
            && !request.method().isEmpty()
            && Methods.named(request.method()).isFullOrder()
        ? request.method()
        : "";
  }

  private boolean isCloseEnough() {
    return request.tolerance().isPresent()
        && lowerOrders.stream()
            .map(solved -> withBound(solved.design()))
            .anyMatch(
                design ->
                    design.succeeded()
                        && design.aboveFullOrder() <= request.tolerance().getAsDouble());
  }

  /** Full order for goals that Riccati equations cannot meet means tuning at the plant's order. */
  private List<Task> tasks() {
    int least = base.form().fixedStates();
    int fullOrder = base.form().plant().order() + least - base.form().heldStates();
    if (request.tolerance().isPresent()) {
      if (plain.isEmpty() || base.order().isPresent() || request.problem().restsOnData()) {
        throw new InputException(
            "order",
            "the search for the lowest needs a model, a norm as the objective, and a structure with"
                + " an order");
      }
      return IntStream.rangeClosed(least, fullOrder).mapToObj(base::atOrder).toList();
    }
    if (base.order().isPresent() || (request.orders().isEmpty() && base.isPlain())) {
      return List.of(base);
    }
    return (request.orders().isEmpty() ? List.of(fullOrder) : request.orders())
        .stream().map(base::atOrder).toList();
  }

  private boolean hasAtMost(int states) {
    return base.form().plant().order() <= states;
  }

  /** Designs at full order, once. Unless it is delivered, the job stays in its present stage. */
  private void designFullOrder(Budget share, boolean delivered) {
    if (!fullTried) {
      fullTried = true;
      full =
          plain.flatMap(
              task ->
                  solve(
                      stage(
                          Role.FULL_ORDER,
                          task,
                          Methods.choose(fullOrderMethod(), task),
                          delivered),
                      warm.atFullOrder(task),
                      share,
                      delivered));
    }
  }

  /** The plain task at an order, with the full-order controller to reduce; nothing without one. */
  private Optional<Task> reducible(int order) {
    return plain
        .flatMap(task -> full.map(solved -> task.atOrder(order).withFullOrderCore(solved.core())))
        .filter(task -> task.fixedOrderObjection().isEmpty());
  }

  private void solveOrder(Task wanted, Solver solver, Budget share) {
    ControllerReduction reduction = new ControllerReduction();
    Optional<Task> reducible =
        reducible(
                wanted.order().orElseThrow()
                    - wanted.form().fixedStates()
                    + plain.map(task -> task.form().fixedStates()).orElse(0))
            .filter(unused -> wanted.structure().form() != Structure.Form.BLOCKS);
    List<Solved> rivals =
        new ArrayList<>(
            lowerOrders.subList(Math.max(0, lowerOrders.size() - 2), lowerOrders.size()));
    reducible
        .filter(unused -> request.compares() && wanted.isPlain())
        .flatMap(
            task ->
                solve(stage(Role.REDUCED, task, reduction, true), warm.toReduce(task), share, true))
        .ifPresent(rivals::add);
    Stage stage =
        stage(solver.needsFullOrder() ? Role.REDUCED : Role.OPTIMIZED, wanted, solver, true);
    Stream<StateSpace> reduced =
        reducible
            .filter(
                unused -> !solver.needsFullOrder() && !warm.applies() && request.start().isEmpty())
            .stream()
            .flatMap(task -> reduction.startsFor(task, share.share(0.3)).stream())
            .limit(REDUCED_STARTS);
    Task task =
        full.map(solved -> wanted.withFullOrderCore(solved.core()))
            .orElse(wanted)
            .withStarts(
                Stream.concat(rivals.stream().map(Solved::core), reduced).distinct().toList());
    Task placed =
        request
            .start()
            .map(start -> Placing.of(task, start, share).task())
            .orElseGet(() -> warm.atFixedOrder(task));
    Optional<Solution> near = attempt(stage, placed, share, true);
    near.filter(found -> found.stopReason() == StopReason.NOT_STABILIZED && warm.mayStartAfresh())
        .map(lost -> attempt(stage, task, share, true))
        .orElse(near)
        .ifPresent(
            found -> {
              Solution solution =
                  found.stopReason() == StopReason.NOT_STABILIZED
                      ? found.withNote(advice(stage))
                      : found;
              Solved solved =
                  Solved.bestOf(
                      stage,
                      solution,
                      stage.role == Role.OPTIMIZED && task.structure().equals(Structure.FREE)
                          ? rivals
                          : List.of());
              lowerOrders.add(solved);
              Optional<Design> bounded =
                  solution.bounded().map(tamer -> stage.design(Role.BOUNDED, tamer));
              if (hasAtMost(MOST_STATES_FOR_BOUND) && !budget.isSpent()) {
                designFullOrder(budget, false);
              }
              job.deliver(
                  new Outcome.Result(
                      stage.role,
                      task.order(),
                      solver.name(),
                      Optional.of(withBound(solved.design())),
                      bounded.map(this::withBound),
                      "",
                      solved.design().message()));
            });
  }

  /**
   * Over a set of plants, the bound is the full-order value on the first alone. On data there is
   * none.
   */
  private Design withBound(Design design) {
    return full.filter(unused -> !request.problem().restsOnData())
        .map(
            solved ->
                request.problem().members().size() == 1
                    ? solved.design().value()
                    : plain.orElseThrow().measureNominal(solved.core()).value())
        .map(bound -> design.with(design.insight().withFullOrderValue(bound)))
        .orElse(design);
  }

  /** What to try when nothing stabilized: the lowest order at which a reduced controller does. */
  private String advice(Stage stage) {
    if (request.problem().restsOnData()) {
      return "Try a lower bandwidth, or a higher order.";
    }
    if (stage.task.isLocal()
        || request.start().isPresent()
        || (warm.applies() && !warm.mayStartAfresh())) {
      return "Try another start.";
    }
    if (!stage.task.structure().equals(Structure.FREE) || request.problem().members().size() > 1) {
      return "Try a freer structure, a higher order or fewer plants.";
    }
    if (hasAtMost(MOST_STATES_FOR_STARTS)) {
      designFullOrder(budget, false);
    }
    int certain =
        full.map(solved -> solved.design().order())
            .orElse(base.form().plant().order() + base.form().fixedStates());
    int order = stage.task.order().orElseThrow() + 1;
    while (order < certain
        && !budget.isSpent()
        && !reducible(order).map(this::stabilizesWhenReduced).orElse(false)) {
      order += 1 + order / 8;
    }
    return "Order "
        + (budget.isSpent() ? certain : Math.min(order, certain))
        + " is known to stabilize the plant.";
  }

  private boolean stabilizesWhenReduced(Task task) {
    return new ControllerReduction()
        .startsFor(task, budget).stream().limit(1).anyMatch(core -> task.measure(core).stable());
  }

  private Stage stage(Role role, Task task, Solver solver, boolean delivered) {
    double done = (double) stagesBegun++ / (1 + (request.compares() ? 2 : 1) * orders);
    // A design that stands alone is charged with the stages that prepared it.
    Stage stage =
        new Stage(
            role,
            task,
            request.problem(),
            solver,
            done,
            request.compares() ? System.nanoTime() : began);
    if (delivered) {
      job.begin(stage);
    }
    return stage;
  }

  private Optional<Solved> solve(Stage stage, Task task, Budget share, boolean delivered) {
    Optional<Solved> solved =
        attempt(stage, task, share, delivered)
            .map(
                solution ->
                    new Solved(solution.core(), withBound(stage.design(stage.role, solution))));
    solved
        .filter(unused -> delivered)
        .ifPresent(result -> job.deliver(Outcome.Result.of(task.order(), result.design())));
    return solved;
  }

  /** Runs a solver. A failure ends its stage alone, since a later stage may still succeed. */
  private Optional<Solution> attempt(Stage stage, Task task, Budget share, boolean delivered) {
    NoDesignException failure;
    try {
      Optional<String> objection = stage.solver.objection(task);
      if (objection.isEmpty()
          && (!stage.solver.needsFullOrder() || task.fullOrderCore().isPresent())) {
        return Optional.of(stage.solve(task, share, stage));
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
              Optional.empty(),
              failure.place(),
              failure.reason()));
    }
    return Optional.empty();
  }
}
