package org.loopwright.plots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.Fit;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;
import org.loopwright.plots.canvas.Series.Style;

/**
 * Charts of what happens between a model and the machine: the error of a fit, and the effect of
 * sampling.
 */
public final class DataCharts {
  private DataCharts() {}

  /** The relative error of a plant's model against its data. */
  public static Chart fitError(Exhibit exhibit) {
    Model plant = exhibit.plant().plant;
    MeasuredResponse data = plant.measured().orElseThrow();
    int[] points = data.outline();
    Series errors =
        new Series(
            "Error",
            Ink.design(1),
            Style.SPECKS,
            exhibit
                .unit()
                .fromRadians(Arrays.stream(points).mapToDouble(data::frequency).toArray()),
            Arrays.stream(Fit.errors(plant, data, points))
                .map(error -> Math.max(1e-3, Math.min(1e3, 100 * error)))
                .toArray());
    return Chart.of(
            "Error of the fit",
            exhibit.frequencyAxis(),
            Axis.around("%", Axis.Kind.LOG, errors.values()),
            List.of(errors))
        .withCaption("median " + Numbers.percent(Fit.medianError(plant)));
  }

  /** The sensitivity on the first plant's model: as designed, sampled, and in single precision. */
  public static Chart sampledSensitivity(Deliverable deliverable, FrequencyUnit unit) {
    PlantCurves plant = new PlantCurves(deliverable.project().problem());
    Model seen = deliverable.implementation().seen(plant.plant.restingOnData(false));
    List<Series> series = new ArrayList<>();
    series.addAll(
        sensitivity(plant.plant, deliverable.design().controller(), plant)
            .magnitudes("Designed", Ink.design(0), Style.BOLD, unit));
    series.addAll(
        sensitivity(seen, deliverable.digital().conditioned(), plant)
            .magnitudes("Sampled", Ink.design(1), Style.LINE, unit));
    series.addAll(
        sensitivity(seen, deliverable.digital().inSinglePrecision().conditioned(), plant)
            .magnitudes("Single precision", Ink.design(2), Style.DASHED, unit));
    Axis y =
        Axis.covering(
            "dB", Axis.Kind.LINEAR, series.stream().flatMapToDouble(Series::values), 10, -29, 39);
    return Chart.of(
            "Sensitivity S",
            new Exhibit(plant, List.of(), List.of(), unit, 0).frequencyAxis(),
            y,
            series)
        .withCaption("blue: designed · orange: sampled · dashed: single precision");
  }

  private static Bode sensitivity(Model plant, StateSpace controller, PlantCurves shown) {
    FeedbackLoop loop = FeedbackLoop.of(plant, controller);
    double sampleTime = controller.sampleTime();
    double[] grid =
        FrequencyGrid.through(
            Poles.rates(loop.poles(), sampleTime),
            shown.band.belowNyquist(sampleTime),
            Bode.POINTS_PER_DECADE);
    return Bode.ofGains(
        grid, i -> new double[] {loop.at(grid[i]).closed(FeedbackLoop.Channel.S).gain()});
  }
}
