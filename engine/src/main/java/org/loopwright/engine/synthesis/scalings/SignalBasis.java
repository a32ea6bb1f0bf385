package org.loopwright.engine.synthesis.scalings;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.LeastSquares;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.synthesis.bmi.Elimination;

/**
 * Coordinates for the state and disturbance of a plant in which its synthesis inequality is well
 * scaled at X = I and γ = 1.
 *
 * <p>They are orthonormal for Σ (rᵢ xᵢ² + ẋᵢ²/rᵢ) + wᵀw + zᵀz, which bounds every term of the
 * inequality. Each rate rᵢ is fitted where the measurement is zero: the plant's own rates can be
 * wrong there by decades, as when a weight's fast pole cancels.
 *
 * @param all the basis of the whole space
 * @param unseen an orthonormal basis, in those coordinates, of what the measurement does not see
 */
record SignalBasis(Matrix all, Matrix unseen) {
  private static final int PASSES = 4;

  /** The most that a rate changes in one pass. */
  private static final double STRIDE = 30;

  static SignalBasis of(GeneralizedPlant plant) {
    int n = plant.order();
    Matrix motion = Matrix.beside(plant.a(), plant.b1());
    double[] rates =
        IntStream.range(0, n)
            .mapToDouble(i -> motion.rowRange(i, i + 1).norm())
            .map(rate -> rate > 0 ? rate : 1)
            .toArray();
    SignalBasis basis = of(plant, rates);
    for (int pass = 0; pass < PASSES; pass++) {
      Matrix signals = basis.all.times(basis.unseen);
      Matrix moving = motion.times(signals);
      for (int i = 0; i < n; i++) {
        double change =
            moving.rowRange(i, i + 1).norm() / signals.rowRange(i, i + 1).norm() / rates[i];
        rates[i] *= Double.isNaN(change) ? 1 : Math.max(1 / STRIDE, Math.min(STRIDE, change));
      }
      basis = of(plant, rates);
    }
    return basis;
  }

  private static SignalBasis of(GeneralizedPlant plant, double[] rates) {
    Matrix roots = Matrix.diagonal(Arrays.stream(rates).map(Math::sqrt).toArray());
    Matrix all =
        LeastSquares.triangle(
                Matrix.above(
                    Matrix.blockDiagonal(roots, Matrix.identity(plant.disturbances())),
                    roots.solve(Matrix.beside(plant.a(), plant.b1())),
                    Matrix.beside(plant.c1(), plant.d11())))
            .inverse();
    return new SignalBasis(
        all, Elimination.kernel(Matrix.beside(plant.c2(), plant.d21()).times(all)));
  }
}
