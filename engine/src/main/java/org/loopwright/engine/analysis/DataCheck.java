package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

/** Holds a loop on a plant's model against the same loop on its data. */
public final class DataCheck {
  /** The difference in the peak of S that is worth a warning. */
  private static final double DECIBELS = 1;

  private DataCheck() {}

  /**
   * Where the two disagree, or the data cannot decide; empty if all is well or the plants have no
   * data.
   */
  public static List<String> warnings(List<Model> plants, StateSpace controller) {
    return warnings(
        plants.size(),
        i ->
            plants
                .get(i)
                .measured()
                .map(
                    data ->
                        warnings(
                            FeedbackLoop.of(plants.get(i), controller),
                            new MeasuredLoop(data, controller)))
                .orElse(List.of()));
  }

  /** The warnings for each of so many plants, numbered if there are several. */
  public static List<String> warnings(int plants, IntFunction<List<String>> each) {
    return IntStream.range(0, plants)
        .boxed()
        .flatMap(
            i ->
                each.apply(i).stream()
                    .map(text -> (plants > 1 ? "Plant " + (i + 1) + ": " : "") + text))
        .toList();
  }

  /** Those for one plant. */
  public static List<String> warnings(FeedbackLoop modelled, MeasuredLoop measured) {
    List<String> warnings = new ArrayList<>(measured.doubts());
    if (modelled.isStable() != measured.isStable()) {
      warnings.add(
          0,
          modelled.isStable()
              ? "It is stable on the model, but unstable on the data."
              : "It is stable on the data, but unstable on the model.");
    } else if (modelled.isStable()) {
      double onModel = 20 * Math.log10(modelled.peakSensitivity().value());
      double onData = 20 * Math.log10(measured.peakOfSensitivityPlus(0).value());
      if (Math.abs(onModel - onData) > DECIBELS) {
        warnings.add(
            0,
            String.format(
                Locale.ROOT,
                "The peak of S is %.1f dB on the data, but %.1f dB on the model.",
                onData,
                onModel));
      }
    }
    return warnings;
  }
}
