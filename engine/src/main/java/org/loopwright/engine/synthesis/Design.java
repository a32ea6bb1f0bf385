package org.loopwright.engine.synthesis;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Objective;

/**
 * A finished controller with the verifier's measurement of it.
 *
 * @param method the solver's name
 * @param variant the variant of the method, or empty
 * @param seconds the wall time of the solve
 * @param history the solver's value at each iteration of the start that won
 * @param hankelValues for a reduced design, the ranking of the full controller's states; infinite
 *     for those that had to stay
 */
public record Design(
    Role role,
    String method,
    String variant,
    Objective objective,
    StateSpace controller,
    Measurement measurement,
    StopReason stopReason,
    List<String> notes,
    double seconds,
    List<Double> history,
    List<Double> hankelValues) {
  /** The part that a design plays in a comparison. */
  public enum Role {
    FULL_ORDER("Full order"),
    REDUCED("Reduced"),
    OPTIMIZED("Optimized");

    private final String label;

    Role(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  /** Copies the lists. */
  public Design {
    notes = List.copyOf(notes);
    history = List.copyOf(history);
    hankelValues = List.copyOf(hankelValues);
  }

  /** The number of states of the controller, integrators included. */
  public int order() {
    return controller.order();
  }

  /** The measured objective; infinite if the loop is unstable. */
  public double value() {
    return measurement.value();
  }

  public boolean succeeded() {
    return Double.isFinite(value());
  }

  /** Why the solver stopped, whether the loop works, and the notes, as sentences. */
  public String message() {
    String outcome =
        (variant.isEmpty() ? method : variant)
            + (stopReason == StopReason.CONVERGED ? "" : ", which " + stopReason.description());
    String fault =
        succeeded() || stopReason == StopReason.NOT_STABILIZED
            ? ""
            : measurement.stable()
                ? ". The weighted closed loop is unbounded"
                : ". The closed loop is unstable";
    return Stream.concat(Stream.of("Method: " + outcome + fault + "."), notes.stream())
        .collect(Collectors.joining(" "));
  }

  public Design with(Measurement other) {
    return new Design(
        role,
        method,
        variant,
        objective,
        controller,
        other,
        stopReason,
        notes,
        seconds,
        history,
        hankelValues);
  }

  public Design with(StopReason other) {
    return new Design(
        role,
        method,
        variant,
        objective,
        controller,
        measurement,
        other,
        notes,
        seconds,
        history,
        hankelValues);
  }
}
