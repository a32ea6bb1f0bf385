package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;

/**
 * Step 3 of phase 1 in Tran Dinh et al. (2011), sections V-D and V-E: a state feedback from a
 * linear matrix inequality, projected on the measurements by the pseudoinverse of C₂. It need not
 * stabilize.
 */
final class StateFeedbackStart {

  private StateFeedbackStart() {}

  /** The gain for the H∞ norm of a map; nothing if the plant is not stabilizable. */
  static Optional<Matrix> of(StaticForm form, Goal.Signal signal, Budget budget) {
    GeneralizedPlant plant = form.task().form().plantFor(signal);
    int n = plant.order();
    Lmi lmi = new Lmi();
    Affine q = lmi.symmetric(n);
    Affine w = lmi.matrix(plant.controls(), n);
    Affine gamma = lmi.scalar();
    lmi.require(q.shifted(-1).positiveSemidefinite());
    lmi.require(
        Affine.symmetricBlocks(
                Affine.row(
                    q.premultipliedBy(plant.a())
                        .plus(w.premultipliedBy(plant.b2()))
                        .plusTranspose()
                        .shifted(1)),
                Affine.row(
                    Affine.of(plant.b1().transposed()),
                    gamma.scaling(Matrix.identity(plant.disturbances()).negated())),
                Affine.row(
                    q.premultipliedBy(plant.c1()).plus(w.premultipliedBy(plant.d12())),
                    Affine.of(plant.d11()),
                    gamma.scaling(Matrix.identity(plant.errors()).negated())))
            .negativeSemidefinite());
    // γ alone is least at an infinite gain, or on the edge of stability.
    lmi.minimize(gamma);
    lmi.penalize(1, q);
    lmi.penalize(1, w);
    LmiSolution solution = lmi.solve(budget::isSpent);
    if (!solution.isUsable()) {
      return Optional.empty();
    }
    SymmetricEigen sensors = SymmetricEigen.of(plant.c2().timesOwnTranspose());
    double floor = 1e-14 * sensors.value(plant.measurements() - 1);
    Matrix gain =
        solution
            .value(w)
            .times(solution.value(q).solve(plant.c2().transposed()))
            .times(sensors.apply(value -> value > floor ? 1 / value : 0));
    return form.gainOf(StateSpace.gain(gain.times(plant.d22()).shifted(1).solve(gain)));
  }
}
