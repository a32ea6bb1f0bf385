package org.loopwright.engine.synthesis.certificate;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Collectors;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Digits;
import org.loopwright.engine.synthesis.StopReason;

/**
 * What is known about the best controller in a box, during a search or at its end.
 *
 * @param best the best stabilizing controller found, as the verifier measured it. Its insight holds
 *     all its parameters.
 * @param lowerBound no controller in the box has a lower γ. It is infinite if none stabilizes, and
 *     absent if nothing is certified.
 * @param history both bounds, whenever one has moved
 * @param ruledOut the parts of the box in which no controller beats the best
 * @param open the rest of the box
 * @param stopReason {@link StopReason#CONVERGED} once the gap is closed, and {@link
 *     StopReason#NOT_STABILIZED} once it is proved that no controller stabilizes
 * @param examined how many boxes have been bounded
 */
public record Certificate(
    Inquiry inquiry,
    Optional<Design> best,
    OptionalDouble lowerBound,
    List<Moment> history,
    List<Part> ruledOut,
    List<Part> open,
    StopReason stopReason,
    int examined,
    double seconds) {
  /**
   * The bounds at a time.
   *
   * @param lower 0 while nothing is certified
   * @param upper infinite while no controller stabilizes
   */
  public record Moment(double seconds, double lower, double upper) {}

  /**
   * A part of the box with its checked bound, which is 0 if there is none and infinite if every
   * controller in it is proved to be unstable.
   */
  public record Part(Box box, double lowerBound) {}

  /** Copies the lists. */
  public Certificate {
    history = List.copyOf(history);
    ruledOut = List.copyOf(ruledOut);
    open = List.copyOf(open);
  }

  /** The γ of the best controller; infinite if there is none. */
  public double upperBound() {
    return best.map(Design::value).orElse(Double.POSITIVE_INFINITY);
  }

  /** The share of the upper bound by which a controller might still be better. */
  public double gap() {
    double lower = lowerBound.orElse(0);
    return lower >= upperBound() ? 0 : 1 - lower / upperBound();
  }

  /** The lower bound to four digits, rounded down so that it stays true, or "not certified". */
  public String lowerBoundText() {
    return lowerBound.isEmpty() ? "not certified" : Digits.below(lowerBound.getAsDouble(), 4);
  }

  /** What is proved, as in "No PID controller in this range does better than γ = 1.42." */
  public String sentence() {
    if (lowerBound.isEmpty()) {
      return "The lower bound is not certified.";
    }
    return "No "
        + kind()
        + " in this range"
        + holding()
        + (Double.isInfinite(lowerBound.getAsDouble())
            ? " stabilizes the loop."
            : " does better than γ = " + lowerBoundText() + ".");
  }

  /** The {@link #sentence()}, and why the search ended if that was before it was done. */
  public String summary() {
    if (stopReason == StopReason.CONVERGED || stopReason == StopReason.NOT_STABILIZED) {
      return sentence();
    }
    return sentence()
        + " The search "
        + stopReason.description()
        + (best.isEmpty() ? ", and has found no stabilizing controller." : ".");
  }

  private String kind() {
    List<Block> blocks = inquiry.task().structure().blocks();
    if (!blocks.isEmpty() && blocks.get(0).integrates()) {
      return blocks.get(0).label() + " controller";
    }
    return inquiry.task().order().orElseThrow() == 0 ? "static gain" : "controller";
  }

  private String holding() {
    List<Parameter> held = inquiry.held();
    if (held.size() > 3) {
      return ", with its other " + held.size() + " parameters held,";
    }
    return held.isEmpty()
        ? ""
        : held.stream()
            .map(parameter -> parameter.name() + " held at " + Digits.nearest(parameter.value(), 6))
            .collect(Collectors.joining(" and ", ", with ", ","));
  }
}
