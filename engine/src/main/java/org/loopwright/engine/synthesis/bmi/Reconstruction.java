package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * The controller of the plant's order that belongs to a solution X = Y of the {@link Elimination}
 * inequalities, by the explicit formulas of Gahinet (1996). Costs O(n³).
 *
 * <p>The direct gain comes first, then an observer gain from the inequality in X and a state
 * feedback from that in Y, and last the A that decouples the two. Unlike a solve in the closed
 * loop's Lyapunov matrix, this keeps its accuracy when X Y is large.
 */
final class Reconstruction {
  private Reconstruction() {}

  /** Nothing if the point is not strictly inside the inequalities. */
  static Optional<StateSpace> controller(Elimination point, double gamma) {
    GeneralizedPlant plant = point.plant();
    StateSpace direct = StateSpace.gain(plant.system().d());
    return Elimination.of(plant.with(direct))
        .gain(gamma)
        .flatMap(
            d -> {
              GeneralizedPlant closed = plant.withFeedback(d);
              return injection(point, closed, gamma)
                  .flatMap(
                      l ->
                          injection(point, closed.transposed(), gamma)
                              .map(
                                  f ->
                                      assemble(point, closed, l, f.transposed(), gamma)
                                          .withFeedthrough(d)));
            })
        .filter(StateSpace::isFinite);
  }

  /** The L for which X proves γ for (A + L C2, B1 + L D21, C1, D11). */
  private static Optional<Matrix> injection(
      Elimination point, GeneralizedPlant plant, double gamma) {
    int n = plant.order();
    StateSpace unit = plant.system().transformed(point.point(0.5), point.point(-0.5));
    int w = plant.disturbances();
    StateSpace injected =
        new StateSpace(
            unit.a(),
            Matrix.beside(unit.b().columnRange(0, w), Matrix.identity(n)),
            unit.c(),
            Matrix.beside(unit.d().columnRange(0, w), Matrix.zeros(unit.outputs(), n)));
    return Elimination.of(new GeneralizedPlant(injected, n, plant.measurements()))
        .gain(gamma)
        .map(point.point(-0.5)::times);
  }

  private static StateSpace assemble(
      Elimination point, GeneralizedPlant plant, Matrix l, Matrix f, double gamma) {
    Matrix x = point.point(1);
    Matrix bound =
        Matrix.blocks(
            Matrix.identity(plant.disturbances()).times(gamma),
            plant.d11().transposed().negated(),
            plant.d11().negated(),
            Matrix.identity(plant.errors()).times(gamma));
    Matrix ofX =
        Matrix.beside(x.times(plant.b1().plus(l.times(plant.d21()))), plant.c1().transposed());
    Matrix ofY =
        Matrix.above(plant.b1().transposed(), plant.c1().plus(plant.d12().times(f)).times(x));
    Matrix observer = plant.a().plus(l.times(plant.c2())).plus(plant.b2().times(f));
    Matrix a =
        plant.a().transposed().plus(ofX.times(bound.solve(ofY))).plus(x.times(observer).times(x));
    // I − X Y = −N N, with N diagonal.
    Matrix root =
        Matrix.build(
            x.rows(),
            x.rows(),
            (i, j) -> i == j ? 1 / Math.sqrt(x.get(i, i) * x.get(i, i) - 1) : 0);
    return new StateSpace(
        root.times(a).times(root),
        root.times(x).times(l).negated(),
        f.times(x).times(root),
        Matrix.zeros(plant.controls(), plant.measurements()));
  }
}
