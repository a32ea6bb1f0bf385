package org.loopwright.engine.synthesis.bmi;

import org.loopwright.engine.linalg.Matrix;

/**
 * The variables of the {@link Barrier}, or a change in them.
 *
 * @param x the Lyapunov matrix of the closed loop
 * @param parameters those of the gain, as a column
 * @param y the Lyapunov matrix of the controller; empty unless that must be stable
 */
record BarrierPoint(double gamma, Matrix x, Matrix parameters, Matrix y) {
  BarrierPoint plus(double length, BarrierPoint step) {
    return new BarrierPoint(
        gamma + length * step.gamma,
        x.plus(step.x.times(length)),
        parameters.plus(step.parameters.times(length)),
        y.plus(step.y.times(length)));
  }

  double[] values() {
    return Stacked.entries(parameters);
  }
}
