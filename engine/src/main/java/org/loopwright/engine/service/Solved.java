package org.loopwright.engine.service;

import java.util.List;
import java.util.Locale;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Task;

/** A design with the core controller that it was delivered from. */
record Solved(StateSpace core, Design design) {
  /**
   * A solver and the verifier may differ by this share of the cost without that being worth a note.
   */
  private static final double ROUNDING = 1e-3;

  /**
   * The design of a solution, unless a rival of its order or a lower one measures better at that
   * order.
   */
  static Solved bestOf(Stage stage, Solution solution, List<Solved> rivals) {
    Solved own = new Solved(solution.core(), stage.design(stage.role, solution));
    Solved best = own;
    for (Solved rival : rivals) {
      if (rival.beats(best)) {
        Solution standIn = solution.withCore(rival.paddedFor(stage.task));
        double cost = rival.design.measurement().cost();
        if (!own.design.succeeded()
            || own.design.measurement().cost() - cost > ROUNDING * Math.abs(cost)) {
          standIn =
              standIn
                  .withInsight(Insight.NONE)
                  .withNote(
                      "The method's own result was worse than the "
                          + rival.design.role().label().toLowerCase(Locale.ROOT)
                          + " design of order "
                          + rival.design.order()
                          + ", which stands in for it.");
        }
        Solved padded = new Solved(standIn.core(), stage.design(stage.role, standIn));
        best = padded.beats(best) ? padded : best;
      }
    }
    return best;
  }

  private boolean beats(Solved other) {
    return design.measurement().stable()
        && design.measurement().isBetterThan(other.design.measurement());
  }

  /**
   * The core with idle states added. They are poles of the loop too, so they decay faster than it
   * does.
   */
  private StateSpace paddedFor(Task task) {
    double rate =
        design.measurement().readings().stream()
            .filter(reading -> reading.goal().kind().isDecay())
            .mapToDouble(reading -> 2 * reading.value())
            .filter(Double::isFinite)
            .reduce(FrequencyGrid.Band.of(Poles.of(core)).middle(), Math::max);
    double sampleTime = task.problem().sampleTime();
    double image = sampleTime == 0 ? rate : 2 / sampleTime * Math.tanh(rate * sampleTime / 2);
    int extra = task.coreOrder() - core.order();
    return core.plus(
        new StateSpace(
            Matrix.identity(extra).times(-image),
            Matrix.zeros(extra, core.inputs()),
            Matrix.zeros(core.outputs(), extra),
            core.d().times(0)));
  }
}
