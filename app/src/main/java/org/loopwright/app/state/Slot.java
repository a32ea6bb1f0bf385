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
  LOOP_MAGNITUDE(
      picture ->
          picture.withBandwidth(picture.withFactors(BodeCharts.loopMagnitude(picture.exhibit())))),
  LOOP_PHASE(picture -> picture.withFactors(BodeCharts.loopPhase(picture.exhibit()))),
  HEADLINE(picture -> picture.withWeights(BodeCharts.headline(picture.exhibit()), Channel.S)),
  PLANT_MAGNITUDE(picture -> BodeCharts.plantMagnitude(picture.exhibit())),
  PLANT_PHASE(picture -> BodeCharts.plantPhase(picture.exhibit())),
  CONTROLLER_MAGNITUDE(
      picture -> picture.withFactors(BodeCharts.controllerMagnitude(picture.exhibit()))),
  CONTROLLER_PHASE(picture -> picture.withFactors(BodeCharts.controllerPhase(picture.exhibit()))),
  S(picture -> picture.withWeights(BodeCharts.closedLoop(picture.exhibit(), Channel.S), Channel.S)),
  T(picture -> picture.withWeights(BodeCharts.closedLoop(picture.exhibit(), Channel.T), Channel.T)),
  KS(
      picture ->
          picture.withWeights(BodeCharts.closedLoop(picture.exhibit(), Channel.KS), Channel.KS)),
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
  MAP(Picture::map),
  /** Last, because charts are computed in this order and it is the slowest. */
  ROOT_LOCUS(picture -> picture.withRoots(PlaneCharts.rootLocus(picture.exhibit())));

  private final Function<Picture, Chart> chart;

  Slot(Function<Picture, Chart> chart) {
    this.chart = chart;
  }

  Chart draw(Picture picture) {
    return chart.apply(picture);
  }

  /** Whether it is a Bode chart that shows the controller's factors. */
  public boolean showsFactors() {
    return this == LOOP_MAGNITUDE
        || this == LOOP_PHASE
        || this == CONTROLLER_MAGNITUDE
        || this == CONTROLLER_PHASE;
  }
}
