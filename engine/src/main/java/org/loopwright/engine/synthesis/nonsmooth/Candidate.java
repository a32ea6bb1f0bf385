package org.loopwright.engine.synthesis.nonsmooth;

import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;

/** A controller under evaluation, with what has been computed for it. Serves one thread. */
final class Candidate {
  /** The optimizer's variables. */
  final double[] variables;

  /** [A B; C D]. */
  final Matrix packed;

  final int order;

  /** The logarithm of the bandwidth that it claims, where that is being raised. */
  final double level;

  /** The derivatives of the packed controller by each variable, once they are known. */
  @Nullable List<Parametrization.Column> jacobian;

  private final IdentityHashMap<LoopDynamics, LoopDynamics.Closed> loops = new IdentityHashMap<>(4);

  Candidate(double[] variables, Matrix packed, int order, double level) {
    this.variables = variables;
    this.packed = packed;
    this.order = order;
    this.level = level;
  }

  StateSpace controller() {
    return StateSpace.unpacked(packed, order);
  }

  int entries() {
    return packed.rows() * packed.columns();
  }

  LoopDynamics.Closed around(LoopDynamics plant) {
    return loops.computeIfAbsent(plant, key -> key.close(packed));
  }

  /** The same controller without what has been computed for it, to keep. */
  Candidate bare() {
    return new Candidate(variables, packed, order, level);
  }
}
