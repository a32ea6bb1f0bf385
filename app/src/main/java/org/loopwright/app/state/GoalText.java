package org.loopwright.app.state;

import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.plots.FrequencyUnit;

/** The values of goals as the window shows them. */
public final class GoalText {
  private GoalText() {}

  public static String value(Measurement.Reading reading, FrequencyUnit unit) {
    Goal.Kind kind = reading.goal().kind();
    if (kind == Goal.Kind.BANDWIDTH) {
      return Numbers.format(unit.fromRadians(reading.value()), 4) + " " + unit.symbol();
    }
    return Numbers.format(reading.value(), kind.isNorm() ? 5 : 4)
        + (kind.unit().length() > 1 ? " " : "")
        + kind.unit();
  }

  /** The figure of a design, under the heading {@code Objective.labelOf}. */
  public static String value(Measurement measurement, FrequencyUnit unit) {
    long objectives = measurement.goals().stream().filter(Goal::isObjective).count();
    if (!measurement.stable()) {
      return "unstable";
    }
    if (objectives == 0) {
      return Numbers.percent(measurement.value());
    }
    return objectives == 1 && !measurement.leading().goal().kind().isDecay()
        ? value(measurement.leading(), unit)
        : Numbers.format(measurement.value(), 5);
  }
}
