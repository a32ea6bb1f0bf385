package org.loopwright.app.state;

import java.util.function.Function;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.plots.BodeCharts;
import org.loopwright.plots.PlaneCharts;
import org.loopwright.plots.TimeCharts;
import org.loopwright.plots.canvas.Chart;

/** The charts of the workbench. A new one is a line here and a place on a {@link Page}. */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum Slot {
  LOOP_MAGNITUDE(picture -> BodeCharts.loopMagnitude(picture.exhibit())),
  LOOP_PHASE(picture -> BodeCharts.loopPhase(picture.exhibit())),
  HEADLINE(picture -> BodeCharts.headline(picture.exhibit())),
  PLANT_MAGNITUDE(picture -> BodeCharts.plantMagnitude(picture.exhibit())),
  PLANT_PHASE(picture -> BodeCharts.plantPhase(picture.exhibit())),
  CONTROLLER_MAGNITUDE(picture -> BodeCharts.controllerMagnitude(picture.exhibit())),
  CONTROLLER_PHASE(picture -> BodeCharts.controllerPhase(picture.exhibit())),
  S(picture -> BodeCharts.closedLoop(picture.exhibit(), Channel.S)),
  T(picture -> BodeCharts.closedLoop(picture.exhibit(), Channel.T)),
  KS(picture -> BodeCharts.closedLoop(picture.exhibit(), Channel.KS)),
  SG(picture -> BodeCharts.closedLoop(picture.exhibit(), Channel.SG)),
  WEIGHTED(picture -> BodeCharts.weighted(picture.exhibit())),
  NYQUIST(picture -> PlaneCharts.nyquist(picture.exhibit())),
  NICHOLS(picture -> PlaneCharts.nichols(picture.exhibit())),
  REFERENCE_STEP(picture -> TimeCharts.closedLoopStep(picture.exhibit(), Channel.T)),
  DISTURBANCE_STEP(picture -> TimeCharts.closedLoopStep(picture.exhibit(), Channel.SG)),
  CONTROL_STEP(picture -> TimeCharts.closedLoopStep(picture.exhibit(), Channel.KS)),
  PLANT_STEP(picture -> TimeCharts.plantStep(picture.exhibit())),
  AGAINST_ORDER(Picture::againstOrder),
  HANKEL_VALUES(Picture::hankelValues),
  CONVERGENCE(Picture::convergence),
  /** Last, because charts are computed in this order and it is the slowest. */
  ROOT_LOCUS(picture -> PlaneCharts.rootLocus(picture.exhibit()));

  private final Function<Picture, Chart> chart;

  Slot(Function<Picture, Chart> chart) {
    this.chart = chart;
  }

  Chart draw(Picture picture) {
    return chart.apply(picture);
  }
}
