package org.loopwright.engine.service;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Start;

/** What a job should do. Immutable; each {@code with} method returns a changed copy. */
public final class Request {
  private final Problem problem;
  private final List<Integer> orders;
  private final boolean compares;
  private String method = "";
  private List<Goal> goals = List.of(Objective.HINF.goal());
  private Structure structure = Structure.FREE;
  private Optional<Shape> shape = Optional.empty();
  private Optional<List<Design>> previous = Optional.empty();
  private Optional<Start> start = Optional.empty();
  private OptionalDouble tolerance = OptionalDouble.empty();
  private long seed;
  private int threads = Runtime.getRuntime().availableProcessors();
  private double timeLimit = Double.POSITIVE_INFINITY;

  private Request(Problem problem, List<Integer> orders, boolean compares) {
    this.problem = problem;
    this.orders = orders;
    this.compares = compares;
  }

  /** One design at full order. */
  public static Request fullOrder(Problem problem) {
    return new Request(problem, List.of(), false);
  }

  /** One design at an order that counts every state of the controller. */
  public static Request fixedOrder(Problem problem, int order) {
    return new Request(problem, range(order, order), false);
  }

  /**
   * The full-order design, then a reduced and an optimized one at each order, from the one below.
   */
  public static Request comparison(Problem problem, int lowest, int highest) {
    return new Request(problem, range(lowest, highest), true);
  }

  /**
   * A comparison from the lowest order upwards, which ends at the first optimized design that lies
   * within a share of the full-order value.
   */
  public static Request lowestOrderWithin(Problem problem, double share) {
    if (!(share >= 0)) {
      throw new InputException("tolerance", "it must not be negative");
    }
    return new Request(problem, List.of(), true)
        .changed(copy -> copy.tolerance = OptionalDouble.of(share));
  }

  /**
   * One design that improves a hand-tuned controller from where it stands, in place of any
   * structure. {@link Shape#tunedTo} takes its parameters.
   */
  public static Request refining(Problem problem, Shape shape) {
    return new Request(problem, List.of(), false).changed(copy -> copy.shape = Optional.of(shape));
  }

  /**
   * Starts from designs for a problem close by, and from the parameters' values. Random starts are
   * tried only if earlier designs are given and lead to no stable loop. This is quicker than a full
   * search, and stays in their valley.
   */
  public Request near(List<Design> designs) {
    return changed(copy -> copy.previous = Optional.of(List.copyOf(designs)));
  }

  /**
   * Searches from one controller and no other. One of a higher order is reduced first, and one
   * without the structure is fitted to it.
   */
  public Request startingFrom(Start chosen) {
    return changed(copy -> copy.start = Optional.of(chosen));
  }

  private static List<Integer> range(int lowest, int highest) {
    if (lowest < 0 || highest < lowest || highest > Project.Settings.MOST_ORDER) {
      throw new InputException(
          "order", "orders must rise, and lie between 0 and " + Project.Settings.MOST_ORDER);
    }
    return IntStream.rangeClosed(lowest, highest).boxed().toList();
  }

  private Request changed(Consumer<Request> change) {
    Request copy = new Request(problem, orders, compares);
    copy.method = method;
    copy.goals = goals;
    copy.structure = structure;
    copy.seed = seed;
    copy.shape = shape;
    copy.previous = previous;
    copy.start = start;
    copy.tolerance = tolerance;
    copy.threads = threads;
    copy.timeLimit = timeLimit;
    change.accept(copy);
    return copy;
  }

  /** Chooses the method by its name in {@link Methods}; empty means the default. */
  public Request withMethod(String name) {
    return changed(copy -> copy.method = name.isEmpty() ? name : Methods.named(name).name());
  }

  /** Replaces the objectives, and keeps the limits. */
  public Request withObjective(Objective chosen) {
    return withGoals(
        Stream.concat(Stream.of(chosen.goal()), goals.stream().filter(goal -> !goal.isObjective()))
            .toList());
  }

  public Request withGoals(List<Goal> chosen) {
    return changed(copy -> copy.goals = List.copyOf(chosen));
  }

  /** A static gain or a series of blocks has its own order, which overrules the one asked for. */
  public Request withStructure(Structure chosen) {
    return changed(copy -> copy.structure = chosen);
  }

  public Request withSeed(long chosen) {
    return changed(copy -> copy.seed = chosen);
  }

  public Request withThreads(int count) {
    if (count < 1 || count > 1024) {
      throw new InputException("threads", "there must be between 1 and 1024");
    }
    return changed(copy -> copy.threads = count);
  }

  /** Limits the whole job. When the time is up, the best designs so far are delivered. */
  public Request withTimeLimit(double seconds) {
    if (!(seconds > 0)) {
      throw new InputException("time limit", "it must be a positive number of seconds");
    }
    return changed(copy -> copy.timeLimit = seconds);
  }

  /** Takes a project's method, goals, structure, seed and time limit. */
  public Request with(Project.Settings settings) {
    return withMethod(settings.method())
        .withGoals(settings.goals())
        .withStructure(settings.structure())
        .withSeed(settings.seed())
        .withTimeLimit(settings.timeLimit());
  }

  Problem problem() {
    return problem;
  }

  List<Integer> orders() {
    return orders;
  }

  boolean compares() {
    return compares;
  }

  String method() {
    return method;
  }

  List<Goal> goals() {
    return goals;
  }

  Structure structure() {
    return structure;
  }

  Optional<Shape> shape() {
    return shape;
  }

  Optional<List<Design>> previous() {
    return previous;
  }

  Optional<Start> start() {
    return start;
  }

  double timeLimit() {
    return timeLimit;
  }

  OptionalDouble tolerance() {
    return tolerance;
  }

  long seed() {
    return seed;
  }

  Budget startBudget() {
    return new Budget(timeLimit, threads);
  }
}
