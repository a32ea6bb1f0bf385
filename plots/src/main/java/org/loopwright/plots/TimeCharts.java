package org.loopwright.plots;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.StepResponse;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;
import org.loopwright.plots.canvas.Series.Style;

/** Step responses. For a MIMO loop one input steps, and the other channels' outputs are thin. */
public final class TimeCharts {
  private TimeCharts() {}

  private record Trace(
      String label, Ink ink, Style style, StepResponse response, int outputs, int own) {}

  public static Chart plantStep(Exhibit exhibit) {
    List<Trace> traces = new ArrayList<>();
    Spread spread = exhibit.spread();
    spread.plants.forEach(one -> traces.add(alone(exhibit, one, "", Ink.PLANT.fade(), Style.THIN)));
    spread.worst.ifPresent(
        drawn -> traces.add(alone(exhibit, drawn.plant(), drawn.name(), Ink.ALERT, Style.LINE)));
    traces.add(alone(exhibit, exhibit.plant(), "Plant", Ink.PLANT, Style.BOLD));
    return chart(exhibit, "Plant alone, after a step" + on(exhibit, exhibit.loopIndex()), traces);
  }

  private static Trace alone(Exhibit exhibit, PlantCurves one, String label, Ink ink, Style style) {
    int input = exhibit.loopIndex();
    return new Trace(
        label,
        ink,
        style,
        StepResponse.of(one.plant, input),
        one.plant.rational().outputs(),
        input);
  }

  /** The response of T, KS or SG. */
  public static Chart closedLoopStep(Exhibit exhibit, Channel channel) {
    LinearSystem plant = exhibit.plant().plant.rational();
    int input =
        channel == Channel.SG
            ? exhibit.loopIndex()
            : Math.min(exhibit.channel(), plant.outputs() - 1);
    List<Trace> traces =
        exhibit.withFamily().stream()
            .map(
                loop ->
                    new Trace(
                        loop.label(),
                        loop.ink(),
                        loop.style(),
                        loop.curves().step(channel, input),
                        channel == Channel.KS ? plant.inputs() : plant.outputs(),
                        input))
            .toList();
    String title =
        switch (channel) {
          case S -> "Error after a reference step";
          case T -> "Output after a reference step";
          case KS -> "Control after a reference step";
          case SG -> "Output after a disturbance step";
        };
    String figures =
        channel != Channel.T || traces.isEmpty()
            ? ""
            : traces
                .get(traces.size() - 1)
                .response
                .figures(input)
                .filter(step -> step.finalValue() != 0)
                .map(
                    step ->
                        "overshoot "
                            + Numbers.format(step.overshootPercent(), 2)
                            + " %, settles in "
                            + Numbers.format(step.settlingTime(), 2)
                            + " s")
                .orElse("");
    return chart(exhibit, title + on(exhibit, input), traces)
        .withCaption(figures.isEmpty() ? PlaneCharts.padeKey(exhibit) : figures);
  }

  private static String on(Exhibit exhibit, int input) {
    return exhibit.isSiso() ? "" : " " + (input + 1);
  }

  private static Chart chart(Exhibit exhibit, String title, List<Trace> traces) {
    List<Trace> stable =
        traces.stream().filter(trace -> trace.response.figures(0).isPresent()).toList();
    List<Trace> scaling = stable.isEmpty() ? traces : stable;
    // The quickest design sets a limit, lest one that rings for ever squeeze the others.
    DoubleSummaryStatistics horizons =
        scaling.stream()
            .mapToDouble(TimeCharts::horizon)
            .filter(time -> time > 1e-200)
            .summaryStatistics();
    double end = horizons.getCount() == 0 ? 1 : Math.min(horizons.getMax(), 4 * horizons.getMin());
    List<Series> series = new ArrayList<>();
    DoubleStream.Builder range = DoubleStream.builder().add(0);
    for (Trace trace : traces) {
      double[] times = trace.response.times();
      for (int output = 0; output < trace.outputs; output++) {
        double[] values = trace.response.values(output);
        boolean own = output == Math.min(trace.own, trace.outputs - 1);
        series.add(
            line(
                own ? trace.label : "",
                trace.ink,
                own ? trace.style : Style.THIN,
                times,
                values,
                exhibit.plant().problem.sampleTime() > 0,
                stable.contains(trace) ? 2 * end : 0));
        if (scaling.contains(trace)) {
          IntStream.range(0, times.length)
              .filter(i -> times[i] <= end)
              .forEach(i -> range.add(values[i]));
        }
      }
    }
    return Chart.of(
        title,
        new Axis("seconds", Axis.Kind.LINEAR, 0, end),
        Axis.around("", Axis.Kind.LINEAR, range.build()),
        series);
  }

  private static double horizon(Trace trace) {
    double[] times = trace.response.times();
    return trace
        .response
        .figures(Math.min(trace.own, trace.outputs - 1))
        .map(step -> 1.5 * step.settlingTime())
        .filter(time -> time > 0)
        .orElse(times[times.length - 1]);
  }

  /** Starts at rest, holds each value if it is sampled, and goes on level until a time. */
  private static Series line(
      String label,
      Ink ink,
      Style style,
      double[] times,
      double[] values,
      boolean held,
      double until) {
    DoubleStream.Builder x = DoubleStream.builder().add(0).add(times[0]);
    DoubleStream.Builder y = DoubleStream.builder().add(0).add(0);
    for (int i = 0; i < times.length; i++) {
      if (held && i > 0) {
        x.add(times[i]);
        y.add(values[i - 1]);
      }
      x.add(times[i]);
      y.add(values[i]);
    }
    return new Series(
        label,
        ink,
        style,
        x.add(Math.max(until, times[times.length - 1])).build().toArray(),
        y.add(values[values.length - 1]).build().toArray());
  }
}
