package org.loopwright.engine.sdp;

import java.util.List;
import org.loopwright.engine.linalg.Matrix;

/**
 * The end of a solve. Residuals are relative to the size of the data, and the gap to that of the
 * objective, or to 1 if that is larger.
 *
 * @param value the objective at x
 * @param dualValue a lower bound on the optimum, as far as the dual residual is zero
 * @param duals the multiplier of each block. If the program is infeasible, they prove it.
 * @param multipliers those of the equations
 */
@SuppressWarnings("ArrayRecordComponent")
public record SdpSolution(
    Status status,
    double value,
    double dualValue,
    double primalResidual,
    double dualResidual,
    double gap,
    int iterations,
    double[] x,
    List<Matrix> duals,
    double[] multipliers) {
  private static final double FEASIBLE = 1e-7;

  /** What is known of the program. */
  public enum Status {
    OPTIMAL,
    /** Rounding or the limit on iterations ended the solve before the tolerance was met. */
    INACCURATE,
    INFEASIBLE,
    UNBOUNDED,
    STOPPED
  }

  /** Whether x meets the constraints up to a small residual. */
  public boolean isFeasible() {
    return status == Status.OPTIMAL
        || (status != Status.INFEASIBLE
            && status != Status.UNBOUNDED
            && primalResidual <= FEASIBLE);
  }

  /** The largest of the residuals and the gap. */
  public double error() {
    return Math.max(gap, Math.max(primalResidual, dualResidual));
  }

  SdpSolution as(Status other, int steps) {
    return new SdpSolution(
        other, value, dualValue, primalResidual, dualResidual, gap, steps, x, duals, multipliers);
  }
}
