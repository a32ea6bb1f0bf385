package org.loopwright.engine.synthesis.nonsmooth;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.synthesis.Budget;

/** One start of a search: it first stabilizes the loop, then descends on the goal. */
final class Contender {
  private static final int MOST_STABILIZING_STEPS = 150;

  final int index;
  private final Merit performance;
  private final Descent stabilizing;
  private @Nullable Descent descent;

  Contender(int index, Merit stability, Merit performance, double[] start) {
    this.index = index;
    this.performance = performance;
    stabilizing = new Descent(stability, start);
    promote();
  }

  private void promote() {
    if (stabilizing.point().value() < 0) {
      Descent attempt = new Descent(performance, stabilizing.point().candidate().parameters);
      descent = Double.isFinite(attempt.point().value()) ? attempt : null;
    }
  }

  /** Stabilizes if need be, and descends until it has taken so many steps in all. */
  void runTo(int steps, Budget budget, Consumer<Contender> report) {
    while (descent == null
        && !stabilizing.hasConverged()
        && stabilizing.steps() < MOST_STABILIZING_STEPS
        && !budget.isSpent()) {
      stabilizing.step();
      promote();
      report.accept(this);
    }
    while (descent != null
        && !descent.hasConverged()
        && descent.steps() < steps
        && !budget.isSpent()) {
      descent.step();
      report.accept(this);
    }
  }

  void audit() {
    if (descent != null) {
      descent.audit();
    }
  }

  boolean isStable() {
    return descent != null;
  }

  boolean hasConverged() {
    return descent == null || descent.hasConverged();
  }

  /** The merit; infinite while the loop is unstable. */
  double value() {
    return descent == null ? Double.POSITIVE_INFINITY : descent.point().value();
  }

  double abscissa() {
    return stabilizing.point().value();
  }

  int steps() {
    return descent == null ? 0 : descent.steps();
  }

  Candidate candidate() {
    return (descent == null ? stabilizing : descent).point().candidate();
  }
}
