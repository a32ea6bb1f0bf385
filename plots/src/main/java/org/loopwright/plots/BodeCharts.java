package org.loopwright.plots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;
import org.loopwright.plots.canvas.Series.Style;

/** Charts against frequency. A MIMO magnitude is drawn as its singular values. */
public final class BodeCharts {
  private static final double MOST_DECIBELS = 100;
  private static final double LARGEST_MARKED_DECIBELS = 40;
  private static final int MOST_MARKED_MARGINS = 2;

  private BodeCharts() {}

  public static Chart plantMagnitude(Exhibit exhibit) {
    List<Series> series = exhibit.plantCurves(Style.BOLD, false);
    series.addAll(exhibit.plantData(false));
    return magnitude(exhibit, gainOf(exhibit, "plant G"), series)
        .withCaption(join(exhibit.dataKey(), exhibit.spread().key()));
  }

  public static Chart plantPhase(Exhibit exhibit) {
    List<Series> series = exhibit.plantCurves(Style.BOLD, true);
    series.addAll(exhibit.plantData(true));
    return phase(exhibit, "Phase of plant G", series);
  }

  /** A model that may replace the plant, over the plant. */
  public static Chart candidatePlant(PlantCurves plant, Model candidate, FrequencyUnit unit) {
    Exhibit exhibit = new Exhibit(plant, List.of(), List.of(), unit, 0);
    List<Series> series =
        new ArrayList<>(plant.bode.get().magnitudes("Plant", Ink.PLANT, Style.BOLD, unit));
    Axis y = decibelAxis(series);
    series.addAll(
        Bode.of(candidate, plant.band.belowNyquist(candidate.rational().sampleTime()))
            .magnitudes("New", Ink.design(1), Style.LINE, unit));
    return Chart.of(gainOf(exhibit, "the new plant"), exhibit.frequencyAxis(), y, series)
        .withCaption("grey: the plant now");
  }

  public static Chart controllerMagnitude(Exhibit exhibit) {
    return magnitude(
        exhibit,
        gainOf(exhibit, "controller K"),
        exhibit.eachController(
            loop ->
                loop.curves()
                    .controllerBode
                    .get()
                    .magnitudes(loop.label(), loop.ink(), loop.style(), exhibit.unit())));
  }

  public static Chart controllerPhase(Exhibit exhibit) {
    return phase(
        exhibit,
        "Phase of controller K",
        exhibit.eachController(
            loop ->
                loop.curves()
                    .controllerBode
                    .get()
                    .phase(loop.label(), loop.ink(), loop.style(), exhibit.unit())));
  }

  /** |L| over the plant, with the gain margins of the selected design as bars to 0 dB. */
  public static Chart loopMagnitude(Exhibit exhibit) {
    Axis x = exhibit.frequencyAxis();
    List<Series> series = new ArrayList<>(exhibit.plantCurves(Style.THIN, false));
    List<Series> loops =
        exhibit.each(
            loop ->
                loop.curves()
                    .openLoop
                    .get()
                    .magnitudes(loop.label(), loop.ink(), loop.style(), exhibit.unit()));
    Axis y =
        loops.isEmpty()
            ? decibelAxis(series)
            : Axis.covering(
                "dB",
                Axis.Kind.LINEAR,
                Stream.concat(series.stream(), loops.stream()).flatMapToDouble(Series::values),
                20,
                -MOST_DECIBELS + 1,
                MOST_DECIBELS - 1);
    series.add(Series.segment(Ink.GUIDE, Style.THIN, x.low(), 0, x.high(), 0));
    series.addAll(loops);
    series.addAll(exhibit.gainsOnData(MeasuredCurves::openLoop));
    List<Chart.Note> notes = new ArrayList<>();
    exhibit
        .featured()
        .filter(loop -> exhibit.isSiso())
        .ifPresent(
            loop ->
                loop.curves().gainMargins(0).stream()
                    .filter(margin -> Math.abs(margin.decibels()) < LARGEST_MARKED_DECIBELS)
                    .sorted(Comparator.comparingDouble(margin -> Math.abs(margin.decibels())))
                    .limit(MOST_MARKED_MARGINS)
                    .forEach(
                        margin ->
                            mark(
                                exhibit.unit().fromRadians(margin.frequency()),
                                0,
                                -margin.decibels(),
                                "GM " + Numbers.format(margin.decibels(), 3) + " dB",
                                loop.ink(),
                                series,
                                notes)));
    return Chart.of(gainOf(exhibit, "L = GK"), x, y, series)
        .withNotes(notes)
        .withCaption(
            join(
                join(join(exhibit.dataKey(), "grey: plant"), exhibit.familyKey()),
                exhibit.unstableKey()));
  }

