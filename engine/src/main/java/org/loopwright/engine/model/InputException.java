package org.loopwright.engine.model;

import java.util.function.Supplier;
import org.loopwright.engine.linalg.NumericalException;

/** Bad input. The message names the place and the cause in the user's terms. */
public final class InputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  private final String place;
  private final String reason;

  /**
   * Describes a fault.
   *
   * @param place where it is, such as {@code weights.W3}; empty if it concerns the whole input
   * @param reason what is wrong and, where possible, what to do
   */
  public InputException(String place, String reason) {
    super(place.isEmpty() ? reason : place + ": " + reason);
    this.place = place;
    this.reason = reason;
  }

  /** Runs a step, and places any fault it finds inside the given part of the input. */
  public static <T> T within(String part, Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException fault) {
      throw new InputException(
          fault.place.isEmpty() ? part : part + "." + fault.place, fault.reason);
    } catch (NumericalException fault) {
      throw new InputException(part, String.valueOf(fault.getMessage()));
    }
  }

  public String place() {
    return place;
  }

  public String reason() {
    return reason;
  }
}
