package org.loopwright.plots;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;
import org.loopwright.plots.canvas.Theme;

/** The objective against time, for each method of a race. */
public final class RaceChart {
  /** Times below this are drawn at it, since the axis is logarithmic. */
  private static final double LEAST_SECONDS = 1e-3;

  /** Values more than this many times the worst result are left above the chart. */
  private static final double MOST_SPREAD = 10;

  private RaceChart() {}

  /**
   * One method.
   *
   * @param times ascending, in seconds
   * @param values its best value from each of those times on
   * @param seconds how long it has run
   */
  public record Runner(
      String name,
      Ink ink,
      List<Double> times,
      List<Double> values,
      double seconds,
      boolean running) {}

  /** Draws each method's best value so far as stairs, which end in a dot once it has ended. */
  public static Chart of(String objective, OptionalDouble start, List<Runner> runners) {
    List<Runner> drawn = runners.stream().filter(one -> !one.values.isEmpty()).toList();
    Axis x = timeAxis(drawn);
    Axis y = valueAxis(objective, drawn, start);
    List<Series> series = new ArrayList<>();
    List<Chart.Note> notes = new ArrayList<>();
    start.ifPresent(
        value -> {
          series.add(
              Series.segment(Ink.GUIDE, Series.Style.DASHED, x.low(), value, x.high(), value));
          if (y.shareOf(value) <= 1) {
            notes.add(new Chart.Note(x.low(), value, "start", Ink.GUIDE));
          }
        });
    for (Runner runner : drawn) {

      series.add(stairs(runner));
      double end = shown(runner.seconds());
      series.add(
          Series.point(
              runner.ink,
              runner.running ? Series.Style.RING : Series.Style.DOT,
              end,
              last(runner)));
      notes.add(
          Chart.Note.inKey(runner.name + (isDashed(runner.ink) ? " (dashed)" : ""), runner.ink));
    }
    return Chart.of(objective + " against time", x, y, series)
        .withNotes(notes)
        .withCaption(
            runners.isEmpty()
                ? "choose methods, and press Race"
                : "each method's own time, on one thread");
  }

  /** Whether a line is dashed, since the palette has run out and its colour is another's too. */
  public static boolean isDashed(Ink ink) {
    return ink.index() >= Theme.COLOURS;
  }

  private static double shown(double seconds) {
    return Math.max(LEAST_SECONDS, seconds);
  }

  private static double last(Runner runner) {
    return runner.values.get(runner.values.size() - 1);
  }

  private static Series stairs(Runner runner) {
    List<Double> times = runner.times;
    double[] x = new double[2 * times.size()];
    double[] y = new double[x.length];
    for (int i = 0; i < times.size(); i++) {
      x[2 * i] = shown(times.get(i));
      x[2 * i + 1] = shown(i + 1 < times.size() ? times.get(i + 1) : runner.seconds());
      y[2 * i] = runner.values.get(i);
      y[2 * i + 1] = y[2 * i];
    }
    return new Series(
        runner.name,
        runner.ink,
        isDashed(runner.ink)
            ? Series.Style.DASHED
            : runner.running ? Series.Style.BOLD : Series.Style.LINE,
        x,
        y);
  }

  /** Whole or half decades, so that it seldom moves, with room on the right for the key. */
  private static Axis timeAxis(List<Runner> drawn) {
    double first =
        drawn.stream().mapToDouble(one -> shown(one.times.get(0))).min().orElse(LEAST_SECONDS);
    double last = drawn.stream().mapToDouble(one -> shown(one.seconds())).max().orElse(1);
    return new Axis(
            "seconds",
            Axis.Kind.LOG,
            Math.pow(10, Math.floor(Math.log10(first))),
            Math.pow(10, (Math.floor(2 * Math.log10(last)) + 1) / 2))
        .part(0, 1.45);
  }

  private static Axis valueAxis(String objective, List<Runner> drawn, OptionalDouble start) {
    double worst = drawn.stream().mapToDouble(RaceChart::last).max().orElse(start.orElse(0));
    return ValueCharts.valueAxis(
            objective,
            DoubleStream.concat(
                    start.stream(),
                    drawn.stream().flatMap(one -> one.values.stream()).mapToDouble(value -> value))
                .map(value -> worst > 0 ? Math.min(value, MOST_SPREAD * worst) : value))
        .part(0, 1.08);
  }
}
