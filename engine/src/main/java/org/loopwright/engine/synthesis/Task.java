package org.loopwright.engine.synthesis;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.MeasuredLoop;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.problem.Structure;

/** What a solver is asked for, and what is already known that may help it. Immutable. */
public final class Task {
  private final Problem problem;
  private final List<Goal> goals;
  private Structure structure;
  private final List<StandardForm> forms;
  private OptionalInt order = OptionalInt.empty();
  private long seed;
  private List<StateSpace> starts = List.of();
  private Optional<StateSpace> fullOrderCore = Optional.empty();
  private Optional<Layout> shaped = Optional.empty();
  private boolean local;
  private double guess = Double.NaN;
  private String variant = "";

  private Task(Problem problem, List<Goal> goals, Structure structure, List<StandardForm> forms) {
    this.problem = problem;
    this.goals = List.copyOf(goals);
    this.structure = structure;
    this.forms = forms;
  }

  /** The full-order task. */
  public static Task of(Problem problem, Objective objective) {
    return of(problem, List.of(objective.goal()), Structure.FREE);
  }

  /** The task at full order, or at the order that the structure fixes. */
  public static Task of(Problem problem, List<Goal> goals, Structure structure) {
    if (goals.isEmpty()) {
      throw new InputException("goals", "there must be at least one");
    }
    if (problem.restsOnData()) {
      DataVerifier.requireMeasurable(goals);
    }
    double nyquist = Math.PI / problem.sampleTime();
    if (goals.stream().anyMatch(goal -> goal.band().low() >= nyquist)) {
      throw new InputException(
          "goals", "a band lies above the Nyquist frequency, " + (float) nyquist + " rad/s");
    }
    boolean weighted = goals.stream().anyMatch(Goal::usesWeights);
    Task task =
        new Task(
            problem,
            goals,
            structure,
            problem.members().stream()
                .map(member -> StandardForm.of(weighted ? member : member.unweighted()))
                .map(form -> structure.integrates() ? form.withIntegrators() : form)
                .toList());
    structure
        .order(problem.loopPlant().rational().inputs())
        .ifPresent(
            states ->
                task.order =
                    OptionalInt.of(
                        states
                            + task.form().fixedStates()
                            - (structure.integrates() ? task.form().heldStates() : 0)));
    return task;
  }

  /** The task of improving a hand-tuned controller from where it stands. */
  public static Task refining(Problem problem, List<Goal> goals, Shape shape) {
    Task task = of(problem, goals, Structure.of(Structure.Form.STATE_SPACE)).nearStarts();
    Layout layout = shape.layoutFor(task.form());
    task.shaped = Optional.of(layout);
    task.order = OptionalInt.of(layout.size().order() + task.form().fixedStates());
    return task;
  }

  private Task changed(Consumer<Task> change) {
    Task copy = new Task(problem, goals, structure, forms);
    copy.order = order;
    copy.seed = seed;
    copy.shaped = shaped;
    copy.local = local;
    copy.guess = guess;
    copy.variant = variant;
    copy.starts = starts;
    copy.fullOrderCore = fullOrderCore;
    change.accept(copy);
    return copy;
  }

  /**
   * The task at an order that counts every state of the controller, unless the structure fixes it.
   */
  public Task atOrder(int states) {
    return structure.form().hasOrder()
        ? changed(copy -> copy.order = OptionalInt.of(states))
        : this;
  }

  /** The task with one parameter of its structure set, bounded or locked. */
  public Task with(Parameter setting) {
    return changed(copy -> copy.structure = structure.with(setting));
  }

  public Task withSeed(long chosen) {
    return changed(copy -> copy.seed = chosen);
  }

  /** Adds core controllers to start from, of this order or a lower one. */
  public Task withStarts(List<StateSpace> cores) {
    return changed(copy -> copy.starts = List.copyOf(cores));
  }

  /** The same goals and structure on the plants' models, whatever they rest on here. */
  public Task onModels() {
    Task modelled = of(problem.restingOnData(false), goals, structure);
    modelled.order = order;
    modelled.shaped = shaped;
    return modelled;
  }

  /** The same task for other plants under the same weights. */
  public Task on(Problem other) {
    Task moved = of(other, goals, structure);
    moved.order = order;
    moved.seed = seed;
    moved.shaped = shaped;
    moved.starts = starts;
    moved.local = local;
    return moved;
  }

  /** Why no robust method applies; nothing if one may. */
  public Optional<String> uncertaintyObjection() {
    return !problem.isUncertain()
        ? Optional.of("the plant has no uncertainty; give a parameter a range, as in k = 1..2")
        : problem.members().size() > 1 || problem.restsOnData()
            ? Optional.of("it needs the model of a single plant")
            : Optional.empty();
  }

