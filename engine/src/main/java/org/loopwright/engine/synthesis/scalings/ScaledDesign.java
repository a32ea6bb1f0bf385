package org.loopwright.engine.synthesis.scalings;

import java.util.Optional;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.Budget;

/**
 * A controller, and the γ that it meets with some scaling on the closed loop.
 *
 * <p>With W V = I, the channels w′ = S^½ (wΔ − S⁻¹T zΔ) and z′ = Σ^−½ zΔ turn the {@link
 * Inequalities} into those of a plant without uncertainty, so the controller comes from the usual
 * formulas.
 */
record ScaledDesign(StateSpace controller, double gamma) {
  /** The optimum itself has poles at infinity, so the design stays a little above it. */
  private static final double[] BACK_OFFS = {1e-3, 5e-3, 2e-2, 1e-1, 5e-1};

  /** A solve that ends at this gap is well inside every inequality. */
  private static final double CENTRED = 0.2;

  /** The design for a point with W V = I; nothing if none holds up below a γ. */
  static Optional<ScaledDesign> of(ScaledPoint point, double toBeat, Budget budget) {
    for (double backOff : BACK_OFFS) {
      double gamma = point.gamma() * (1 + backOff);
      if (gamma >= toBeat || budget.isSpent()) {
        break;
      }
      Inequalities program = Inequalities.atGamma(point.withGamma(gamma), false);
      Optional<ScaledDesign> design =
          program.minimize(program.lyapunovSize(), CENTRED, budget).flatMap(ScaledDesign::at);
      if (design.isPresent()) {
        return design;
      }
    }
    return Optional.empty();
  }

  private static Optional<ScaledDesign> at(ScaledPoint point) {
    try {
      GeneralizedPlant plant = withoutUncertainty(point);
      return point
          .states()
          .controller(plant, point.gamma())
          .map(StateSpace::balanced)
          .filter(controller -> HinfNorm.of(plant.close(controller)).value() <= point.gamma())
          .map(controller -> new ScaledDesign(controller, point.gamma()));
    } catch (NumericalException illPosed) {
      return Optional.empty();
    }
  }

  private static GeneralizedPlant withoutUncertainty(ScaledPoint point) {
    GeneralizedPlant plant = point.states().plant();
    StateSpace system = plant.system();
    int q = point.channels().size();
    Matrix s = point.w().symmetrized();
    Matrix shift =
        Matrix.blockDiagonal(
            s.solve(point.w().minus(s)), Matrix.zeros(system.inputs() - q, system.outputs() - q));
    double unit = Math.sqrt(point.gamma());
    return plant
        .with(system.feedback(StateSpace.gain(shift.negated())))
        .filtered(
            StateSpace.gain(
                Matrix.blockDiagonal(
                    Channels.root(s).inverse().times(unit),
                    Matrix.identity(plant.disturbances() - q))),
            StateSpace.gain(
                Matrix.blockDiagonal(
                    Channels.root(point.v()).inverse().transposed().times(unit),
                    Matrix.identity(plant.errors() - q))));
  }
}
