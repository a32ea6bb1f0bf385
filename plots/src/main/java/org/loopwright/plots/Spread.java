package org.loopwright.plots;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Measurement;

/**
 * One controller on some members of an uncertain plant's family, and on the worst that is known.
 * Each part is taken over from an earlier spread wherever it has not changed.
 */
public final class Spread {
  public static final Spread NONE =
      new Spread(Optional.empty(), List.of(), List.of(), Optional.empty());

  /**
   * The worst member that has been found for a controller.
   *
   * @param label its parameters, in words
   * @param measurement the verifier's, on that member
   */
  public record Worst(Problem member, String label, Measurement measurement) {}

  record Drawn(Worst worst, PlantCurves plant, LoopCurves curves) {
    String name() {
      return "Worst: " + worst.label;
    }
  }

  private final Optional<PlantCurves> nominal;
  final List<PlantCurves> plants;
  final List<LoopCurves> loops;
  final Optional<Drawn> worst;

  private Spread(
      Optional<PlantCurves> nominal,
      List<PlantCurves> plants,
      List<LoopCurves> loops,
      Optional<Drawn> worst) {
    this.nominal = nominal;
    this.plants = plants;
    this.loops = loops;
    this.worst = worst;
  }

  /**
   * The next spread.
   *
   * @param members asked only if the nominal plant is another than before
   * @param controller it must fit the plant; nothing to draw the plants alone
   */
  public Spread next(
      PlantCurves plant,
      Supplier<List<Problem>> members,
      Optional<StateSpace> controller,
      Optional<Worst> found) {
    boolean samePlant = nominal.equals(Optional.of(plant));
    List<PlantCurves> family =
        samePlant ? plants : members.get().stream().map(plant::beside).toList();
    if (controller.isEmpty()) {
      return new Spread(Optional.of(plant), family, List.of(), Optional.empty());
    }
    StateSpace k = controller.get();
    boolean sameController =
        loops.size() == family.size() && !loops.isEmpty() && loops.get(0).controller.equals(k);
    return new Spread(
        Optional.of(plant),
        family,
        samePlant && sameController
            ? loops
            : IntStream.range(0, family.size())
                .boxed()
                .flatMap(
                    i ->
                        wellPosed(
                            () ->
                                sameController
                                    ? loops.get(i).on(family.get(i))
                                    : new LoopCurves(family.get(i), k))
                            .stream())
                .toList(),
        found.flatMap(
            one ->
                worst
                    .filter(old -> samePlant && sameController && old.worst.equals(one))
                    .or(
                        () -> {
                          PlantCurves member = plant.beside(one.member);
                          return wellPosed(() -> new Drawn(one, member, new LoopCurves(member, k)));
                        })));
  }

  private static <T> Optional<T> wellPosed(Supplier<T> closing) {
    try {
      return Optional.of(closing.get());
    } catch (NumericalException illPosed) {
      return Optional.empty();
    }
  }

  /** The key to its curves. */
  String key() {
    return worst
        .map(drawn -> drawn.worst.measurement.stable() ? "red: worst case" : "red: unstable case")
        .orElse(plants.isEmpty() ? "" : "faint: the family");
  }
}
