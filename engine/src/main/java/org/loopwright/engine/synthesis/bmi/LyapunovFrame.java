package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;

/** A plant without D22, in the state coordinates in which the present Lyapunov matrix is I. */
record LyapunovFrame(GeneralizedPlant plant) {
  /** The frame of another Lyapunov matrix; nothing if that is not positive definite. */
  Optional<LyapunovFrame> with(Matrix x) {
    return Cholesky.of(x.symmetrized())
        .map(Cholesky::lower)
        .map(Matrix::transposed)
        .map(
            root ->
                new LyapunovFrame(plant.with(plant.system().transformed(root, root.inverse()))));
  }

  /**
   * The frame of a matrix that proves the least γ for a stabilizing gain, up to a relative gap. The
   * wider the gap, the further the matrix lies inside the inequality.
   */
  Optional<LyapunovFrame> fittedTo(Matrix gain, double gap, Budget budget) {
    StateSpace closed = plant.close(StateSpace.gain(gain));
    double norm = HinfNorm.of(closed).value();
    double level = norm > 0 ? norm : 1;
    if (!Double.isFinite(level)) {
      return Optional.empty();
    }
    Lmi lmi = new Lmi();
    Affine x = lmi.symmetric(closed.order());
    Affine ratio = lmi.scalar();
    lmi.require(
        BoundedReal.inLyapunovMatrix(closed, x, ratio.times(level))
            .congruence(BoundedReal.equilibration(closed, level))
            .negativeSemidefinite());
    lmi.require(x.positiveSemidefinite());
    // States that w does not reach would let X grow without end.
    lmi.minimize(ratio.plus(x.trace().times(0.01 * gap / Math.max(1, closed.order()))));
    LmiSolution solution = lmi.solve(budget::isSpent, gap);
    return solution.isUsable() ? with(solution.value(x)) : Optional.empty();
  }
}
