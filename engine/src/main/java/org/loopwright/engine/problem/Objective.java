package org.loopwright.engine.problem;

import java.util.Locale;

/** The measure of the closed loop that a design minimizes. */
public enum Objective {
  HINF("γ"),
  H2("H2 norm");

  private final String label;

  Objective(String label) {
    this.label = label;
  }

  /** What its value is called. */
  public String label() {
    return label;
  }

  /** The name in files and on the command line. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
