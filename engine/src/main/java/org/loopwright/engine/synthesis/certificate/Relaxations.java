package org.loopwright.engine.synthesis.certificate;

import java.util.List;
import java.util.stream.Collectors;
import org.loopwright.engine.model.InputException;

/** The families of relaxations. To add one, list it here. */
public final class Relaxations {
  private static final List<Relaxation> ALL =
      List.of(new SProcedure(), new PartialSos(), new DirectSos());

  private Relaxations() {}

  /** All of them, the usual one first. */
  public static List<Relaxation> all() {
    return ALL;
  }

  /**
   * The family with a name.
   *
   * @throws InputException if there is none
   */
  public static Relaxation named(String name) {
    return ALL.stream()
        .filter(family -> family.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "relaxation",
                    "it must be one of "
                        + ALL.stream().map(Relaxation::name).collect(Collectors.joining(", "))));
  }
}
