package org.loopwright.engine.synthesis.bmi;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.synthesis.Task;

/**
 * A task at a fixed order as the search for a static gain (Hol 2006, sections 2.3.1 and 2.4.1).
 *
 * <p>The plant holds the controller's states, first, and has D22 = 0. The gain is the packed core
 * controller [A B; C D], and is affine in the parameters that are not locked: K = offset + Σ pᵢ
 * basisᵢ. A D22 is moved into the controller, which only an unstructured gain allows.
 */
final class StaticForm {
  /** The objection of a method that cannot do without states. */
  static final String STATELESS =
      "a static plant under a static gain has no Lyapunov matrix; nonsmooth needs none";

  private final Task task;
  private final Layout layout;
  private final GeneralizedPlant augmented;
  private final int[] tuned;
  private final Matrix offset;
  private final List<Matrix> basis;

  private StaticForm(Task task, Layout layout) {
    this.task = task;
    this.layout = layout;
    augmented = task.form().plant().withStatesOf(task.coreOrder());
    List<Parameter> all = layout.parameters();
    tuned = IntStream.range(0, all.size()).filter(i -> !all.get(i).locked()).toArray();
    double[] locked = valuesWith(new double[tuned.length]);
    offset = layout.packed(locked);
    basis = Arrays.stream(tuned).mapToObj(i -> layout.change(locked, i, 1, offset)).toList();
  }

  /** The form of a task that has no {@link #objection}. */
  static StaticForm of(Task task) {
    return new StaticForm(task, task.layout());
  }

  /** Why a task has no such form; nothing if it has. */
  static Optional<String> objection(Task task) {
    return task.fixedOrderObjection().or(() -> Optional.ofNullable(obstacle(task)));
  }

  private static @Nullable String obstacle(Task task) {
    if (task.problem().restsOnData() || task.forms().size() > 1) {
      return "it needs the model of a single plant; nonsmooth takes data and sets of plants";
    }
    if (!task.layout().isAffine()) {
      return "the controller's matrices must be affine in its parameters; nonsmooth takes any"
          + " structure";
    }
    return task.form().plant().d22().norm() > 0 && !of(task).isUnstructured()
        ? "with a structure, the plant must have no feedthrough from u to y; nonsmooth allows one"
        : null;
  }

  Task task() {
    return task;
  }

  /** The states of the core controller. */
  int order() {
    return task.coreOrder();
  }

  /** The plant of the goals' own map. */
  GeneralizedPlant plant() {
    return withoutFeedthrough(augmented);
  }

  /** The plant of any map, with the same controls and measurements. */
  GeneralizedPlant plantFor(Goal.Signal signal) {
    return withoutFeedthrough(task.form().plantFor(signal).withStatesOf(order()));
  }

  /** The plant with D22 = 0. */
  static GeneralizedPlant withoutFeedthrough(GeneralizedPlant plant) {
    Matrix d = Matrix.blocks(plant.d11(), plant.d12(), plant.d21(), plant.d22().times(0));
    return plant.with(plant.system().withFeedthrough(d));
  }

  /** The gain with every tuned parameter at zero. */
  Matrix offset() {
    return offset;
  }

  /** The change of the gain for a unit of each tuned parameter. */
  List<Matrix> basis() {
    return basis;
  }

  /** The tuned parameters with their starts and bounds, in the order of the basis. */
  List<Parameter> tunedParameters() {
    return Arrays.stream(tuned).mapToObj(layout.parameters()::get).toList();
  }

  /** Whether every entry of the gain is tuned, without bounds. */
  boolean isUnstructured() {
    return basis.size() == offset.rows() * offset.columns()
        && !mustBeStable()
        && tunedParameters().stream()
            .allMatch(p -> Double.isInfinite(p.lower()) && Double.isInfinite(p.upper()));
  }

  /** Whether the controller's own dynamics must be stable. */
  boolean mustBeStable() {
    return order() > 0 && task.structure().traits().contains(Structure.Trait.STABLE);
  }

  /** The controller's A. */
  Matrix dynamics(Matrix gain) {
    return gain.block(0, order(), 0, order());
  }