  /** The task of searching from the starts and the parameters' values alone, if there are any. */
  public Task nearStarts() {
    return changed(copy -> copy.local = true);
  }

  /** Tells a search over γ where to begin. */
  public Task withGuess(double gamma) {
    return changed(copy -> copy.guess = gamma);
  }

  /** Names the variant that won on a problem close by. A method may then skip the others. */
  public Task withLikelyVariant(String name) {
    return changed(copy -> copy.variant = name);
  }

  /** That variant, or empty. */
  public String likelyVariant() {
    return variant;
  }

  /** Whether random starts are unwanted. */
  public boolean isLocal() {
    return local;
  }

  /** A value near the optimum, or NaN. */
  public double guess() {
    return guess;
  }

  public Task withFullOrderCore(StateSpace core) {
    return changed(copy -> copy.fullOrderCore = Optional.of(core));
  }

  public Problem problem() {
    return problem;
  }

  public List<Goal> goals() {
    return goals;
  }

  public Structure structure() {
    return structure;
  }

  /** The standard form of each plant. */
  public List<StandardForm> forms() {
    return forms;
  }

  /** The standard form of the first plant. */
  public StandardForm form() {
    return forms.get(0);
  }

  /** The norm of the problem's whole map, if that is the only objective. */
  public Optional<Objective> norm() {
    return Objective.among(goals).filter(objective -> objective != Objective.ABSCISSA);
  }

  /** Whether there is no structure and no goal but a {@link #norm()}. */
  public boolean isPlain() {
    return norm().isPresent() && goals.size() == 1 && structure.equals(Structure.FREE);
  }

  /** The order of the delivered controller; nothing for full order. */
  public OptionalInt order() {
    return order;
  }

  /** The order of the core controller, for a task at a fixed order. */
  public int coreOrder() {
    return order.orElseThrow() - form().fixedStates();
  }

  public long seed() {
    return seed;
  }

  public List<StateSpace> starts() {
    return starts;
  }

  public Optional<StateSpace> fullOrderCore() {
    return fullOrderCore;
  }

  /**
   * The structure at this order.
   *
   * @throws InputException if it does not suit the plant
   */
  public Layout layout() {
    if (shaped.isPresent()) {
      return shaped.get();
    }
    GeneralizedPlant plant = form().plant();
    return Layout.of(
        structure,
        new Layout.Size(
            coreOrder(),
            plant.controls(),
            plant.measurements() - form().heldStates(),
            form().heldStates()));
  }

  /** Why no method for a fixed order applies; nothing if one may. */
  public Optional<String> fixedOrderObjection() {
    int least = form().fixedStates();
    if (order.isEmpty()) {
      return Optional.of("it needs a fixed order");
    }
    if (form().heldStates() > 0 && !structure.form().hasOrder() && !structure.integrates()) {
      return Optional.of(
          "W1 asks for integral action, which the structure lacks: use a PI or PID, or set the"
              + " integral action to 0");
    }
    return coreOrder() >= 0
        ? Optional.empty()
        : Optional.of(
            "the order must be at least "
                + least
                + ", to hold "
                + (form().heldStates() > 0 ? "the integral action" : "the shaping weights"));
  }

  /** Why no method that knows only a norm applies; nothing if one may. */
  public Optional<String> plainObjection() {
    return isPlain()
        ? Optional.empty()
        : Optional.of("it takes one norm as its objective, with no limit and no structure");
  }

  /** Why no method for full order applies; nothing if one may. */
  public Optional<String> fullOrderObjection() {
    return order.isPresent() ? Optional.of("it designs at full order only") : plainObjection();
  }

  /** Delivers a core controller and has the verifier measure it on every plant. */
  public Measurement measure(StateSpace core) {
    return Verifier.measure(problem, form().deliver(core), goals);
  }

  /** Whether the verifier finds every loop stable, which is quicker than measuring it. */
  public boolean isStabilizedBy(StateSpace core) {
    StateSpace controller = form().deliver(core);
    return problem.members().stream()
        .allMatch(
            member ->
                member.restsOnData()
                    ? new MeasuredLoop(member.loopPlant().measured().orElseThrow(), controller)
                        .isStable()
                    : FeedbackLoop.of(member.loopPlant(), controller).isStable());
  }

  /** Measures a core controller on the first plant alone. */
  public Measurement measureNominal(StateSpace core) {
    return Verifier.measure(problem.members().get(0), form().deliver(core), goals);
  }
}
