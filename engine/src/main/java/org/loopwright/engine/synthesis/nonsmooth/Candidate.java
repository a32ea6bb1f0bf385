package org.loopwright.engine.synthesis.nonsmooth;

import java.util.IdentityHashMap;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;

/** A controller under evaluation, with what has been computed for it. Serves one thread. */
final class Candidate {
  final double[] parameters;

  /** [A B; C D]. */
  final Matrix packed;

  final int order;
  private final IdentityHashMap<LoopDynamics, LoopDynamics.Closed> loops = new IdentityHashMap<>(4);

  Candidate(double[] parameters, Matrix packed, int order) {
    this.parameters = parameters;
    this.packed = packed;
    this.order = order;
  }

  static Matrix pack(StateSpace controller) {
    return Matrix.blocks(controller.a(), controller.b(), controller.c(), controller.d());
  }

  StateSpace controller() {
    int rows = packed.rows();
    int columns = packed.columns();
    return new StateSpace(
        packed.block(0, order, 0, order),
        packed.block(0, order, order, columns),
        packed.block(order, rows, 0, order),
        packed.block(order, rows, order, columns));
  }

  LoopDynamics.Closed around(LoopDynamics plant) {
    return loops.computeIfAbsent(plant, key -> key.close(packed));
  }
}
