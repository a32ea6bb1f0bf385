package org.loopwright.engine.synthesis;

import org.loopwright.engine.model.StateSpace;

/**
 * A step of a solver's run.
 *
 * @param start which of the solver's starts took it, from 0
 * @param starts how many starts there are so far
 * @param value the solver's own reading of the closed loop; infinite while it is unstable
 * @param core the core controller
 */
public record Iterate(int start, int starts, int iteration, double value, StateSpace core) {}
