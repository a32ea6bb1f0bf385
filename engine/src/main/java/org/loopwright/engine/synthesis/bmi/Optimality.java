package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.Verifier;

/**
 * Whether a design is a local optimum of an H∞ norm, by the first- and second-order conditions for
 * nonlinear semidefinite programs (Hol 2006, sections 7.3 and 8.2).
 *
 * <p>They are applied to the norm's inequality at each peak frequency, which is the bounded real
 * inequality with the Lyapunov matrix eliminated. That matrix is not unique at an optimum, so with
 * it the sufficient condition would hardly ever hold. "Not optimal" means that the verifier has
 * measured a controller nearby whose γ is lower by more than 0.1 %. "Local optimum" means that γ is
 * within 0.1 % of a point that meets the sufficient conditions numerically, or of a bound for all
 * controllers. The tests cost up to a few thousand norms and small semidefinite programs, and
 * usually a few dozen.
 *
 * @param reason one or two sentences, with the figures
 */
public record Optimality(Verdict verdict, String reason) {
  private static final int MOST_STATES = 150;
  private static final int MOST_PARAMETERS = 200;

  /** The outcome of the tests. */
  public enum Verdict {
    LOCAL_OPTIMUM("local optimum"),
    NOT_OPTIMAL("not optimal"),
    UNDECIDED("undecided");

    private final String label;

    Verdict(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  /**
   * Tests a delivered controller among those of its order and structure, whatever method found it.
   */
  public static Optimality of(
      Problem problem,
      List<Goal> goals,
      Structure structure,
      StateSpace controller,
      Budget budget) {
    if (problem.restsOnData()) {
      return undecided("The tests need a model, and this design rests on measured data.");
    }
    if (problem.members().size() > 1) {
      return undecided(
          "The tests cover a single plant, and this design is for a set of "
              + problem.members().size()
              + ".");
    }
    if (!CurvedLineSearch.isOneNorm(goals)) {
      return undecided("The tests cover one H∞ norm as the only goal, with no band and no limit.");
    }
    if (!problem.isFittedBy(controller)) {
      return undecided(
          "The controller does not have the inputs, outputs and sample time of the plant.");
    }
    try {
      return of(Task.of(problem, goals, structure).atOrder(controller.order()), controller, budget);
    } catch (InputException | NumericalException unsuitable) {
      return undecided("The tests cannot be set up: " + unsuitable.getMessage() + ".");
    }
  }

  private static Optimality of(Task task, StateSpace controller, Budget budget) {
    Optional<StateSpace> core =
        task.fixedOrderObjection().isPresent() ? Optional.empty() : task.form().coreOf(controller);
    if (core.isEmpty()) {
      return foreign();
    }
    int states = task.form().plant().order() + task.coreOrder();
    long parameters =
        task.layout().parameters().stream().filter(parameter -> !parameter.locked()).count();
    if (states > MOST_STATES || parameters > MOST_PARAMETERS) {
      return undecided(
          "The loop has "
              + states
              + " states and "
              + parameters
              + " parameters; the tests take up to "
              + MOST_STATES
              + " and "
              + MOST_PARAMETERS
              + ".");
    }
    Measurement measured = Verifier.measure(task.problem(), controller, task.goals());
    if (!measured.isAcceptable()) {
      return undecided(
          "The loop is unstable or its norm is infinite, so there is nothing to test.");
    }
    if (measured.value() == 0) {
      return new Optimality(Verdict.LOCAL_OPTIMUM, "γ is exactly 0, and no norm is lower.");
    }
    if (task.structure().traits().contains(Structure.Trait.STABLE)
        && !Poles.areStable(core.get())) {
      return foreign();
    }
    return ParameterFit.of(
            task, task.structure().equals(Structure.FREE) ? core.get().balanced() : core.get())
        .map(values -> new Examination(task, measured.value(), budget).run(values))
        .orElseGet(Optimality::foreign);
  }

  private static Optimality foreign() {
    return undecided(
        "The controller does not have the problem's structure, or lies outside its bounds.");
  }

  private static Optimality undecided(String reason) {
    return new Optimality(Verdict.UNDECIDED, reason);
  }
}
