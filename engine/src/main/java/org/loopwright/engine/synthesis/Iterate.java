package org.loopwright.engine.synthesis;

import java.util.List;
import java.util.function.Supplier;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Parameter;

/**
 * A step of a solver's run. Its numbers are the solver's own readings of the closed loop.
 *
 * @param start which of the solver's starts took it, from 0
 * @param starts how many starts there are so far
 * @param violation the worst excess over a limit: 0 if all are met, infinite while it is unstable
 * @param cost what is being minimized, once there is no violation
 * @param core the core controller, built only if it is asked for
 * @param parameters those of its structure, likewise
 */
public record Iterate(
    int start,
    int starts,
    double violation,
    double cost,
    Supplier<StateSpace> core,
    Supplier<List<Parameter>> parameters) {
  /** An iterate without named parameters. */
  public Iterate(int start, int starts, double violation, double cost, Supplier<StateSpace> core) {
    this(start, starts, violation, cost, core, List::of);
  }

  public boolean isBetterThan(Iterate other) {
    return violation < other.violation || (violation == other.violation && cost < other.cost);
  }
}