  /**
   * The phase of L, with the phase margins of the selected design as bars from the critical phase.
   */
  public static Chart loopPhase(Exhibit exhibit) {
    List<Series> series = new ArrayList<>(exhibit.plantCurves(Style.THIN, true));
    series.addAll(
        exhibit.each(
            loop ->
                loop.curves()
                    .brokenLoop(exhibit.loopIndex())
                    .phase(loop.label(), loop.ink(), loop.style(), exhibit.unit())));
    List<Chart.Note> notes = new ArrayList<>();
    exhibit
        .featured()
        .ifPresent(
            loop ->
                loop.curves().phaseMargins(exhibit.loopIndex()).stream()
                    .sorted(Comparator.comparingDouble(margin -> Math.abs(margin.degrees())))
                    .limit(MOST_MARKED_MARGINS)
                    .forEach(
                        margin -> {
                          double phase =
                              loop.curves()
                                  .brokenLoops
                                  .get()
                                  .get(exhibit.loopIndex())
                                  .phaseDegrees(margin.frequency());
                          mark(
                              exhibit.unit().fromRadians(margin.frequency()),
                              phase - margin.degrees(),
                              phase,
                              "PM " + Numbers.format(margin.degrees(), 3) + "°",
                              loop.ink(),
                              series,
                              notes);
                        }));
    series.addAll(
        exhibit.onData(
            curves -> curves.measuredBrokenLoop(exhibit.loopIndex()),
            (bode, label) -> bode.phase(label, Ink.DATA, Style.SPECKS, exhibit.unit())));
    Chart chart = phase(exhibit, "Phase of " + exhibit.loopName(), series);
    for (int turn = (int) Math.ceil((chart.y().low() + 180) / 360);
        360 * turn - 180 <= chart.y().high();
        turn++) {
      series.add(
          0,
          Series.segment(
              Ink.GUIDE,
              Style.THIN,
              chart.x().low(),
              360.0 * turn - 180,
              chart.x().high(),
              360.0 * turn - 180));
    }
    return Chart.of(chart.title(), chart.x(), chart.y(), series).withNotes(notes);
  }

  private static void mark(
      double frequency,
      double from,
      double to,
      String text,
      Ink ink,
      List<Series> series,
      List<Chart.Note> notes) {
    series.add(Series.segment(ink, Style.THIN, frequency, from, frequency, to));
    series.add(Series.point(ink, Style.DOT, frequency, to));
    notes.add(new Chart.Note(frequency, to, text, ink));
  }

  /** A closed-loop map under the bound that its weights set. */
  public static Chart closedLoop(Exhibit exhibit, Channel channel) {
    List<Series> series = new ArrayList<>();
    String caption = "";
    if (exhibit.usesWeights()
        && exhibit.plant().problem instanceof WeightedProblem weighted
        && !weighted.weightsOn(channel).isEmpty()) {
      List<String> names = weighted.weightsOn(channel);
      caption =
          "shaded: above 1/"
              + (names.size() == 1 ? names.get(0) : "(" + String.join(" ", names) + ")");
      exhibit
          .plant()
          .bound(channel)
          .ifPresent(
              bound ->
                  series.addAll(
                      bound.magnitudes("Bound", Ink.GUIDE, Style.CEILING, exhibit.unit())));
    }
    Axis x = exhibit.frequencyAxis();
    for (Goal goal : exhibit.goals()) {
      boolean onPeak = goal.kind() == Goal.Kind.PEAK_SENSITIVITY && channel == Channel.S;
      if (!goal.isObjective()
          && (onPeak
              || (goal.kind() == Goal.Kind.HINF
                  && goal.signal().equals(Goal.Signal.of(channel))))) {
        double level =
            onPeak ? goal.limit().orElseThrow() : Bode.decibels(goal.limit().orElseThrow());
        double[] ends = {
          Math.max(x.low(), exhibit.unit().fromRadians(goal.band().low())),
          Math.min(x.high(), exhibit.unit().fromRadians(goal.band().high()))
        };
        series.add(
            new Series("Limit", Ink.GUIDE, Style.CEILING, ends, new double[] {level, level}));
      }
    }
    int bounds = exhibit.loops().isEmpty() ? 0 : series.size();
    series.addAll(
        exhibit.each(
            loop ->
                loop.curves()
                    .closed(channel)
                    .magnitudes(loop.label(), loop.ink(), loop.style(), exhibit.unit())));
    series.addAll(exhibit.gainsOnData(curves -> curves.closed(channel)));
    String title =
        switch (channel) {
          case S -> "Sensitivity S";
          case T -> "Tracking T";
          case KS -> "Control effort KS";
          case SG -> "Disturbance SG";
        };
    double top =
        20
            * Math.ceil(
                series.stream().skip(bounds).flatMapToDouble(Series::values).max().orElse(0) / 20
                    + 0.2);
    Axis y =
        Axis.covering(
            "dB",
            Axis.Kind.LINEAR,
            DoubleStream.concat(
                DoubleStream.of(top - 1), series.stream().flatMapToDouble(Series::values)),
            20,
            top - 79,
            top - 1);
    List<Series> marks = peakMarks(exhibit, channel);
    series.addAll(marks);
    return Chart.of(title, x, y, series)
        .withCaption(join(join(marks.isEmpty() ? "" : "▼ sets γ", caption), exhibit.familyKey()));
  }

