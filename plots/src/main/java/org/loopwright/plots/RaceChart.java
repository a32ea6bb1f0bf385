package org.loopwright.plots;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.loopwright.engine.service.Scoreboard;
import org.loopwright.engine.service.Standing;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;

/** The objective against time, for each method of a race. */
public final class RaceChart {
  /** Times below this are drawn at it, since the axis is logarithmic. */
  private static final double LEAST_SECONDS = 1e-3;

  /** Values more than this many times the worst result are left above the chart. */
  private static final double MOST_SPREAD = 10;

  private RaceChart() {}

  /** Draws each method's best value so far as stairs, which end in a dot once it has ended. */
  public static Chart of(String objective, Scoreboard board, Function<Standing, Ink> inks) {
    List<Standing> drawn =
        board.standings().stream().filter(one -> !one.curve().isEmpty()).toList();
    Axis x = timeAxis(drawn);
    OptionalDouble start =
        board.start().map(Scoreboard.Line::measurement).filter(Measurement::isAcceptable).stream()
            .mapToDouble(Measurement::value)
            .findFirst();
    Axis y = valueAxis(objective, drawn, start);
    List<Series> series = new ArrayList<>();
    List<Chart.Note> notes = new ArrayList<>();
    start.ifPresent(
        value -> {
          series.add(
              Series.segment(Ink.GUIDE, Series.Style.DASHED, x.low(), value, x.high(), value));
          if (y.shareOf(value) <= 1) {
            notes.add(new Chart.Note(x.valueAt(0.93), value, "start", Ink.GUIDE));
          }
        });
    for (Standing standing : drawn) {
      Ink ink = inks.apply(standing);
      series.add(stairs(standing, ink));
      double end = shown(standing.seconds());
      series.add(
          Series.point(
              ink,
              standing.phase() == Standing.Phase.ENDED ? Series.Style.DOT : Series.Style.RING,
              end,
              last(standing)));
      notes.add(new Chart.Note(end, last(standing), standing.method(), ink));
    }
    return Chart.of(objective + " against time", x, y, series)
        .withNotes(notes)
        .withCaption(
            board.standings().isEmpty()
                ? "choose methods, and press Race"
                : "each method's own time, on one thread");
  }

  private static double shown(double seconds) {
    return Math.max(LEAST_SECONDS, seconds);
  }

  private static double last(Standing standing) {
    return standing.curve().get(standing.curve().size() - 1).value();
  }

  private static Series stairs(Standing standing, Ink ink) {
    List<Standing.Point> points = standing.curve();
    double[] x = new double[2 * points.size()];
    double[] y = new double[x.length];
    for (int i = 0; i < points.size(); i++) {
      x[2 * i] = shown(points.get(i).seconds());
      x[2 * i + 1] =
          shown(i + 1 < points.size() ? points.get(i + 1).seconds() : standing.seconds());
      y[2 * i] = points.get(i).value();
      y[2 * i + 1] = y[2 * i];
    }
    return new Series(
        standing.method(),
        ink,
        standing.phase() == Standing.Phase.RUNNING ? Series.Style.BOLD : Series.Style.LINE,
        x,
        y);
  }

  /** Whole decades, so that it seldom moves, with room on the right for a name. */
  private static Axis timeAxis(List<Standing> drawn) {
    double first =
        drawn.stream()
            .mapToDouble(one -> shown(one.curve().get(0).seconds()))
            .min()
            .orElse(LEAST_SECONDS);
    double last = drawn.stream().mapToDouble(one -> shown(one.seconds())).max().orElse(1);
    return new Axis(
        "seconds",
        Axis.Kind.LOG,
        Math.pow(10, Math.floor(Math.log10(first))),
        Math.pow(10, Math.ceil(Math.log10(3 * last))));
  }

  private static Axis valueAxis(String objective, List<Standing> drawn, OptionalDouble start) {
    double worst = drawn.stream().mapToDouble(RaceChart::last).max().orElse(start.orElse(0));
    return ValueCharts.valueAxis(
            objective,
            DoubleStream.concat(
                    start.stream(),
                    drawn.stream()
                        .flatMap(one -> one.curve().stream())
                        .mapToDouble(Standing.Point::value))
                .map(value -> worst > 0 ? Math.min(value, MOST_SPREAD * worst) : value))
        .part(0, 1.05);
  }
}
