package org.loopwright.engine.problem;

import java.util.List;
import java.util.stream.Stream;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;

/**
 * Minimizes the map from w to z of a generalized plant under u = K y.
 *
 * @param otherPlants further plants that the same controller must serve
 */
public record GeneralizedProblem(GeneralizedPlant plant, List<GeneralizedPlant> otherPlants)
    implements Problem {
  /** Checks that one controller fits all plants. */
  public GeneralizedProblem {
    otherPlants = List.copyOf(otherPlants);
    Family.check(
        plant.p22(), otherPlants.stream().<LinearSystem>map(GeneralizedPlant::p22).toList());
  }

  public GeneralizedProblem(GeneralizedPlant plant) {
    this(plant, List.of());
  }

  @Override
  public Model loopPlant() {
    return Model.of(plant.p22().times(-1));
  }

  @Override
  public List<Problem> members() {
    return Stream.concat(Stream.of(plant), otherPlants.stream())
        .<Problem>map(GeneralizedProblem::new)
        .toList();
  }

  @Override
  public Problem unweighted() {
    return this;
  }

  @Override
  public int fixedStates() {
    return 0;
  }
}
