package org.loopwright.engine.synthesis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.Staircase;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.problem.WeightedProblem;

/**
 * Refuses problems that no controller of any order can stabilize, and says why in physical terms.
 */
public final class Solvability {
  /** For explaining a failure: a mode this weakly coupled is out of reach in floating point. */
  private static final double WEAK = 1e-7;

  private Solvability() {}

  /**
   * Throws {@link NoDesignException} if a mode that is not stable is hidden from the controller.
   */
  public static void require(StandardForm form) {
    check(form, Staircase.TOLERANCE, "cannot");
  }

  /** The likeliest reason why a synthesis that should have worked did not. */
  public static NoDesignException explainFailure(StandardForm form) {
    try {
      check(form, WEAK, "can hardly");
      return new NoDesignException(
          "",
          "no stabilizing controller was found, because the problem is too ill-conditioned: bring"
              + " the weights' gains and corner frequencies closer together");
    } catch (NoDesignException weakMode) {
      return weakMode;
    }
  }

  private static void check(StandardForm form, double tolerance, String verb) {
    Problem problem = form.problem();
    boolean weighted = problem instanceof WeightedProblem;
    StateSpace plant = Bilinear.toContinuous(problem.loopPlant().finitePart());
    refuse(form, plant, tolerance, weighted ? "plant" : "B2", verb + " be reached by the control");
    refuse(
        form,
        plant.transposed(),
        tolerance,
        weighted ? "plant" : "C2",
        verb + " be seen in the measurement");
    if (weighted) {
      String cause =
          " be stabilized: the plant has a zero there, or fewer inputs than the weight has such"
              + " modes. Remove the weight's integral action";
      refuse(form, form.plant().p22(), tolerance, "weights.W1", "of the weight " + verb + cause);
      refuse(
          form,
          form.plant().p22().transposed(),
          tolerance,
          "weights.W1",
          "of the weight " + verb + cause);
    }
  }

  private static void refuse(
      StandardForm form, StateSpace system, double tolerance, String place, String fault) {
    Staircase.unreachablePersistentModes(system, tolerance).stream()
        .max(Comparator.comparingDouble(Complex::re))
        .ifPresent(
            mode -> {
              double sampleTime = form.problem().sampleTime();
              Complex rate = Poles.rate(Bilinear.toSampled(mode, sampleTime), sampleTime);
              String frequency =
                  new BigDecimal(Math.min(rate.abs(), Double.MAX_VALUE))
                      .round(new MathContext(4))
                      .stripTrailingZeros()
                      .toPlainString();
              throw new NoDesignException(
                  place,
                  "the "
                      + (mode.re() > 0 ? "unstable " : "")
                      + "mode at "
                      + frequency
                      + " rad/s "
                      + fault);
            });
  }
}
