package org.loopwright.plots;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Relief;
import org.loopwright.plots.canvas.Series;
import org.loopwright.plots.canvas.Series.Style;

/** The charts of a search that closes in on the best controller in a box from both sides. */
public final class ProofCharts {
  private static final Ink UPPER = Ink.design(2);
  private static final Ink LOWER = Ink.design(1);

  /** Early bounds more than this factor away from the last are left off the chart. */
  private static final double MOST_SPREAD = 3;

  private ProofCharts() {}

  /**
   * Both bounds from a time on.
   *
   * @param lower 0 or infinite if there is none to draw, and likewise {@code upper}
   */
  public record Bounds(double seconds, double lower, double upper) {}

  /** A rectangle of the map, between two corners whose x and y are real and imaginary parts. */
  public record Cell(Complex from, Complex to, Standing standing) {}

  /** What is proved of the controllers in a cell. */
  public enum Standing {
    /** None beats the best that has been found. */
    RULED_OUT,
    /** None beats it by more than the gap that was asked for. */
    WITHIN_GAP,
    OPEN
  }

  /** The two bounds against time. */
  public static Chart bounds(List<Bounds> history, double seconds, boolean running) {
    List<RaceChart.Runner> both =
        List.of(
            runner("best found", UPPER, history, Bounds::upper, seconds, running),
            runner("proved limit", LOWER, history, Bounds::lower, seconds, running));
    Chart chart = RaceChart.of("γ", OptionalDouble.empty(), both);
    return Chart.of("Bounds on the lowest γ", chart.x(), chart.y(), chart.series())
        .withNotes(chart.notes())
        .withCaption(history.isEmpty() ? "press Prove" : "");
  }

  private static RaceChart.Runner runner(
      String name,
      Ink ink,
      List<Bounds> history,
      ToDoubleFunction<Bounds> side,
      double seconds,
      boolean running) {
    List<Bounds> known =
        history.stream()
            .filter(one -> side.applyAsDouble(one) > 0 && Double.isFinite(side.applyAsDouble(one)))
            .toList();
    double last = known.isEmpty() ? 1 : side.applyAsDouble(known.get(known.size() - 1));
    List<Bounds> near =
        known.stream()
            .filter(
                one -> Math.abs(Math.log(side.applyAsDouble(one) / last)) < Math.log(MOST_SPREAD))
            .toList();
    return new RaceChart.Runner(
        name,
        ink,
        near.stream().map(Bounds::seconds).toList(),
        near.stream().map(side::applyAsDouble).toList(),
        seconds,
        running);
  }

  /** A contour map with the parts that are ruled out, those still open, and the best point. */
  public static Chart map(
      Axis x, Axis y, Optional<Relief> relief, List<Cell> cells, Optional<Complex> best) {
    List<Series> series =
        new ArrayList<>(
            List.of(
                those(cells, Standing.RULED_OUT, Ink.GUIDE, Style.VEILS),
                those(cells, Standing.WITHIN_GAP, UPPER, Style.FRAMES),
                those(cells, Standing.OPEN, LOWER, Style.FRAMES)));
    best.ifPresent(at -> series.add(Series.point(Ink.DATA, Style.SQUARE, at.re(), at.im())));
    Chart chart =
        Chart.of("γ", x, y, series)
            .asPlane(false)
            .withCaption(
                cells.isEmpty()
                    ? "bluer is lower · hatched: unstable"
                    : "dim: ruled out · "
                        + (cells.stream().anyMatch(cell -> cell.standing == Standing.OPEN)
                            ? "orange: open"
                            : "green: within the gap")
                        + " · ■ best");
    return relief.map(chart::withRelief).orElse(chart);
  }

  private static Series those(List<Cell> cells, Standing standing, Ink ink, Style style) {
    List<Complex> corners =
        cells.stream()
            .filter(cell -> cell.standing == standing)
            .flatMap(cell -> Stream.of(cell.from, cell.to))
            .toList();
    return new Series(
        "",
        ink,
        style,
        corners.stream().mapToDouble(Complex::re).toArray(),
        corners.stream().mapToDouble(Complex::im).toArray());
  }
}
