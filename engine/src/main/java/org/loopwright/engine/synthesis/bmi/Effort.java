package org.loopwright.engine.synthesis.bmi;

import java.util.Locale;
import java.util.Optional;

/** Refuses work that would take too long, before it begins. */
public final class Effort {
  /** What one core does in dense factorizations. */
  private static final double OPERATIONS_PER_SECOND = 2e10;

  private static final double MOST_SECONDS = 600;
  private static final double ITERATIONS_PER_PROGRAM = 25;

  private Effort() {}

  /**
   * The operations of one semidefinite program with so many variables, most of them in
   * factorizations.
   */
  public static double ofProgram(double variables) {
    return ITERATIONS_PER_PROGRAM * variables * variables * (variables / 3 + 400);
  }

  /**
   * Why a run is too large; nothing if it is not.
   *
   * @param variables the size of its largest dense system of equations
   * @param instead a method that fits
   */
  public static Optional<String> objection(
      int states, double variables, double operations, String instead) {
    double seconds = operations / OPERATIONS_PER_SECOND;
    double bytes = 16 * variables * variables;
    if (seconds <= MOST_SECONDS && bytes <= 0.6 * Runtime.getRuntime().maxMemory()) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%d states make %.0f variables, which would take about %s and %s; %s fits this plant",
            states,
            variables,
            duration(seconds),
            bytes < 0x1p30
                ? Math.round(Math.ceil(bytes / 0x1p20)) + " MiB"
                : Math.round(bytes / 0x1p30) + " GiB",
            instead));
  }

  private static String duration(double seconds) {
    return seconds < 7200
        ? Math.round(Math.ceil(seconds / 60)) + " minutes"
        : seconds < 172_800
            ? Math.round(seconds / 3600) + " hours"
            : Math.round(seconds / 86_400) + " days";
  }
}
