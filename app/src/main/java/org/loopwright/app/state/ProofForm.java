package org.loopwright.app.state;

import java.util.List;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.certificate.Box;
import org.loopwright.engine.synthesis.certificate.Inquiry;
import org.loopwright.engine.synthesis.certificate.Relaxations;

/**
 * What has been typed for a proof.
 *
 * @param ranges one for each parameter that is not locked
 * @param gap in percent
 * @param degree blank for the relaxation's usual one
 * @param seconds the time limit; blank for none
 */
public record ProofForm(
    List<Range> ranges, String gap, String relaxation, String degree, String seconds) {
  /** Structures with more parameters than this list only the first. */
  private static final int MOST_RANGES = 24;

  private static final int MOST_DEGREE = 100;

  static final ProofForm USUAL =
      new ProofForm(
          List.of(),
          Numbers.format(100 * Inquiry.USUAL_GAP, 3),
          Relaxations.all().get(0).name(),
          "",
          "60");

  /**
   * A parameter's ends.
   *
   * @param varies whether it is in the box; otherwise it is held at the design's value
   */
  public record Range(String name, boolean varies, String low, String high) {}

  public ProofForm {
    ranges = List.copyOf(ranges);
  }

  /**
   * This form with the box of an inquiry, and ends to begin with for the parameters that it holds.
   */
  ProofForm withBoxOf(Inquiry inquiry) {
    List<Parameter> held = inquiry.held();
    return withRanges(
        inquiry.task().layout().parameters().stream()
            .filter(parameter -> !parameter.locked())
            .limit(MOST_RANGES)
            .map(
                parameter ->
                    inquiry
                        .box()
                        .range(parameter.name())
                        .map(
                            range ->
                                new Range(
                                    range.name(),
                                    true,
                                    Numbers.format(range.low(), Numbers.EXACT),
                                    Numbers.format(range.high(), Numbers.EXACT)))
                        .orElseGet(() -> around(parameter.name(), held)))
            .toList());
  }

  private static Range around(String name, List<Parameter> held) {
    return held.stream()
        .filter(one -> one.name().equals(name) && Math.abs(one.value()) > 0)
        .findFirst()
        .map(
            one ->
                new Range(
                    name,
                    false,
                    Numbers.format(Math.min(one.value() / 2, 2 * one.value()), 2),
                    Numbers.format(Math.max(one.value() / 2, 2 * one.value()), 2)))
        .orElse(new Range(name, false, "", ""));
  }

  ProofForm withRanges(List<Range> others) {
    return new ProofForm(others, gap, relaxation, degree, seconds);
  }

  /** This form with a range in place of the one of its name. */
  public ProofForm with(Range changed) {
    return withRanges(
        ranges.stream().map(old -> old.name.equals(changed.name) ? changed : old).toList());
  }

  /** This form with other settings for the search. */
  public ProofForm with(
      String otherGap, String otherRelaxation, String otherDegree, String otherSeconds) {
    return new ProofForm(ranges, otherGap, otherRelaxation, otherDegree, otherSeconds);
  }

  /**
   * An inquiry as this form would have it.
   *
   * @throws InputException naming the field that cannot be read
   */
  Inquiry applyTo(Inquiry inquiry) {
    double percent = Numbers.parse(gap, "gap");
    if (!(percent >= 100 * Inquiry.LEAST_GAP && percent < 100)) {
      throw new InputException(
          "gap",
          "it must be at least "
              + Numbers.format(100 * Inquiry.LEAST_GAP, 3)
              + " % and below 100 %");
    }
    Inquiry asked =
        inquiry
            .withBox(
                new Box(
                    ranges.stream()
                        .filter(Range::varies)
                        .map(
                            one ->
                                new Box.Range(
                                    one.name,
                                    Numbers.parse(one.low, one.name),
                                    Numbers.parse(one.high, one.name)))
                        .toList()))
            .withGap(Math.max(Inquiry.LEAST_GAP, percent / 100))
            .withRelaxation(Relaxations.named(relaxation));
    if (degree.isBlank()) {
      return asked;
    }
    double whole = Numbers.parse(degree, "degree");
    if (whole != Math.rint(whole) || whole > MOST_DEGREE) {
      throw new InputException("degree", "it must be a whole number up to " + MOST_DEGREE);
    }
    return asked.withDegree((int) whole);
  }

  double timeLimit() {
    double limit =
        seconds.isBlank() ? Double.POSITIVE_INFINITY : Numbers.parse(seconds, "time limit");
    if (!(limit > 0)) {
      throw new InputException("time limit", "it must be positive");
    }
    return limit;
  }
}
