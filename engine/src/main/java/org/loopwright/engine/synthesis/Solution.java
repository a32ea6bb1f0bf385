package org.loopwright.engine.synthesis;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.loopwright.engine.model.StateSpace;

/**
 * What a solver returns. It carries no value, since only the {@link Verifier} gives one.
 *
 * @param core the core controller of the task's standard form
 * @param variant the variant of the method that gave it, or empty
 * @param notes what the user should know, such as an approximation that was made
 * @param bounded a tamer controller close by, if this one owes its value to very high gains
 */
public record Solution(
    StateSpace core,
    StopReason stopReason,
    String variant,
    List<String> notes,
    Insight insight,
    Optional<Solution> bounded) {
  /** Copies the notes. */
  public Solution {
    notes = List.copyOf(notes);
  }

  public Solution(StateSpace core, StopReason stopReason, String variant, List<String> notes) {
    this(core, stopReason, variant, notes, Insight.NONE, Optional.empty());
  }

  public Solution withCore(StateSpace other) {
    return new Solution(other, stopReason, variant, notes, insight, bounded);
  }

  /** This solution with the budget's reason for stopping, if that is spent. */
  public Solution endedBy(Budget budget) {
    return new Solution(core, budget.reasonOr(stopReason), variant, notes, insight, bounded);
  }

  public Solution withInsight(Insight other) {
    return new Solution(core, stopReason, variant, notes, other, bounded);
  }

  public Solution withBounded(Solution other) {
    return new Solution(core, stopReason, variant, notes, insight, Optional.of(other));
  }

  public Solution withNote(String note) {
    return new Solution(
        core,
        stopReason,
        variant,
        Stream.concat(notes.stream(), Stream.of(note)).toList(),
        insight,
        bounded);
  }
}
