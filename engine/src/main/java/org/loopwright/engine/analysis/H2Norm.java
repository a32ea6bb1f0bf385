package org.loopwright.engine.analysis;

import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.StateSpace;

/** The H2 norm from the controllability Gramian, in O(n³). */
public final class H2Norm {
  private H2Norm() {}

  /** Infinite if the system is unstable, or continuous with a feedthrough. */
  public static double of(LinearSystem system) {
    StateSpace balanced = system.toStateSpace().balanced();
    double direct = balanced.d().norm();
    if (!Poles.areStable(system) || (direct > 0 && !system.isSampled())) {
      return Double.POSITIVE_INFINITY;
    }
    Matrix c = balanced.c();
    double energy = c.times(Gramians.of(balanced).controllability()).times(c.transposed()).trace();
    return Math.sqrt(Math.max(0, energy) + direct * direct);
  }
}