  /** Whether a gain of the structure meets that demand. */
  boolean allows(Matrix gain) {
    return !mustBeStable() || Poles.areStable(coreOf(gain));
  }

  /** The same task with every entry of the gain tuned. */
  StaticForm unstructured() {
    return new StaticForm(task, Layout.of(Structure.FREE, layout.size()));
  }

  /** The gain for values of the tuned parameters. */
  Matrix gain(double[] parameters) {
    return layout.packed(valuesWith(parameters));
  }

  /**
   * The gain as an expression in new variables of a problem, which is given the parameters' bounds.
   */
  Affine gainVariable(Lmi lmi) {
    if (isUnstructured()) {
      return lmi.matrix(offset.rows(), offset.columns());
    }
    Affine gain = Affine.of(offset);
    List<Parameter> parameters = tunedParameters();
    for (int i = 0; i < tuned.length; i++) {
      Affine value = lmi.scalar();
      gain = gain.plus(value.scaling(basis.get(i)));
      if (Double.isFinite(parameters.get(i).lower())) {
        lmi.require(value.shifted(-parameters.get(i).lower()).positiveSemidefinite());
      }
      if (Double.isFinite(parameters.get(i).upper())) {
        lmi.require(value.shifted(-parameters.get(i).upper()).negativeSemidefinite());
      }
    }
    return gain;
  }

  /** The tuned parameters whose gain is nearest to a given one. */
  double[] parametersOf(Matrix gain) {
    Matrix varying = gain.minus(offset);
    // Each parameter of an affine layout has entries of its own, so the basis is orthogonal.
    return basis.stream().mapToDouble(unit -> unit.dot(varying) / unit.dot(unit)).toArray();
  }

  /** The nearest gain within the structure and its bounds. */
  Matrix nearest(Matrix gain) {
    double[] values = parametersOf(gain);
    List<Parameter> bounds = tunedParameters();
    Arrays.setAll(values, i -> bounds.get(i).clamp(values[i]));
    return gain(values);
  }

  /** Every parameter of a structure at a gain, for the user; none for a free controller. */
  List<Parameter> namedParameters(Matrix gain) {
    double[] values = valuesWith(parametersOf(gain));
    List<Parameter> all = layout.parameters();
    return task.structure().form() == Structure.Form.FREE
        ? List.of()
        : IntStream.range(0, values.length)
            .mapToObj(i -> all.get(i).withValue(all.get(i).clamp(values[i])))
            .toList();
  }

  private double[] valuesWith(double[] parameters) {
    return GainMap.withLocked(layout.parameters(), parameters);
  }

  /** The core controller that acts on the task's plant as a gain does on this one. */
  StateSpace coreOf(Matrix gain) {
    return StateSpace.unpacked(gain.times(augmented.d22()).shifted(1).solve(gain), order());
  }

  /**
   * The gain of a core controller of this order or a lower one, or the nearest that the structure
   * allows; nothing if it has no such form. Missing states are added as idle stable ones.
   */
  Optional<Matrix> gainOf(StateSpace core) {
    int missing = order() - core.order();
    if (missing < 0) {
      return Optional.empty();
    }
    double rate = FrequencyGrid.Band.of(Poles.of(task.form().plant().system())).middle();
    StateSpace padded =
        core.plus(
            new StateSpace(
                Matrix.diagonal(
                    IntStream.range(0, missing).mapToDouble(i -> -rate * (i + 1)).toArray()),
                Matrix.zeros(missing, core.inputs()),
                Matrix.zeros(core.outputs(), missing),
                core.d().times(0)));
    List<Parameter> all = layout.parameters();
    return layout
        .fit(padded)
        .map(
            values ->
                gain(Arrays.stream(tuned).mapToDouble(i -> all.get(i).clamp(values[i])).toArray()))
        .map(packed -> packed.times(augmented.d22()).negated().shifted(1).solve(packed));
  }

  /** The closed loop from w to z. */
  StateSpace close(Matrix gain) {
    return plant().close(StateSpace.gain(gain));
  }
}
