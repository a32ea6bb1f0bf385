package org.loopwright.engine.linalg;

/** A computation broke down: a singular matrix, an overflow, or an iteration out of budget. */
public final class NumericalException extends ArithmeticException {
  private static final long serialVersionUID = 1L;

  public NumericalException(String message) {
    super(message);
  }
}
