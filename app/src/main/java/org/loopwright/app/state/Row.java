package org.loopwright.app.state;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.plots.LoopCurves;
import org.loopwright.plots.canvas.Ink;

/**
 * A line of the table of designs.
 *
 * @param measurement on the problem as it is now; absent if the controller does not fit it
 * @param warnings where the plant's data contradict its model on this loop, or cannot decide
 * @param iterate whether the figures are those of an iterate that is replayed
 * @param aboveFullOrder the share by which it lies above the full-order design; NaN if that is
 *     unknown
 */
public record Row(
    Project.Entry entry,
    Optional<Measurement> measurement,
    Optional<LoopCurves.Figures> figures,
    boolean iterate,
    double aboveFullOrder,
    List<String> warnings) {
  /** A row for a design as it stands. */
  public Row(
      Project.Entry entry,
      Optional<Measurement> measurement,
      Optional<LoopCurves.Figures> figures) {
    this(
        entry,
        measurement,
        figures,
        false,
        entry.outdated() ? Double.NaN : entry.design().aboveFullOrder(),
        List.of());
  }

  static Row unmeasured(Project.Entry entry, String cause) {
    return new Row(entry, Optional.empty(), Optional.empty(), false, Double.NaN, List.of(cause));
  }

  Row withWarnings(List<String> others) {
    return new Row(entry, measurement, figures, iterate, aboveFullOrder, others);
  }

  public Design design() {
    return entry.design();
  }

  public String name() {
    return entry.label();
  }

  public Ink ink() {
    return new Ink(entry.colour(), entry.outdated());
  }

  double value() {
    return measurement
        .map(found -> found.stable() ? found.value() : Double.POSITIVE_INFINITY)
        .orElse(Double.NaN);
  }
}
