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
 */
public record Row(
    Project.Entry entry, Optional<Measurement> measurement, Optional<LoopCurves.Figures> figures) {
  public Design design() {
    return entry.design();
  }

  public String name() {
    return DesignList.name(entry.design());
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
