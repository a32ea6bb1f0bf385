package org.loopwright.engine.synthesis.bmi;

import java.util.SplittableRandom;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Layout;

/** Seeded plants for the tests of derivatives. */
final class RandomLoops {
  private RandomLoops() {}

  static Matrix matrix(SplittableRandom random, int rows, int columns) {
    return Matrix.build(rows, columns, (i, j) -> random.nextGaussian());
  }

  /** A stable plant with 2 disturbances, 3 errors, 2 controls, 2 measurements and D22 = 0. */
  static GeneralizedPlant plant(SplittableRandom random, int states) {
    Matrix turning = matrix(random, states, states);
    return StaticForm.withoutFeedthrough(
        new GeneralizedPlant(
            new StateSpace(
                turning.minus(turning.transposed()).shifted(-0.7),
                matrix(random, states, 4),
                matrix(random, 5, states),
                matrix(random, 5, 4).times(0.2)),
            2,
            2));
  }

  /** The parameters of a free controller of order 2 that is stable and barely acts. */
  static double[] gentle(SplittableRandom random, Layout layout) {
    return layout
        .fit(
            StateSpace.unpacked(
                matrix(random, 4, 4).times(0.03).minus(Matrix.diagonal(1, 2, 0, 0)), 2))
        .orElseThrow();
  }
}
