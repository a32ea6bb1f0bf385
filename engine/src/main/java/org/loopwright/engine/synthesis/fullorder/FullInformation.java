package org.loopwright.engine.synthesis.fullorder;

import java.util.Optional;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Riccati;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.GeneralizedPlant;

/**
 * The solution of the H∞ Riccati equation of a normalized plant for a controller that knows the
 * state and the disturbance. The estimation equation is this one for the transposed plant.
 *
 * @param gain the worst disturbance above the best control, as a matrix on the state
 */
record FullInformation(Matrix x, Matrix gain) {
  /** The γ that the part of D11 which no control can cancel rules out. */
  static double feedthroughBound(GeneralizedPlant plant) {
    return Svd.largest(plant.d11().rowRange(0, plant.errors() - plant.controls()));
  }

  /** Nothing if no stabilizing X ≥ 0 exists at this γ. An infinite γ gives the H2 equation. */
  static Optional<FullInformation> solve(GeneralizedPlant plant, double gamma) {
    int w = plant.disturbances();
    int all = plant.system().inputs();
    // Dividing w by γ keeps the matrix to invert near unit size.
    Matrix b = Matrix.beside(plant.b1().times(1 / gamma), plant.b2());
    Matrix d = Matrix.beside(plant.d11().times(1 / gamma), plant.d12());
    Matrix c = plant.c1();
    Matrix inverse =
        d.transposed()
            .times(d)
            .minus(Matrix.build(all, all, (i, j) -> i == j && i < w ? 1 : 0))
            .inverse();
    Matrix cross = inverse.times(d.transposed());
    Matrix q = c.transposed().times(d.times(cross).negated().shifted(1)).times(c);
    return Riccati.stabilizingSolution(
            plant.a().minus(b.times(cross).times(c)), b.times(inverse).times(b.transposed()), q)
        .map(
            x -> {
              Matrix scaled = cross.times(c).plus(inverse.times(b.transposed().times(x))).negated();
              return new FullInformation(
                  x, Matrix.above(scaled.rowRange(0, w).times(1 / gamma), scaled.rowRange(w, all)));
            })
        .filter(solution -> solution.isPositive(plant));
  }

  /**
   * X is a Lyapunov matrix of the loop without disturbance, so X ≥ 0 exactly if that loop is
   * stable. Unlike the signs of X's eigenvalues, this needs no tolerance.
   */
  private boolean isPositive(GeneralizedPlant plant) {
    int w = plant.disturbances();
    Matrix feedback =
        gain.rowRange(w, gain.rows())
            .plus(plant.d12().transposed().times(plant.d11()).times(gain.rowRange(0, w)));
    return Eigen.valuesOf(plant.a().plus(plant.b2().times(feedback))).stream()
        .allMatch(pole -> pole.re() < 0);
  }
}
