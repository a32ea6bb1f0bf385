package org.loopwright.engine.service;

import java.util.List;
import java.util.function.Supplier;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Parameter;

/**
 * An iterate of a run, kept so that the run can be replayed. Its parts are built when asked for.
 *
 * @param stable whether the solver found its loop stable
 */
public record Step(
    boolean stable, Supplier<StateSpace> controller, Supplier<List<Parameter>> parameters) {}
