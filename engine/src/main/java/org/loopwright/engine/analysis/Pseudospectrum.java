package org.loopwright.engine.analysis;

import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * Where the poles of a loop can go when the plant's A becomes A + Δ, for complex Δ with ‖Δ‖₂ ≤ ε.
 *
 * <p>Under a static gain this is the ε-pseudospectrum of the closed loop's A. A controller's own
 * states are not perturbed, so its realization does not matter; that of the plant does. The loop is
 * u = K (r − y).
 */
public final class Pseudospectrum {
  private static final int HALVINGS = 60;
  private static final double TOLERANCE = 1e-10;

  private Pseudospectrum() {}

  /** The plant in which w drives every state, z is the state and −y is measured, so w = Δ z. */
  public static GeneralizedPlant perturbed(StateSpace plant) {
    int n = plant.order();
    Matrix unit = Matrix.identity(n);
    StateSpace system =
        new StateSpace(
            plant.a(),
            Matrix.beside(unit, plant.b()),
            Matrix.above(unit, plant.c().negated()),
            Matrix.blockDiagonal(Matrix.zeros(n, n), plant.d().negated()),
            plant.sampleTime());
    return new GeneralizedPlant(system, plant.inputs(), plant.outputs());
  }

  /**
   * The largest real part that a pole's {@link Poles#rate} can have.
   *
   * <p>By the small-gain theorem the poles stay left of a line, or inside a circle, exactly if the
   * resolvent is below 1/ε beyond it. Bisection on that line costs some 35 H∞ norms, each O(n³).
   */
  public static double abscissa(StateSpace plant, StateSpace controller, double epsilon) {
    StateSpace resolvent = perturbed(plant).close(controller);
    double nominal = Poles.abscissa(resolvent);
    if (plant.order() == 0) {
      return nominal;
    }
    double sampleTime = plant.sampleTime();
    double reached = plant.isSampled() ? Math.exp(nominal * sampleTime) : nominal;
    double width = epsilon;
    while (Double.isFinite(width) && gainBeyond(resolvent, reached + width) * epsilon >= 1) {
      reached += width;
      width *= 2;
    }
    for (int i = 0; i < HALVINGS && width > TOLERANCE * (Math.abs(reached) + epsilon); i++) {
      width /= 2;
      if (gainBeyond(resolvent, reached + width) * epsilon >= 1) {
        reached += width;
      }
    }
    return plant.isSampled() ? Math.log(reached + width) / sampleTime : reached + width;
  }

  /** The peak gain right of a real part or, if the system is sampled, outside a radius. */
  private static double gainBeyond(StateSpace system, double edge) {
    boolean sampled = system.isSampled();
    return HinfNorm.of(
            new StateSpace(
                sampled ? system.a().times(1 / edge) : system.a().shifted(-edge),
                sampled ? system.b().times(1 / edge) : system.b(),
                system.c(),
                system.d(),
                system.sampleTime()))
        .value();
  }
}
