package org.loopwright.plots;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;

/**
 * What a set of charts is drawn from.
 *
 * @param loops the designs that are shown, the selected one last
 * @param channel the loop or input that the charts of one channel show, from 0
 */
public record Exhibit(PlantCurves plant, List<Loop> loops, FrequencyUnit unit, int channel) {
  /**
   * A design on the charts.
   *
   * @param provisional whether it is an iterate, which will soon be replaced
   * @param measurement the verifier's, on the plant that is shown
   */
  public record Loop(
      String name,
      Ink ink,
      boolean selected,
      boolean provisional,
      LoopCurves curves,
      Measurement measurement) {
    Series.Style style() {
      return !measurement.stable()
          ? Series.Style.DASHED
          : selected ? Series.Style.BOLD : Series.Style.LINE;
    }

    String label() {
      return measurement.stable() ? name : name + " (unstable)";
    }
  }

  /** Orders the loops so that the selected one is drawn on top. */
  public Exhibit {
    loops = loops.stream().sorted(Comparator.comparing(Loop::selected)).toList();
  }

  /** The design that gets the marks which would clutter a chart if all had them. */
  Optional<Loop> featured() {
    return loops.isEmpty() ? Optional.empty() : Optional.of(loops.get(loops.size() - 1));
  }

  List<Series> each(Function<Loop, List<Series>> series) {
    return loops.stream()
        .flatMap(loop -> series.apply(loop).stream())
        .collect(Collectors.toCollection(ArrayList::new));
  }

  boolean isSiso() {
    return plant.plant.rational().isSiso();
  }

  int loopIndex() {
    return Math.min(channel, plant.plant.rational().inputs() - 1);
  }

  String loopName() {
    return isSiso() ? "L" : "loop " + (loopIndex() + 1) + ", others closed";
  }

  /** The key to the dashed curves, if there are any. */
  String unstableKey() {
    return loops.stream().allMatch(loop -> loop.measurement.stable()) ? "" : "dashed: unstable";
  }

  Axis frequencyAxis() {
    return new Axis(
        unit.symbol(),
        Axis.Kind.FREQUENCY,
        unit.fromRadians(plant.band.low()),
        unit.fromRadians(plant.band.high()));
  }
}
