package org.loopwright.engine.synthesis;

import java.util.List;
import org.loopwright.engine.model.StateSpace;

/**
 * What a solver returns. It carries no value, since only the {@link Verifier} gives one.
 *
 * @param core the core controller of the task's standard form
 * @param variant the variant of the method that gave it, or empty
 * @param notes what the user should know, such as an approximation that was made
 * @param hankelValues the values by which a reduction ranked the core's states, or empty
 */
public record Solution(
    StateSpace core,
    StopReason stopReason,
    String variant,
    List<String> notes,
    List<Double> hankelValues) {
  /** Copies the lists. */
  public Solution {
    notes = List.copyOf(notes);
    hankelValues = List.copyOf(hankelValues);
  }

  public Solution(StateSpace core, StopReason stopReason, String variant, List<String> notes) {
    this(core, stopReason, variant, notes, List.of());
  }
}
