package org.loopwright.engine.problem;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/**
 * Minimizes the map from w to z of a generalized plant under u = K y.
 *
 * @param otherPlants further plants that the same controller must serve
 * @param uncertainty the family of the first plant, whose other channels are (w, u) and (z, y)
 */
public record GeneralizedProblem(
    GeneralizedPlant plant,
    List<GeneralizedPlant> otherPlants,
    Optional<UncertainSystem> uncertainty)
    implements Problem {
  /** Checks that one controller fits all plants. */
  public GeneralizedProblem {
    otherPlants = List.copyOf(otherPlants);
    if (uncertainty.isPresent() && !uncertainty.get().centre().equals(plant.system())) {
      throw new InputException("uncertainty", "at Δ = 0 it must be the plant");
    }
    Family.check(
        plant.p22(), otherPlants.stream().<LinearSystem>map(GeneralizedPlant::p22).toList());
  }

  public GeneralizedProblem(GeneralizedPlant plant, List<GeneralizedPlant> otherPlants) {
    this(plant, otherPlants, Optional.empty());
  }

  /** The problem of a family whose last inputs are u and whose last outputs are y. */
  public static GeneralizedProblem of(UncertainSystem family, int controls, int measurements) {
    return new GeneralizedProblem(
        new GeneralizedPlant(family.centre(), controls, measurements),
        List.of(),
        Optional.of(family));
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
    return Stream.<Problem>concat(
            Stream.of(new GeneralizedProblem(plant, List.of(), uncertainty)),
            otherPlants.stream().map(GeneralizedProblem::new))
        .toList();
  }

  @Override
  public UncertainSystem family() {
    return uncertainty.orElseGet(() -> new UncertainSystem(plant.system(), List.of()));
  }

  @Override
  public boolean isUncertain() {
    return uncertainty.isPresent();
  }

  @Override
  public Problem at(StateSpace delta) {
    return new GeneralizedProblem(plant.with(family().at(delta)));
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
