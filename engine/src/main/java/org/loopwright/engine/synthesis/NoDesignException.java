package org.loopwright.engine.synthesis;

/** The problem is well formed, but it has no solution or the method found none. */
public final class NoDesignException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String place;

  /**
   * Explains the failure in the user's terms.
   *
   * @param place the part of the problem to blame, named as in an {@code InputException}, or empty
   */
  public NoDesignException(String place, String reason) {
    super(reason);
    this.place = place;
  }

  public String place() {
    return place;
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
