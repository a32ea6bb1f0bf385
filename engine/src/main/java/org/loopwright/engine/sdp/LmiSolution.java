package org.loopwright.engine.sdp;

import java.util.Map;
import org.loopwright.engine.linalg.Matrix;

/** The solver's answer to an {@link Lmi}, in its own variables. */
public final class LmiSolution {
  private final SdpSolution solution;
  private final Map<Constraint, Integer> positions;

  LmiSolution(SdpSolution solution, Map<Constraint, Integer> positions) {
    this.solution = solution;
    this.positions = positions;
  }

  public SdpSolution.Status status() {
    return solution.status();
  }

  /**
   * Whether the point meets the constraints up to a small residual, although it may not be optimal.
   */
  public boolean isUsable() {
    return solution.isFeasible();
  }

  /** The objective, the residuals and the gap. */
  public SdpSolution details() {
    return solution;
  }

  public Matrix value(Affine matrix) {
    return matrix.value(solution.x());
  }

  /** The value of a scalar. */
  public double number(Affine scalar) {
    return value(scalar).get(0, 0);
  }

  /**
   * The multiplier Z of a constraint, of its size. The Lagrangian is the objective minus ⟨Z, M⟩,
   * where M is the matrix that must be positive semidefinite, nonnegative or zero.
   */
  public Matrix dual(Constraint constraint) {
    Integer first = positions.get(constraint);
    if (first == null) {
      throw new IllegalArgumentException("the constraint was not required");
    }
    int columns = constraint.matrix.columns();
    double[] multipliers = solution.multipliers();
    return Matrix.build(
        constraint.matrix.rows(),
        columns,
        (i, j) ->
            switch (constraint.kind) {
              case SEMIDEFINITE -> solution.duals().get(first).get(i, j);
              case NONNEGATIVE -> solution.duals().get(first + i * columns + j).get(0, 0);
              case ZERO -> multipliers[first + i * columns + j];
            });
  }
}
