package org.loopwright.engine.problem;

import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;

/** Minimizes the map from w to z of a generalized plant under u = K y. */
public record GeneralizedProblem(GeneralizedPlant plant) implements Problem {
  @Override
  public Model loopPlant() {
    return Model.of(plant.p22().times(-1));
  }
}
