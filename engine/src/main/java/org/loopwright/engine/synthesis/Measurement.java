package org.loopwright.engine.synthesis;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.loopwright.engine.problem.Goal;

/**
 * The verifier's finding.
 *
 * @param stable whether the loop is stable with every plant
 * @param readings one for each goal, in their order
 */
public record Measurement(boolean stable, List<Reading> readings) {
  /** A limit counts as met within this share, and as binding within the next. */
  private static final double MET = 1e-6;

  private static final double BINDING = 5e-3;

  /** How a goal stands. */
  public enum Status {
    OBJECTIVE,
    MET,
    BINDING,
    VIOLATED
  }

  /**
   * A goal's value on the worst plant.
   *
   * @param value infinitely bad if it is undefined because the loop is unstable or the map
   *     unbounded
   * @param frequency where it is attained; NaN if it has no such place
   * @param member which of the problem's plants is the worst, from 0
   */
  public record Reading(Goal goal, double value, double frequency, int member) {
    public Status status() {
      double excess = goal.excess(value);
      return goal.isObjective()
          ? Status.OBJECTIVE
          : excess > MET ? Status.VIOLATED : excess > -BINDING ? Status.BINDING : Status.MET;
    }

    double badness() {
      return goal.kind().isMaximized() ? -value : value;
    }
  }

  /** Copies the list. */
  public Measurement {
    readings = List.copyOf(readings);
  }

  public List<Goal> goals() {
    return readings.stream().map(Reading::goal).toList();
  }

  private List<Reading> objectives() {
    return readings.stream().filter(reading -> reading.goal.isObjective()).toList();
  }

  /** The reading that says most: the first objective's, or else that of the tightest limit. */
  public Reading leading() {
    return objectives().stream()
        .findFirst()
        .orElseGet(
            () ->
                Collections.max(
                    readings,
                    Comparator.comparingDouble(reading -> reading.goal.excess(reading.value))));
  }

  /**
   * The figure of the design: a single objective's value (for a decay rate its negative, the
   * abscissa), the cost of several, or without any the largest excess over a limit.
   */
  public double value() {
    return objectives().size() != 1
        ? cost()
        : leading().goal.kind().isDecay() ? -leading().value : leading().value;
  }

  /** What is minimized: the sum of the objectives' costs, or without any the largest excess. */
  public double cost() {
    return objectives().isEmpty()
        ? leading().goal.excess(leading().value)
        : objectives().stream().mapToDouble(reading -> reading.goal.cost(reading.value)).sum();
  }

  /** Where the leading value is attained. */
  public double peakFrequency() {
    return leading().frequency;
  }

  public List<Reading> violations() {
    return readings.stream().filter(reading -> reading.status() == Status.VIOLATED).toList();
  }

  /** The largest excess over a limit that is violated; 0 if none is. */
  public double worstViolation() {
    return violations().stream()
        .mapToDouble(reading -> reading.goal.excess(reading.value))
        .max()
        .orElse(0);
  }

  /** Whether the loop is stable, its value finite, and every limit met. */
  public boolean isAcceptable() {
    return stable && Double.isFinite(value()) && violations().isEmpty();
  }

  /** Stability counts first, then the worst violation, then the cost. */
  public boolean isBetterThan(Measurement other) {
    return Comparator.comparing((Measurement one) -> !one.stable)
            .thenComparingDouble(Measurement::worstViolation)
            .thenComparingDouble(Measurement::cost)
            .compare(this, other)
        < 0;
  }
}
