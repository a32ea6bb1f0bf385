package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;

/**
 * The convex-concave method of Tran Dinh, Gumussoy, Michiels and Diehl (2011), Algorithm 1, for the
 * problems of their section V: sparse gains, the spectral and pseudospectral abscissa, and the H2
 * and H∞ norms, each as an objective or a limit. The controller closes u = K y.
 *
 * <p>Every iterate satisfies the bilinear matrix inequalities, and the bound that they prove never
 * rises. The method is local and converges linearly. It needs the model of one plant and a
 * controller that is affine in its parameters. An iteration is one semidefinite program with n(n +
 * 1)/2 variables for each goal, n being the order of the closed loop, and so costs O(n⁶).
 */
public final class ConvexConcave implements Solver {
  /** On average, with the decompositions that are tried and not taken. */
  private static final double PROGRAMS_PER_ITERATION = 1.5;

  @Override
  public String name() {
    return "convex-concave";
  }

  @Override
  public String description() {
    return "Convex inner approximations of the matrix inequalities (Tran Dinh et al.)";
  }

  @Override
  public Optional<String> objection(Task task) {
    return StaticForm.objection(task)
        .or(() -> task.goals().stream().flatMap(goal -> objection(task, goal).stream()).findFirst())
        .or(() -> structureObjection(task))
        .or(() -> sizeObjection(task));
  }

  private static Optional<String> objection(Task task, Goal goal) {
    Goal.Kind kind = goal.kind();
    if (!(kind.isNorm() || kind.isDecay() || kind.isSparsity())
        || !goal.band().equals(Goal.EVERYWHERE)) {
      return Optional.of(
          "it has no matrix inequality for the goal \"" + goal.label() + "\"; nonsmooth takes it");
    }
    if (task.problem().sampleTime() > 0 && (kind == Goal.Kind.H2 || kind.isDecay())) {
      return Optional.of("the goal \"" + goal.label() + "\" needs a continuous plant");
    }
    if (kind.isSparsity() && task.form().plant().d22().norm() > 0) {
      return Optional.of(
          "for sparsity, the plant must have no feedthrough from u to y; nonsmooth allows one");
    }
    if (kind == Goal.Kind.PSEUDOSPECTRAL_DECAY
        && InteriorPoints.plantOf(StaticForm.of(task), goal).isEmpty()) {
      return Optional.of(
          "the pseudospectral decay needs a plant with states and no delay, no loop shaping, and"
              + " integral action in every channel or none");
    }
    if (kind == Goal.Kind.H2) {
      StaticForm form = formOf(task);
      GeneralizedPlant plant = form.plantFor(goal.signal());
      if (form.basis().stream().anyMatch(unit -> feedsThrough(plant, unit))
          || plant.close(StateSpace.gain(form.offset())).d().norm() > 0) {
        return Optional.of(
            "the H2 norm is infinite, because a disturbance reaches an error directly: make the"
                + " weights strictly proper, or D11 zero");
      }
    }
    return Optional.empty();
  }

  private static Optional<String> structureObjection(Task task) {
    if (task.structure().traits().contains(Structure.Trait.STABLE) && task.coreOrder() > 0) {
      return Optional.of("it does not keep the controller stable; nonsmooth does");
    }
    return task.form().loop().order() + task.coreOrder() == 0
        ? Optional.of(StaticForm.STATELESS)
        : Optional.empty();
  }

  private static Optional<String> sizeObjection(Task task) {
    int states = task.form().plant().order() + task.coreOrder();
    double variables =
        task.layout().parameters().size()
            + Math.max(1, task.goals().stream().filter(goal -> !goal.kind().isSparsity()).count())
                * states
                * (states + 1.0)
                / 2;
    boolean pseudospectral =
        task.goals().stream().anyMatch(goal -> goal.kind() == Goal.Kind.PSEUDOSPECTRAL_DECAY);
    return Effort.objection(
        states,
        variables,
        PROGRAMS_PER_ITERATION * InnerApproximation.MOST_ITERATIONS * Effort.ofProgram(variables),
        pseudospectral ? "nonsmooth, with the plain decay rate," : "nonsmooth");
  }

  private static boolean feedsThrough(GeneralizedPlant plant, Matrix gain) {
    return plant.d12().times(gain).times(plant.d21()).norm() > 0;
  }

  /** The task's form, in which the gains that would make an H2 norm infinite are locked at zero. */
  static StaticForm formOf(Task task) {
    StaticForm free = StaticForm.of(task);
    List<GeneralizedPlant> plants =
        task.goals().stream()
            .filter(goal -> goal.kind() == Goal.Kind.H2)
            .map(goal -> free.plantFor(goal.signal()))
            .toList();
    List<Parameter> tuned = free.tunedParameters();
    Task locked = task;
    for (int i = 0; i < tuned.size(); i++) {
      Matrix unit = free.basis().get(i);
      Parameter own = tuned.get(i);
      if (own.clamp(0) == 0 && plants.stream().anyMatch(plant -> feedsThrough(plant, unit))) {
        locked =
            locked.with(new Parameter(own.name(), own.unit(), 0, own.lower(), own.upper(), true));
      }
    }
    return StaticForm.of(locked);
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    Solvability.require(task.form());
    return new ConvexConcaveRun(formOf(task), budget, listener, (point, objective) -> {}).solve();
  }
}
