package org.loopwright.engine.synthesis;

/** Why a solver returned. */
public enum StopReason {
  /** A direct method ran to its end, or an iteration met its tolerance. */
  CONVERGED("converged"),
  ITERATION_LIMIT("reached the iteration limit"),
  TIME_LIMIT("reached the time limit"),
  CANCELLED("was stopped"),
  /** It has not: the design is an iterate. */
  RUNNING("is still running"),
  NOT_STABILIZED("found no stabilizing controller");

  private final String description;

  StopReason(String description) {
    this.description = description;
  }

  public String description() {
    return description;
  }
}
