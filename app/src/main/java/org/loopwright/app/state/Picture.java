package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.plots.BodeHandles;
import org.loopwright.plots.Exhibit;
import org.loopwright.plots.LocusHandles;
import org.loopwright.plots.RecipeHandles;
import org.loopwright.plots.ValueCharts;
import org.loopwright.plots.WeightHandles;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;

/** Everything that the charts are drawn from, at one moment. */
record Picture(Presenter.Request request, Exhibit exhibit, List<Row> rows, Gestures gestures) {
  private List<Goal> goals() {
    return exhibit.goals();
  }

  private Optional<Row> selected() {
    return rows.stream()
        .filter(row -> request.selected().equals(Optional.of(row.design())))
        .findFirst();
  }

  private Optional<Shape> shape() {
    return selected().filter(row -> !row.iterate()).flatMap(row -> row.entry().shape());
  }

  Chart withFactors(Chart chart) {
    return shape()
        .map(shape -> BodeHandles.on(chart, exhibit, shape, gestures.shape()))
        .orElse(chart);
  }

  Chart withRoots(Chart chart) {
    return shape()
        .map(shape -> LocusHandles.on(chart, exhibit, shape, gestures.shape()))
        .orElse(chart);
  }

  Chart withWeights(Chart chart, FeedbackLoop.Channel map) {
    return request
        .project()
        .recipe()
        .map(recipe -> RecipeHandles.on(chart, exhibit, map, recipe, gestures.recipe()))
        .orElseGet(() -> WeightHandles.on(chart, exhibit, map, gestures.weights()));
  }

  Chart withBandwidth(Chart chart) {
    return request
        .project()
        .recipe()
        .map(recipe -> RecipeHandles.onLoop(chart, exhibit, recipe, gestures.recipe()))
        .orElse(chart);
  }

  Chart map() {
    // The path and the value of a run on an earlier problem do not belong on this map.
    boolean current =
        rows.stream()
            .anyMatch(
                row ->
                    !row.entry().outdated()
                        && request.replay().design().equals(Optional.of(row.design())));
    return gestures
        .surveyor()
        .chart(
            request.map(),
            current ? request.replay() : Replay.State.NONE,
            Objective.labelOf(goals()));
  }

  Chart againstOrder() {
    List<ValueCharts.Family> families = new ArrayList<>();
    for (Design.Role role : List.of(Design.Role.REDUCED, Design.Role.OPTIMIZED)) {
      SortedMap<Integer, Double> values = new TreeMap<>();
      current(role).forEach(row -> values.merge(row.design().order(), row.value(), Math::min));
      families.add(new ValueCharts.Family(role.label(), Ink.design(role.ordinal()), values));
    }
    OptionalDouble full =
        current(Design.Role.FULL_ORDER).mapToDouble(Row::value).filter(Double::isFinite).min();
    Chart chart =
        ValueCharts.againstOrder(
            Objective.labelOf(goals()),
            families,
            full,
            Ink.design(Design.Role.FULL_ORDER.ordinal()));
    int order = request.project().settings().order();
    return ValueCharts.choosingOrder(chart, families, gestures.order())
        .plusSeries(
            Series.segment(
                Ink.GUIDE, Series.Style.DASHED, order, chart.y().low(), order, chart.y().high()))
        .withCaption(
            "click a point to show its order"
                + (rows.stream().anyMatch(row -> row.entry().outdated())
                    ? " · those out of date are left out"
                    : ""));
  }

  private Stream<Row> current(Design.Role role) {
    return rows.stream()
        .filter(
            row ->
                row.design().role() == role
                    && !row.entry().outdated()
                    && !row.iterate()
                    && row.measurement().isPresent());
  }

  Chart convergence() {
    return shown(Design.Role.OPTIMIZED)
        .map(
            row -> {
              List<Double> history = row.design().insight().history();
              List<List<Double>> curves = request.curves();
              boolean lastRun =
                  DesignList.isRunning(row.entry())
                      || curves.stream()
                          .anyMatch(
                              curve ->
                                  !curve.isEmpty()
                                      && curve.size() <= history.size()
                                      && curve.equals(history.subList(0, curve.size())));
              Ink ink = row.ink();
              Chart chart =
                  dated(
                      row,
                      ValueCharts.convergence(
                          costLabel(),
                          row.name(),
                          ink,
                          lastRun && !curves.isEmpty() ? curves : List.of(history)));
              // The history begins with the first iterate that was stable and met the limits.
              int at =
                  request.replay().position() - (request.replay().steps().size() - history.size());
              return row.iterate() && at >= 0 && at < history.size()
                  ? chart.plusSeries(Series.point(ink, Series.Style.POINTER, at, history.get(at)))
                  : chart;
            })
        .orElseGet(() -> ValueCharts.convergence(costLabel(), "", Ink.GUIDE, List.of()));
  }

  /** What a solver recorded cannot be measured again, so its chart says when that is old. */
  private static Chart dated(Row row, Chart chart) {
    return row.entry().outdated() ? chart.withCaption("out of date") : chart;
  }

  private String costLabel() {
    return Objective.among(goals()).isPresent()
            && goals().stream().allMatch(goal -> goal.weight() == 1)
        ? Objective.labelOf(goals())
        : "Cost";
  }

  Chart hankelValues() {
    String title = "Hankel singular values";
    return shown(Design.Role.REDUCED)
        .map(
            row ->
                dated(
                    row,
                    ValueCharts.hankelValues(
                        title + ": " + row.design().variant().replaceAll(" \\S+$", ""),
                        row.design().insight().hankelValues(),
                        row.design().order(),
                        row.ink())))
        .orElseGet(() -> ValueCharts.hankelValues(title, List.of(), 0, Ink.GUIDE));
  }

  /**
   * The design of a role that goes with the selection: itself, one of its order, or a visible one.
   */
  private Optional<Row> shown(Design.Role role) {
    Optional<Row> selected = selected();
    return rows.stream()
        .filter(row -> row.design().role() == role)
        .max(
            Comparator.comparing((Row row) -> selected.equals(Optional.of(row)))
                .thenComparing(
                    row ->
                        selected
                            .filter(other -> other.design().order() == row.design().order())
                            .isPresent())
                .thenComparing(row -> row.entry().visible()));
  }
}
