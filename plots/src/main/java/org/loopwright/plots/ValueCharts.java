package org.loopwright.plots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.function.IntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.io.Numbers;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Handle;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;
import org.loopwright.plots.canvas.Series.Style;

/** Charts of the objective: against the controller's order, and against a solver's iterations. */
public final class ValueCharts {
  /** Values more than this many times the lowest are left above the chart. */
  private static final double MOST_SPREAD = 100;

  private ValueCharts() {}

  /**
   * A family of designs.
   *
   * @param values by order; infinite for a design that is unstable
   */
  public record Family(String name, Ink ink, SortedMap<Integer, Double> values) {}

  /** Each family over the full-order line, with unstable designs in a row along the top. */
  public static Chart againstOrder(
      String objective, List<Family> families, OptionalDouble fullOrder, Ink fullInk) {
    IntSummaryStatistics orders =
        families.stream()
            .flatMap(family -> family.values.keySet().stream())
            .mapToInt(order -> order)
            .summaryStatistics();
    Axis x =
        orders.getCount() == 0
            ? new Axis("order", Axis.Kind.COUNT, 0, 8)
            : new Axis("order", Axis.Kind.COUNT, orders.getMin() - 0.6, orders.getMax() + 0.6);
    Axis fitted =
        valueAxis(
            objective,
            DoubleStream.concat(
                fullOrder.stream(),
                families.stream()
                    .flatMap(family -> family.values.values().stream())
                    .mapToDouble(value -> value)));
    Axis y = fitted.part(-0.05, 1.2);
    List<Series> series = new ArrayList<>();
    List<Chart.Note> notes = new ArrayList<>();
    fullOrder.ifPresent(
        value -> {
          series.add(
              new Series(
                  "Full order",
                  fullInk,
                  Style.DASHED,
                  new double[] {x.low(), x.high()},
                  new double[] {value, value}));
          notes.add(new Chart.Note(x.low(), value, "full order", fullInk));
        });
    for (int i = 0; i < families.size(); i++) {
      Family family = families.get(i);
      double[] at = family.values.keySet().stream().mapToDouble(order -> order).toArray();
      double[] values =
          family.values.values().stream()
              .mapToDouble(value -> Double.isFinite(value) ? value : Double.NaN)
              .toArray();
      series.add(new Series(family.name, family.ink, Style.LINE, at, values));
      series.add(new Series("", family.ink, Style.DOT, at, values));
      double row = unstableRow(y, i);
      for (int k = 0; k < at.length; k++) {
        if (Double.isNaN(values[k])) {
          series.add(Series.point(family.ink, Style.CROSS, at[k], row));
          notes.add(new Chart.Note(at[k], row, "unstable", family.ink));
        }
      }
      IntStream.range(0, at.length)
          .filter(k -> !Double.isNaN(values[k]))
          .findFirst()
          .ifPresent(k -> notes.add(0, new Chart.Note(at[k], values[k], family.name, family.ink)));
    }
    return Chart.of(objective + " against order", x, y, series).withNotes(notes);
  }

  /** The chart {@link #againstOrder} with a click on each of its points choosing that order. */
  public static Chart choosingOrder(Chart chart, List<Family> families, IntConsumer choose) {
    List<Handle> handles = new ArrayList<>();
    for (int i = 0; i < families.size(); i++) {
      Family family = families.get(i);
      double unstable = unstableRow(chart.y(), i);
      family.values.forEach(
          (order, value) ->
              handles.add(
                  new Handle(
                      family.name + " " + order,
                      order,
                      Double.isFinite(value) ? value : unstable,
                      Handle.Look.HIDDEN,
                      family.ink,
                      family.name
                          + " "
                          + order
                          + ": "
                          + (Double.isFinite(value) ? Numbers.format(value, 5) : "unstable"),
                      "Click to show this order on every chart.",
                      new Handle.Action() {
                        @Override
                        public void click() {
                          choose.accept(order);
                        }
                      })));
    }
    return chart.plusHandles(handles);
  }

  private static double unstableRow(Axis y, int family) {
    return y.valueAt(0.936 - 0.064 * family);
  }

  static Axis valueAxis(String label, DoubleStream values) {
    double[] all = values.toArray();
    return Axis.around(
        label,
        Arrays.stream(all).anyMatch(value -> value <= 0) ? Axis.Kind.LINEAR : Axis.Kind.LOG,
        Arrays.stream(all));
  }

  /** A line for each start of a run, the lowest in bold. */
  public static Chart convergence(
      String objective, String name, Ink ink, List<List<Double>> starts) {
    List<List<Double>> ranked =
        starts.stream()
            .filter(curve -> !curve.isEmpty())
            .sorted(Comparator.comparingDouble(curve -> -curve.get(curve.size() - 1)))
            .toList();
    List<Series> series = new ArrayList<>();
    for (List<Double> curve : ranked) {
      boolean best = series.size() == ranked.size() - 1;
      series.add(
          new Series(
              best ? name : "",
              best ? ink : ink.fade(),
              best ? Style.BOLD : Style.LINE,
              IntStream.range(0, curve.size()).asDoubleStream().toArray(),
              curve.stream().mapToDouble(value -> value).toArray()));
    }
    double lowest = series.stream().flatMapToDouble(Series::values).min().orElse(1);
    Axis y =
        valueAxis(
            objective,
            series.stream()
                .flatMapToDouble(Series::values)
                .map(value -> lowest > 0 ? Math.min(value, MOST_SPREAD * lowest) : value));
    Axis x =
        new Axis(
            "iteration",
            Axis.Kind.COUNT,
            0,
            20 * Math.ceil(ranked.stream().mapToInt(List::size).max().orElse(1) / 20.0));
    return Chart.of(
            objective + " against iteration" + (name.isEmpty() ? "" : ": " + name), x, y, series)
        .withCaption(
            ranked.isEmpty()
                ? "select an optimized design"
                : ranked.size() > 1 ? "a line for each start, from when it is stable" : "");
  }

  /** Hankel singular values as bars. Those of kept poles are infinite, and reach the top. */
  public static Chart hankelValues(String title, List<Double> values, int kept, Ink ink) {
    double largest = values.stream().filter(Double::isFinite).reduce(0.0, Math::max);
    Axis y =
        Axis.around(
            "",
            Axis.Kind.LOG,
            values.stream()
                .mapToDouble(value -> Math.max(value, 1e-10 * largest))
                .flatMap(value -> DoubleStream.of(value / 2, value * 2)));
    List<Series> series = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      Ink bar = i < kept ? ink : Ink.GUIDE;
      series.add(
          Series.segment(
              bar,
              Style.BOLD,
              i + 1,
              y.low(),
              i + 1,
              Math.max(y.low(), Math.min(y.high(), values.get(i)))));
      series.add(Series.point(bar, Style.DOT, i + 1, values.get(i)));
    }
    return Chart.of(
            title,
            new Axis("state", Axis.Kind.COUNT, 0.3, Math.max(1, values.size()) + 0.7),
            y,
            series)
        .withCaption(values.isEmpty() ? "" : "grey: removed");
  }
}
