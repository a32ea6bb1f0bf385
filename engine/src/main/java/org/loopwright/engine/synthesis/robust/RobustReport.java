package org.loopwright.engine.synthesis.robust;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.loopwright.engine.synthesis.Digits;

/**
 * What is known of one controller on an uncertain plant: the worst that was found, and what is
 * proved.
 *
 * @param worst measured for the H∞ norm of the problem's own map
 * @param instability the smallest Δ found that destabilizes, which bounds the stability margin from
 *     above
 */
public record RobustReport(
    WorstCase worst,
    Optional<WorstCase.Instability> instability,
    List<Guarantee> guarantees,
    List<String> notes) {
  /** Copies the lists. */
  public RobustReport {
    guarantees = List.copyOf(guarantees);
    notes = List.copyOf(notes);
  }

  /** The lowest certified bound on γ that covers at least so much; infinite if there is none. */
  public double gamma(Guarantee.Coverage least) {
    return covering(least).mapToDouble(Guarantee::gamma).min().orElse(Double.POSITIVE_INFINITY);
  }

  /** The largest certified stability margin that covers at least so much; 0 if there is none. */
  public double margin(Guarantee.Coverage least) {
    return covering(least)
        .mapToDouble(Guarantee::margin)
        .filter(margin -> margin > 0)
        .max()
        .orElse(0);
  }

  private Stream<Guarantee> covering(Guarantee.Coverage least) {
    return guarantees.stream().filter(guarantee -> guarantee.coverage().compareTo(least) >= 0);
  }

  RobustReport with(Guarantee more) {
    return new RobustReport(
        worst, instability, Stream.concat(guarantees.stream(), Stream.of(more)).toList(), notes);
  }

  RobustReport noting(String note) {
    return new RobustReport(
        worst, instability, guarantees, Stream.concat(notes.stream(), Stream.of(note)).toList());
  }

  /** The finding in a sentence or two. */
  public String summary() {
    if (!worst.measurement().stable()) {
      return "The loop is unstable at " + worst.sample().label() + ".";
    }
    return "The worst γ found is "
        + Sample.digits(worst.measurement().value())
        + ", at "
        + worst.sample().label()
        + ". "
        + certified();
  }

  private String certified() {
    double constant = gamma(Guarantee.Coverage.CONSTANT);
    double varying = gamma(Guarantee.Coverage.TIME_VARYING);
    if (Double.isInfinite(constant)) {
      return "A bound is not certified.";
    }
    if (constant == varying) {
      return "γ ≤ " + above(varying) + " is certified, even if the uncertainty varies at any rate.";
    }
    double bounded = gamma(Guarantee.Coverage.RATE_BOUNDED);
    boolean hasRates =
        guarantees.stream()
            .anyMatch(guarantee -> guarantee.coverage() == Guarantee.Coverage.RATE_BOUNDED);
    String first = "γ ≤ " + above(constant) + " is certified for constant parameters";
    if (hasRates && Double.isInfinite(bounded)) {
      return first + ", but nothing if they vary within their rate bounds.";
    }
    return first
        + (hasRates ? ", γ ≤ " + above(bounded) + " if they vary within their rate bounds" : "")
        + (Double.isFinite(varying)
            ? ", and γ ≤ " + above(varying) + " if they vary at any rate."
            : ", but nothing if they vary quickly.");
  }

  /** An upper bound in five digits, rounded so that it stays one. */
  public static String above(double bound) {
    return Double.isFinite(bound) ? Digits.above(bound, 5) : "not certified";
  }

  /** A lower bound in three digits, rounded so that it stays one. */
  public static String below(double bound) {
    return below(bound, 3);
  }

  /** Likewise, in up to five digits. */
  public static String below(double bound, int digits) {
    return Double.isNaN(bound) ? "–" : bound > 0 ? Digits.below(bound, digits) : "not certified";
  }
}
