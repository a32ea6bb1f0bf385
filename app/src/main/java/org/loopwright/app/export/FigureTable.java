package org.loopwright.app.export;

import java.util.List;
import org.loopwright.engine.analysis.Robustness;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.problem.Implementation;

/**
 * The margins of a design as designed, sampled and rounded, as rows of text. The first is the
 * heading.
 */
public final class FigureTable {
  private FigureTable() {}

  public static List<List<String>> of(Deliverable deliverable) {
    return List.of(
        List.of("", "Gain margin", "Phase margin", "Peak of S"),
        row("As designed", deliverable.designed()),
        row("Sampled", deliverable.sampled()),
        row("Single precision", deliverable.single()));
  }

  private static List<String> row(String name, Robustness figures) {
    return !figures.stable()
        ? List.of(name, "unstable", "", "")
        : List.of(
            name,
            Numbers.format(figures.gainMargin(), 4) + " dB",
            Numbers.format(figures.phaseMargin(), 4) + "°",
            Numbers.format(figures.peakDecibels(), 3) + " dB");
  }

  /** The implementation in words. */
  public static String describe(Implementation chosen) {
    return Numbers.format(1 / chosen.sampleTime(), 6)
        + " Hz, "
        + chosen.method().title()
        + (chosen.prewarp() > 0
            ? " prewarped at " + Numbers.format(chosen.prewarp(), 4) + " rad/s"
            : "")
        + (chosen.delay() > 0
            ? ", with a computation delay of " + Numbers.format(chosen.delay(), 4) + " s"
            : ", with no computation delay");
  }
}
