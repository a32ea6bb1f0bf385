package org.loopwright.app.state;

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
 * @param iterate whether the figures are those of an iterate that is replayed
 * @param aboveFullOrder the share by which it lies above the full-order design; NaN if that is
 *     unknown
 */
public record Row(
    Project.Entry entry,
    Optional<Measurement> measurement,
    Optional<LoopCurves.Figures> figures,
    boolean iterate,
    double aboveFullOrder) {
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
        entry.outdated() ? Double.NaN : entry.design().aboveFullOrder());
  }

  public Design design() {
    return entry.design();
  }

  public String name() {
    return DesignList.name(entry);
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
