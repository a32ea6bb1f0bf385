package org.loopwright.engine.synthesis;

import java.util.function.Supplier;
import org.loopwright.engine.model.StateSpace;

/**
 * A step of a solver's run. Its numbers are the solver's own readings of the closed loop.
 *
 * @param start which of the solver's starts took it, from 0
 * @param starts how many starts there are so far
 * @param violation the worst excess over a limit: 0 if all are met, infinite while it is unstable
 * @param cost what is being minimized, once there is no violation
 * @param core the core controller, built only if it is asked for
 */
public record Iterate(
    int start, int starts, double violation, double cost, Supplier<StateSpace> core) {
  public boolean isBetterThan(Iterate other) {
    return violation < other.violation || (violation == other.violation && cost < other.cost);
  }
}
