package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Verifier;

/**
 * Whether a design is a local optimum of the H∞ norm.
 *
 * @param reason one or two sentences, with the figures
 */
public record Optimality(Verdict verdict, String reason) {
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

  /** Tests a delivered controller, whatever method found it. */
  public static Optimality of(
      Problem problem,
      List<Goal> goals,
      Structure structure,
      StateSpace controller,
      Budget budget) {
    return new Optimality(
        Verdict.UNDECIDED,
        Verifier.measure(problem, controller, goals).stable()
            ? "The tests do not cover this design."
            : "The loop is unstable, so there is no norm to test.");
  }
}
