package org.loopwright.engine.synthesis.robust;

import org.loopwright.engine.analysis.StateFrame;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/**
 * The signals of a loop in a {@link StateFrame}, each as an enclosure of the matrix that gives it
 * from the states and inputs.
 *
 * @param fromDelta w<sub>Δ</sub>
 * @param toDelta z<sub>Δ</sub>
 */
record LoopSignals(
    Enclosure state,
    Enclosure rate,
    Enclosure fromDelta,
    Enclosure toDelta,
    Enclosure disturbances,
    Enclosure errors) {
  static LoopSignals of(UncertainSystem loop, StateFrame frame) {
    StateSpace system = loop.system();
    int n = system.order();
    int q = loop.channels();
    Matrix change = Matrix.blockDiagonal(frame.backward(), Matrix.identity(system.inputs()));
    int width = change.columns();
    Enclosure outputs =
        Enclosure.product(
            Matrix.identity(system.outputs()), Matrix.beside(system.c(), system.d()), change);
    return new LoopSignals(
        Enclosure.product(frame.forward(), Matrix.identity(width).rowRange(0, n), change),
        Enclosure.product(frame.forward(), Matrix.beside(system.a(), system.b()), change),
        Enclosure.of(change.rowRange(n, n + q)),
        outputs.block(0, q, 0, width),
        Enclosure.of(change.rowRange(n + q, width)),
        outputs.block(q, outputs.rows(), 0, width));
  }

  /** The matrix of γ² wᵀw − zᵀz. */
  Enclosure supply(double gamma) {
    return squared(disturbances.times(gamma)).minus(squared(errors));
  }

  /** The matrix of |z<sub>Δ</sub>|² − |w<sub>Δ</sub>|² on some channels, their end excluded. */
  Enclosure contraction(int from, int to) {
    return squared(toDelta.block(from, to, 0, toDelta.columns()))
        .minus(squared(fromDelta.block(from, to, 0, fromDelta.columns())));
  }

  private static Enclosure squared(Enclosure signal) {
    return signal.transposed().times(signal);
  }
}
