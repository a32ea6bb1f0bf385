package org.loopwright.engine.synthesis;

import java.util.List;
import java.util.function.BiFunction;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.Margins;
import org.loopwright.engine.analysis.MeasuredLoop;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightedLoop;
import org.loopwright.engine.problem.WeightedProblem;

/** The {@link Verifier}'s work for a plant that rests on its measured response. */
final class DataVerifier {
  private DataVerifier() {}

  /** Refuses the goals that need poles, or all frequencies. */
  static void requireMeasurable(List<Goal> goals) {
    for (Goal goal : goals) {
      if (goal.kind() == Goal.Kind.H2
          || goal.kind().isDecay()
          || goal.kind() == Goal.Kind.DAMPING) {
        throw new InputException(
            "goals",
            "a measured response does not show the goal \""
                + goal.kind().label()
                + "\": design on the model instead");
      }
    }
  }

  static Peak read(Goal goal, Problem member, MeasuredLoop loop) {
    return switch (goal.kind()) {
      case HINF -> {
        BiFunction<Double, FeedbackLoop.Response, ComplexMatrix> map =
            goal.signal()
                .channel()
                .<BiFunction<Double, FeedbackLoop.Response, ComplexMatrix>>map(
                    channel -> (w, open) -> open.closed(channel))
                .orElseGet(() -> WeightedLoop.weighting((WeightedProblem) member));
        yield loop.peak(
            (w, open) -> PeakGain.gain(PeakGain.selected(goal.signal(), map.apply(w, open))),
            goal.band());
      }
      case GAIN_MARGIN -> new Peak(20 * Math.log10(diskMargin(loop).gainRatio()), Double.NaN);
      case PHASE_MARGIN -> new Peak(diskMargin(loop).phaseDegrees(), Double.NaN);
      case PEAK_SENSITIVITY -> {
        Peak peak = loop.peakOfSensitivityPlus(0);
        yield new Peak(20 * Math.log10(peak.value()), peak.frequency());
      }
      case BANDWIDTH -> new Peak(loop.crossover(), Double.NaN);
      default -> throw new IllegalArgumentException(goal.kind() + " is not read from a response");
    };
  }

  private static Margins.DiskMargin diskMargin(MeasuredLoop loop) {
    return new Margins.DiskMargin(1 / loop.peakOfSensitivityPlus(-0.5).value());
  }
}
