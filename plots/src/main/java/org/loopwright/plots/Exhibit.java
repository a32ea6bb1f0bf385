package org.loopwright.plots;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.ActivePeak;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;

/**
 * What a set of charts is drawn from.
 *
 * @param loops the designs that are shown, the selected one last
 * @param goals those whose limits are drawn
 * @param channel the loop or input that the charts of one channel show, from 0
 * @param spread the family of an uncertain plant, under the last of the loops
 */
public record Exhibit(
    PlantCurves plant,
    List<Loop> loops,
    List<Goal> goals,
    FrequencyUnit unit,
    int channel,
    Spread spread) {
  /**
   * A design on the charts.
   *
   * @param provisional whether it is an iterate, which will soon be replaced
   * @param measurement the verifier's, on the plant that is shown
   */
  public record Loop(
      String name,
      Ink ink,
      boolean selected,
      boolean provisional,
      LoopCurves curves,
      Measurement measurement) {
    /** The same design on another plant, thin and faint unless that plant is the worst. */
    private Loop on(int member) {
      boolean worst = measurement.leading().member() == member;
      return new Loop(
          worst ? "Worst: plant " + (member + 1) : "",
          worst && !ink.faded() ? Ink.ALERT : ink.fade(),
          false,
          provisional,
          curves.others.get(member - 1),
          measurement);
    }

    /** The curves on the plant that sets the design's value. */
    LoopCurves worst() {
      int member = measurement.leading().member();
      return member == 0 ? curves : curves.others.get(member - 1);
    }

    /** Where γ is attained; nowhere if it is not the objective, or unbounded. */
    List<ActivePeak> activePeaks() {
      return showsGamma() && Double.isFinite(measurement.value())
          ? worst().activePeaks(measurement.leading())
          : List.of();
    }

    boolean showsGamma() {
      return Objective.among(measurement.goals()).equals(Optional.of(Objective.HINF));
    }

    Series.Style style() {
      if (name.isEmpty()) {
        return Series.Style.THIN;
      }
      return !measurement.stable()
          ? Series.Style.DASHED
          : selected ? Series.Style.BOLD : Series.Style.LINE;
    }

    String label() {
      return measurement.stable() || name.isEmpty() ? name : name + " (unstable)";
    }
  }

  /** Orders the loops so that the selected one is drawn on top. */
  public Exhibit {
    loops = loops.stream().sorted(Comparator.comparing(Loop::selected)).toList();
  }

  /** An exhibit of the nominal plant. */
  public Exhibit(
      PlantCurves plant, List<Loop> loops, List<Goal> goals, FrequencyUnit unit, int channel) {
    this(plant, loops, goals, unit, channel, Spread.NONE);
  }

  public Exhibit with(Spread family) {
    return new Exhibit(plant, loops, goals, unit, channel, family);
  }

  /** The design that gets the marks which would clutter a chart if all had them. */
  public Optional<Loop> featured() {
    return loops.isEmpty() ? Optional.empty() : Optional.of(loops.get(loops.size() - 1));
  }

  /** The loops, after the featured design on each further plant of the set or the family. */
  List<Loop> withFamily() {
    return Stream.concat(
            featured().stream()
                .flatMap(
                    loop ->
                        Stream.concat(
                            IntStream.rangeClosed(1, plant.others.size()).mapToObj(loop::on),
                            spreadOf(loop)))
                .sorted(Comparator.comparing(loop -> !loop.name.isEmpty())),
            loops.stream())
        .toList();
  }

  private Stream<Loop> spreadOf(Loop loop) {
    return Stream.concat(
        spread.loops.stream()
            .map(
                curves ->
                    new Loop(
                        "", loop.ink.fade(), false, loop.provisional, curves, loop.measurement)),
        spread.worst.stream()
            .map(
                drawn ->
                    new Loop(
                        drawn.name(),
                        Ink.ALERT,
                        false,
                        false,
                        drawn.curves(),
                        drawn.worst().measurement())));
  }

  /**
   * The plant's own curves: faint for the further plants of a set, then the first in a given style.
   */
  List<Series> plantCurves(Series.Style style, boolean phase) {
    // Under the loops, which are what thin plants are drawn for, a family of plants is clutter.
    boolean alone = style != Series.Style.THIN || loops.isEmpty();
    List<Series> series = new ArrayList<>();
    Stream.concat(plant.others.stream(), spread.plants.stream().filter(unused -> alone))
        .forEach(
            one -> series.addAll(curvesOf(one, "", Ink.PLANT.fade(), Series.Style.THIN, phase)));
    spread
        .worst
        .filter(unused -> alone)
        .ifPresent(
            drawn ->
                series.addAll(
                    curvesOf(drawn.plant(), drawn.name(), Ink.ALERT, Series.Style.LINE, phase)));
    series.addAll(curvesOf(plant, "Plant", Ink.PLANT, style, phase));
    return series;
  }

  private List<Series> curvesOf(
      PlantCurves one, String label, Ink ink, Series.Style style, boolean phase) {
    return phase
        ? one.bode.get().phase(label, ink, style, unit)
        : one.bode.get().magnitudes(label, ink, style, unit);
  }

  /** The measured points of every plant that has any. */
  List<Series> plantData(boolean phase) {
    return Stream.concat(plant.others.stream(), Stream.of(plant))
        .flatMap(
            one ->
                one.measured.get().stream()
                    .flatMap(
                        bode -> {
                          String label = one.equals(plant) ? "Data" : "";
                          Ink ink = one.equals(plant) ? Ink.DATA : Ink.DATA.fade();
                          return (phase
                                  ? bode.phase(label, ink, Series.Style.SPECKS, unit)
                                  : bode.magnitudes(label, ink, Series.Style.SPECKS, unit))
                              .stream();
                        }))
        .toList();
  }

  /** The featured design on the data of every plant that has any. */
  List<Series> onData(
      Function<LoopCurves, Optional<Bode>> response, BiFunction<Bode, String, List<Series>> draw) {
    return featured().stream()
        .flatMap(
            loop ->
                Stream.concat(loop.curves.others.stream(), Stream.of(loop.curves))
                    .flatMap(
                        curves ->
                            response.apply(curves).stream()
                                .flatMap(
                                    bode ->
                                        draw
                                            .apply(
                                                bode,
                                                curves.equals(loop.curves) ? "On the data" : "")
                                            .stream())))
        .toList();
  }

  List<Series> gainsOnData(Function<MeasuredCurves, Bode> response) {
    return onData(
        curves -> curves.measured.get().map(response),
        (bode, label) -> bode.magnitudes(label, Ink.DATA, Series.Style.SPECKS, unit));
  }

  /** The key to the measured points, if there are any. */
  String dataKey() {
    return plant.plant.measured().isPresent() ? "dots: data" : "";
  }

  /** The key to the curve of the worst plant of a set, or of a family. */
  String familyKey() {
    return featured()
        .filter(loop -> !plant.others.isEmpty())
        .map(loop -> loop.measurement.leading().member())
        .map(worst -> worst == 0 ? "worst: plant 1" : "red: plant " + (worst + 1) + ", the worst")
        .orElseGet(spread::key);
  }

  List<Series> each(Function<Loop, List<Series>> series) {
    return withFamily().stream()
        .flatMap(loop -> series.apply(loop).stream())
        .collect(Collectors.toCollection(ArrayList::new));
  }

  List<Series> eachController(Function<Loop, List<Series>> series) {
    return loops.stream().flatMap(series.andThen(List::stream)).toList();
  }

  boolean usesWeights() {
    return goals.isEmpty() || goals.stream().anyMatch(Goal::usesWeights);
  }

  boolean isSiso() {
    return plant.plant.rational().isSiso();
  }

  int loopIndex() {
    return Math.min(channel, plant.plant.rational().inputs() - 1);
  }

  String loopName() {
    return isSiso() ? "L" : "loop " + (loopIndex() + 1) + ", others closed";
  }

  /** The key to the dashed curves, if there are any. */
  String unstableKey() {
    return loops.stream().allMatch(loop -> loop.measurement.stable()) ? "" : "dashed: unstable";
  }

  Axis frequencyAxis() {
    return new Axis(
        unit.symbol(),
        Axis.Kind.FREQUENCY,
        unit.fromRadians(plant.band.low()),
        unit.fromRadians(plant.band.high()));
  }
}
