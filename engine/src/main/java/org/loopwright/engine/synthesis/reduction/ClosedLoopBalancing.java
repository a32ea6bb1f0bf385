package org.loopwright.engine.synthesis.reduction;

import org.loopwright.engine.analysis.BalancedRealization;
import org.loopwright.engine.analysis.Gramians;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * Closed-loop balancing (Wortelboer 1994; Hol 2006, section 3.1.3): a controller's states are
 * ranked by their blocks of the closed loop's Gramians. The controller may be unstable, but it must
 * stabilize the plant under u = K y. Nothing guarantees that a reduced one still does. Costs O(n³).
 */
public final class ClosedLoopBalancing {
  private ClosedLoopBalancing() {}

  public static BalancedRealization of(GeneralizedPlant plant, StateSpace controller) {
    return of(plant, StateSpace.gain(controller.d().times(0)), controller);
  }

  /** Balances only the second term of the controller {@code kept + part}. */
  static BalancedRealization of(GeneralizedPlant plant, StateSpace kept, StateSpace part) {
    StateSpace closed = plant.close(kept.plus(part));
    return within(
        closed, closed.order() - part.order(), closed, closed.order() - part.order(), part);
  }

  /**
   * Balances a part by its block of the controllability Gramian of one stable system and its block
   * of the observability Gramian of another, given where its states begin in each.
   */
  static BalancedRealization within(
      StateSpace driven, int drivenFrom, StateSpace observed, int observedFrom, StateSpace part) {
    int n = part.order();
    Gramians first = Gramians.of(driven).ofStates(drivenFrom, drivenFrom + n);
    Gramians second =
        observed.equals(driven)
            ? first
            : Gramians.of(observed).ofStates(observedFrom, observedFrom + n);
    return BalancedRealization.of(
        part, new Gramians(first.controllability(), second.observability()));
  }
}
