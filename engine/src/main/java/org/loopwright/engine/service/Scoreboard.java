package org.loopwright.engine.service;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;

/**
 * The state of a race.
 *
 * @param activity what is being done, in words; empty at the end
 * @param start the common start, once it is known, and unless no method takes one
 * @param standings in the order in which the methods run
 * @param stopped whether the race was cancelled
 */
public record Scoreboard(
    String activity, Optional<Line> start, List<Standing> standings, boolean stopped) {
  /** The start as the methods got it, with the verifier's measurement. */
  public record Line(String name, Measurement measurement) {}

  /** Copies the list. */
  public Scoreboard {
    standings = List.copyOf(standings);
  }

  /**
   * The share by which a method's value lies above the best of its class, full or fixed order; NaN
   * without an acceptable design.
   */
  public double aboveBest(Standing standing) {
    return standing
        .design()
        .filter(Design::succeeded)
        .flatMap(
            own ->
                standings.stream()
                    .filter(other -> other.fullOrder() == standing.fullOrder())
                    .flatMap(other -> other.design().stream())
                    .filter(Design::succeeded)
                    .min(Comparator.comparingDouble(design -> design.measurement().cost()))
                    .map(
                        best ->
                            own.value() == best.value()
                                ? 0
                                : (own.value() - best.value()) / Math.abs(best.value())))
        .orElse(Double.NaN);
  }

  /**
   * The standings with the best design first, those at a fixed order before those at full order.
   */
  public List<Standing> ranked() {
    return standings.stream()
        .sorted(
            Comparator.comparing((Standing one) -> one.design().filter(Design::succeeded).isEmpty())
                .thenComparing(Standing::fullOrder)
                .thenComparingDouble(one -> Math.abs(aboveBest(one))))
        .toList();
  }

  /** {@link #aboveBest} as it stands in a table; empty without an acceptable design. */
  public String margin(Standing standing) {
    double share = aboveBest(standing);
    return share == 0
        ? (standing.fullOrder() ? "full order" : "best")
        : Double.isFinite(share)
            ? String.format(Locale.ROOT, Math.abs(share) < 1 ? "%.2f %%" : "%.0f %%", 100 * share)
            : "";
  }
}