  /** Where the selected design attains γ mostly through this map. */
  private static List<Series> peakMarks(Exhibit exhibit, Channel channel) {
    return exhibit.featured().stream()
        .flatMap(
            loop ->
                loop.activePeaks().stream()
                    .filter(peak -> peak.channel().equals(Optional.of(channel)))
                    .map(
                        peak ->
                            Series.point(
                                loop.ink(),
                                Style.POINTER,
                                exhibit.unit().fromRadians(peak.frequency()),
                                Bode.decibels(
                                    loop.worst()
                                        .loop
                                        .at(peak.frequency())
                                        .closed(channel)
                                        .gain()))))
        .toList();
  }

  /** The gain of the whole weighted closed loop, whose peak is γ. */
  public static Chart weighted(Exhibit exhibit) {
    List<Series> series =
        exhibit.each(
            loop -> {
              Bode bode = loop.curves().weighted.get();
              return List.of(
                  new Series(
                      loop.label(),
                      loop.ink(),
                      loop.style(),
                      exhibit.unit().fromRadians(bode.frequencies()),
                      Arrays.stream(bode.decibels()[0])
                          .map(level -> Math.pow(10, level / 20))
                          .toArray()));
            });
    exhibit
        .featured()
        .flatMap(loop -> loop.worst().measured.get())
        .ifPresent(
            data ->
                series.add(
                    new Series(
                        "On the data",
                        Ink.DATA,
                        Style.SPECKS,
                        exhibit.unit().fromRadians(data.grid),
                        data.weightedGains((WeightedProblem) exhibit.plant().problem))));
    double selected = exhibit.featured().map(loop -> loop.measurement().value()).orElse(0.0);
    double highest =
        exhibit.withFamily().stream()
            .filter(Exhibit.Loop::showsGamma)
            .mapToDouble(loop -> loop.measurement().value())
            .filter(value -> value <= 10 * selected && Double.isFinite(value))
            .max()
            .orElse(Double.POSITIVE_INFINITY);
    Axis y =
        Axis.around(
                "gain",
                Axis.Kind.LOG,
                series.stream()
                    .flatMapToDouble(Series::values)
                    .map(
                        gain ->
                            Double.isFinite(highest)
                                ? Math.max(highest / 300, Math.min(3 * highest, gain))
                                : gain))
            .part(0, 1.08);
    List<Chart.Note> notes = new ArrayList<>();
    exhibit
        .featured()
        .ifPresent(
            loop ->
                loop.activePeaks()
                    .forEach(
                        peak -> {
                          double x = exhibit.unit().fromRadians(peak.frequency());
                          series.add(Series.point(loop.ink(), Style.POINTER, x, peak.gain()));
                          notes.add(new Chart.Note(x, peak.gain(), peak.block(), loop.ink()));
                        }));
    return Chart.of("Weighted closed loop", exhibit.frequencyAxis(), y, series)
        .withNotes(notes)
        .withCaption(
            exhibit.spread().plants.isEmpty()
                ? join("▼ γ, with the largest block there", exhibit.unstableKey())
                : join(exhibit.spread().key(), "▼ nominal γ"));
  }

  /** The chart that says most about how a design meets its problem. */
  public static Chart headline(Exhibit exhibit) {
    return exhibit.plant().problem instanceof WeightedProblem || !exhibit.usesWeights()
        ? closedLoop(exhibit, Channel.S)
        : weighted(exhibit);
  }

  static String join(String first, String second) {
    return second.isEmpty() || first.isEmpty() ? first + second : first + " · " + second;
  }

  private static String gainOf(Exhibit exhibit, String name) {
    return (exhibit.isSiso() ? "Magnitude of " : "Singular values of ") + name;
  }

  private static Chart magnitude(Exhibit exhibit, String title, List<Series> series) {
    return Chart.of(title, exhibit.frequencyAxis(), decibelAxis(series), series);
  }

  /** The top 200 dB, but not the infinite peak or notch of an undamped root. */
  private static Axis decibelAxis(List<Series> series) {
    double[] sorted = series.stream().flatMapToDouble(Series::values).sorted().toArray();
    double top =
        sorted.length == 0
            ? 0
            : Math.min(sorted[sorted.length - 1], sorted[(int) (0.85 * sorted.length)] + 60);
    return Axis.covering(
        "dB", Axis.Kind.LINEAR, Arrays.stream(sorted), 20, top - 2 * MOST_DECIBELS, top);
  }

  private static Chart phase(Exhibit exhibit, String title, List<Series> series) {
    // A delay's phase falls without end; three turns of it are enough.
    double top = series.stream().flatMapToDouble(Series::values).max().orElse(0);
    Axis y =
        Axis.covering(
            "degrees",
            Axis.Kind.DEGREES,
            series.stream().flatMapToDouble(Series::values),
            45,
            top - 1080,
            top);
    return Chart.of(title, exhibit.frequencyAxis(), y, series)
        .withCaption(
            series.isEmpty() && !exhibit.isSiso() ? "a MIMO system has no single phase" : "");
  }
}
