package org.loopwright.app.export;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.Verifier;
import org.loopwright.plots.BodeCharts;
import org.loopwright.plots.Exhibit;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.LoopCurves;
import org.loopwright.plots.PlaneCharts;
import org.loopwright.plots.PlantCurves;
import org.loopwright.plots.TimeCharts;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.ChartImage;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Theme;

/** The charts that can be drawn without a window. */
@SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
public enum Figure {
  PLANT_MAGNITUDE(BodeCharts::plantMagnitude),
  PLANT_PHASE(BodeCharts::plantPhase),
  CONTROLLER_MAGNITUDE(BodeCharts::controllerMagnitude),
  CONTROLLER_PHASE(BodeCharts::controllerPhase),
  LOOP_MAGNITUDE(BodeCharts::loopMagnitude),
  LOOP_PHASE(BodeCharts::loopPhase),
  S(exhibit -> BodeCharts.closedLoop(exhibit, Channel.S)),
  T(exhibit -> BodeCharts.closedLoop(exhibit, Channel.T)),
  KS(exhibit -> BodeCharts.closedLoop(exhibit, Channel.KS)),
  WEIGHTED(BodeCharts::weighted),
  NYQUIST(PlaneCharts::nyquist),
  ROOT_LOCUS(PlaneCharts::rootLocus),
  REFERENCE_STEP(exhibit -> TimeCharts.closedLoopStep(exhibit, Channel.T)),
  DISTURBANCE_STEP(exhibit -> TimeCharts.closedLoopStep(exhibit, Channel.SG));

  private final Function<Exhibit, Chart> chart;

  Figure(Function<Exhibit, Chart> chart) {
    this.chart = chart;
  }

  /** Its name on the command line. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The figure of a project's visible designs, as an SVG document or else as a PNG image. */
  byte[] write(Deliverable deliverable, boolean vector, FrequencyUnit unit) {
    ChartImage image = image(draw(exhibit(deliverable, unit)));
    return vector ? image.svg() : image.png();
  }

  Chart draw(Exhibit exhibit) {
    return chart.apply(exhibit);
  }

  static ChartImage image(Chart drawn) {
    return new ChartImage(drawn, Theme.LIGHT, 560, 340);
  }

  /** The delivered design, with the other visible ones that fit the plant. */
  static Exhibit exhibit(Deliverable deliverable, FrequencyUnit unit) {
    Project project = deliverable.project();
    PlantCurves plant = new PlantCurves(project.problem());
    List<Exhibit.Loop> loops = new ArrayList<>();
    for (Project.Entry entry : project.designs()) {
      StateSpace controller = entry.design().controller();
      boolean delivered =
          entry.label().equals(deliverable.name())
              && controller.equals(deliverable.design().controller());
      if ((entry.visible() || delivered) && project.problem().isFittedBy(controller)) {
        loops.add(
            new Exhibit.Loop(
                entry.label(),
                Ink.design(entry.colour()),
                delivered,
                false,
                new LoopCurves(plant, controller),
                Verifier.measure(project.problem(), controller, project.settings().goals())));
      }
    }
    return new Exhibit(plant, loops, project.settings().goals(), unit, 0);
  }
}
