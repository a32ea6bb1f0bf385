package org.loopwright.engine.synthesis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.loopwright.engine.model.StateSpace;

/**
 * A finished controller with the verifier's measurement of it.
 *
 * @param method the solver's name
 * @param variant the variant of the method, or empty
 * @param seconds the wall time of the solve
 */
public record Design(
    Role role,
    String method,
    String variant,
    StateSpace controller,
    Measurement measurement,
    StopReason stopReason,
    List<String> notes,
    double seconds,
    Insight insight) {
  /** The part that a design plays in a comparison. */
  public enum Role {
    FULL_ORDER("Full order"),
    REDUCED("Reduced"),
    OPTIMIZED("Optimized"),
    /** Close to an optimized design whose gains ran away, with moderate ones. */
    BOUNDED("Bounded"),
    HAND_TUNED("Hand-tuned"),
    /** Made for the whole of an uncertain plant. Its value is still that on the nominal one. */
    ROBUST("Robust");

    private final String label;

    Role(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }
  }

  /** Copies the notes. */
  public Design {
    notes = List.copyOf(notes);
  }

  /** The number of states of the controller, integrators included. */
  public int order() {
    return controller.order();
  }

  /** The measured {@link Measurement#value()}; a norm is infinite if the loop is unstable. */
  public double value() {
    return measurement.value();
  }

  /**
   * Whether it is acceptable and, if it is a robust design, no member of the family was found on
   * which it fails.
   */
  public boolean succeeded() {
    return measurement.isAcceptable()
        && insight.robust().stream()
            .noneMatch(figures -> figures.worstFound() == Double.POSITIVE_INFINITY);
  }

  /** By what share the value lies above the full-order one; NaN if that is not known. */
  public double aboveFullOrder() {
    return value() / insight.fullOrderValue() - 1;
  }

  /** Why the solver stopped, whether the loop works, which limits matter, and the notes. */
  public String message() {
    return ("Method: "
            + (variant.isEmpty() || role == Role.HAND_TUNED
                ? method
                : role == Role.REDUCED ? variant : method + " on " + variant)
            + (stopReason == StopReason.CONVERGED && role != Role.OPTIMIZED
                ? ""
                : ", which " + stopReason.description())
            + ". "
            + verdict())
        .strip();
  }

  /** The {@link #message()} without the method. */
  public String verdict() {
    List<String> parts = new ArrayList<>();
    if (!measurement.stable()) {
      parts.add(stopReason == StopReason.NOT_STABILIZED ? "" : "The closed loop is unstable.");
    } else {
      parts.add(
          Double.isFinite(value())
              ? ""
              : measurement.leading().goal().kind().isNorm()
                  ? "The weighted closed loop is unbounded."
                  : "Its value is unbounded.");
      parts.add(limits(Measurement.Status.VIOLATED, "Not met: "));
      parts.add(limits(Measurement.Status.BINDING, "Binding: "));
    }
    return Stream.concat(parts.stream(), notes.stream())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" "));
  }

  private String limits(Measurement.Status status, String prefix) {
    List<String> labels =
        measurement.readings().stream()
            .filter(reading -> reading.status() == status)
            .map(reading -> reading.goal().label())
            .toList();
    return labels.isEmpty() ? "" : prefix + String.join(", ", labels) + ".";
  }

  public Design with(StopReason other) {
    return new Design(
        role, method, variant, controller, measurement, other, notes, seconds, insight);
  }

  /** This design with another controller, which must be measured before its figures are shown. */
  public Design with(StateSpace other) {
    return new Design(
        role, method, variant, other, measurement, stopReason, notes, seconds, insight);
  }

  public Design with(Measurement other) {
    return new Design(
        role, method, variant, controller, other, stopReason, notes, seconds, insight);
  }

  public Design with(Insight other) {
    return new Design(
        role, method, variant, controller, measurement, stopReason, notes, seconds, other);
  }
}
