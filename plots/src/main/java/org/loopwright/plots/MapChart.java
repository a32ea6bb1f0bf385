package org.loopwright.plots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.synthesis.CostMap;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Relief;
import org.loopwright.plots.canvas.Series;
import org.loopwright.plots.canvas.Series.Style;

/** A contour map of the cost over two parameters, with the paths that a solver took across it. */
public final class MapChart {
  /** The contours, as shares above the lowest cost. */
  private static final List<Double> EXCESSES =
      List.of(9.0, 4.0, 2.0, 1.0, 0.7, 0.5, 0.35, 0.2, 0.1, 0.05, 0.02);

  private MapChart() {}

  /**
   * A solver's way from a start.
   *
   * @param points x and y as real and imaginary parts
   * @param ending the text at its end, or empty
   */
  public record Trace(List<Complex> points, Ink ink, String ending) {}

  /** Heights are the lowest cost over the cost, which falls smoothly to 0 where stability ends. */
  public static Relief relief(CostMap map, String objective) {
    double lowest = map.lowest();
    double scale = lowest == 0 ? 1 : Math.abs(lowest);
    Matrix costs = map.costs();
    return new Relief(
        Matrix.build(
            costs.rows(),
            costs.columns(),
            (i, j) ->
                Double.isFinite(costs.get(i, j)) ? scale / (scale + costs.get(i, j) - lowest) : 0),
        map.decayRates(),
        EXCESSES.stream().map(excess -> 1 / (1 + excess)).toList(),
        height ->
            Double.isNaN(height)
                ? "unstable"
                : objective + " ≈ " + Numbers.format(lowest + scale * (1 / height - 1), 3));
  }

  public static Chart of(String objective, Axis x, Axis y, Relief relief, List<Trace> traces) {
    List<Series> series = new ArrayList<>();
    List<Chart.Note> notes = new ArrayList<>();
    for (Trace trace : traces) {
      double[] xs = trace.points.stream().mapToDouble(Complex::re).toArray();
      double[] ys = trace.points.stream().mapToDouble(Complex::im).toArray();
      int last = xs.length - 1;
      if (last >= 0) {
        series.add(new Series("", trace.ink, Style.BOLD, xs, ys));
        series.add(
            new Series(
                "", trace.ink, Style.RING, Arrays.copyOf(xs, last), Arrays.copyOf(ys, last)));
        series.add(Series.point(trace.ink, Style.SQUARE, xs[last], ys[last]));
        if (!trace.ending.isEmpty()) {
          notes.add(
              0,
              new Chart.Note(xs[last], ys[last], trace.ending, new Ink(trace.ink.index(), false)));
        }
      }
    }
    return Chart.of(objective + " over " + x.label() + " and " + y.label(), x, y, series)
        .asPlane(false)
        .withRelief(relief)
        .withNotes(notes)
        .withCaption("bluer is lower · hatched: unstable · click to start the solver there");
  }
}
