package org.loopwright.engine.service;

import java.util.List;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.bmi.Optimality;

/** Puts the optimality tests to finished designs. */
public final class Verdicts {
  private Verdicts() {}

  /**
   * The controllers among which a design is judged: those of a structure if it was tuned in that
   * structure, or else all of its order.
   */
  public static Structure rivalsOf(Design design, Structure structure) {
    boolean tuned = design.role() == Design.Role.OPTIMIZED || design.role() == Design.Role.BOUNDED;
    return tuned && design.variant().equals(structure.summary()) ? structure : Structure.FREE;
  }

  /** Tests a design on a problem. Whatever keeps the tests from running leaves it undecided. */
  public static Optimality of(
      Problem problem, List<Goal> goals, Structure structure, Design design, Budget budget) {
    try {
      Structure rivals = rivalsOf(design, structure);
      StandardForm form = Task.of(problem, goals, rivals).form();
      // The tests read the integrators off the first states, where a hand-tuned design need not
      // have them.
      StateSpace controller =
          form.fixedStates() == 0
              ? design.controller()
              : form.deliver(Cores.of(design.controller(), form));
      return Optimality.of(problem, goals, rivals, controller, budget);
    } catch (InputException unfit) {
      return new Optimality(
          Optimality.Verdict.UNDECIDED, "The design cannot be tested: " + unfit.reason() + ".");
    } catch (NumericalException | NoDesignException failure) {
      return new Optimality(
          Optimality.Verdict.UNDECIDED, "The tests could not be run: " + failure.getMessage());
    }
  }
}
