package org.loopwright.app.editors;

import java.util.List;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.TransferFunction;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.model.ZeroPoleGain;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.StandardForm;

/** The forms in which a plant is edited, and how much of it each can hold. */
enum PlantForm {
  EXPRESSION("Expression"),
  ROOTS("Zeros, poles"),
  MATRICES("Matrices"),
  GENERALIZED("Generalized");

  private final String label;

  PlantForm(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }

  static PlantForm naturalFor(Problem problem) {
    Model plant = problem.loopPlant();
    if (problem instanceof GeneralizedProblem) {
      return GENERALIZED;
    }
    if (!plant.expression().isEmpty() || plant.rational() instanceof TransferFunction) {
      return EXPRESSION;
    }
    return plant.rational() instanceof ZeroPoleGain ? ROOTS : MATRICES;
  }

  /** Whether an edit in this form keeps the plant's ranges. */
  boolean holds(Model plant) {
    return plant.uncertainty().fractional().isEmpty()
        || switch (this) {
          case EXPRESSION -> !plant.expression().isEmpty();
          case ROOTS -> false;
          case MATRICES, GENERALIZED -> isCentred(plant);
        };
  }

  /** The plant's family, if matrices can hold it, or else the nominal plant. */
  static UncertainSystem matricesOf(Model plant) {
    return plant
        .uncertainty()
        .fractional()
        .filter(unused -> isCentred(plant))
        .orElseGet(() -> new UncertainSystem(plant.rational().toStateSpace(), List.of()));
  }

  /** Likewise, with the weights inside. */
  static UncertainSystem generalized(Problem problem) {
    return problem instanceof GeneralizedProblem ? problem.family() : withWeights(problem);
  }

  private static UncertainSystem withWeights(Problem problem) {
    boolean uncertain = problem.isUncertain() && isCentred(problem.loopPlant());
    StandardForm standard = StandardForm.of(problem);
    GeneralizedPlant image = (uncertain ? standard.withUncertainty() : standard).blendedPlant();
    return new UncertainSystem(
        Bilinear.toSampled(image.system(), problem.sampleTime()),
        uncertain ? problem.family().deltas() : List.of());
  }

  /** Whether each value is the middle of its range, so that the plant is its family at Δ = 0. */
  private static boolean isCentred(Model plant) {
    Formula formula = Formula.of(plant.expression());
    return formula.ranges().stream()
        .allMatch(
            range ->
                Math.abs(formula.values().getOrDefault(range.name(), Double.NaN) - range.valueAt(0))
                    <= 1e-9 * (range.high() - range.low()));
  }
}
