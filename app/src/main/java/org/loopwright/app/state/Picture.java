package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.plots.Exhibit;
import org.loopwright.plots.ValueCharts;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Ink;

/**
 * Everything that the charts are drawn from, at one moment.
 *
 * @param curves the value at each iteration of each start of the last optimization
 */
record Picture(
    Exhibit exhibit,
    List<Row> rows,
    Optional<Row> selected,
    List<Goal> goals,
    List<List<Double>> curves) {
  Chart againstOrder() {
    List<ValueCharts.Family> families = new ArrayList<>();
    for (Design.Role role : List.of(Design.Role.REDUCED, Design.Role.OPTIMIZED)) {
      SortedMap<Integer, Double> values = new TreeMap<>();
      current(role).forEach(row -> values.merge(row.design().order(), row.value(), Math::min));
      families.add(new ValueCharts.Family(role.label(), Ink.design(role.ordinal()), values));
    }
    OptionalDouble full =
        current(Design.Role.FULL_ORDER).mapToDouble(Row::value).filter(Double::isFinite).min();
    return ValueCharts.againstOrder(
            Objective.labelOf(goals), families, full, Ink.design(Design.Role.FULL_ORDER.ordinal()))
        .withCaption(
            rows.stream().anyMatch(row -> row.entry().outdated())
                ? "designs that are out of date are left out"
                : "");
  }

  private Stream<Row> current(Design.Role role) {
    return rows.stream()
        .filter(
            row ->
                row.design().role() == role
                    && !row.entry().outdated()
                    && row.measurement().isPresent());
  }

  Chart convergence() {
    return shown(Design.Role.OPTIMIZED)
        .map(
            row -> {
              List<Double> history = row.design().insight().history();
              boolean lastRun =
                  DesignList.isRunning(row.entry())
                      || curves.stream()
                          .anyMatch(
                              curve ->
                                  !curve.isEmpty()
                                      && curve.size() <= history.size()
                                      && curve.equals(history.subList(0, curve.size())));
              return ValueCharts.convergence(
                  costLabel(),
                  row.name(),
                  Ink.design(row.entry().colour()),
                  lastRun ? curves : List.of(history));
            })
        .orElseGet(() -> ValueCharts.convergence(costLabel(), "", Ink.GUIDE, List.of()));
  }

  private String costLabel() {
    return Objective.among(goals).isPresent() && goals.stream().allMatch(goal -> goal.weight() == 1)
        ? Objective.labelOf(goals)
        : "Cost";
  }

  Chart hankelValues() {
    String title = "Hankel singular values";
    return shown(Design.Role.REDUCED)
        .map(
            row ->
                ValueCharts.hankelValues(
                    title + ": " + row.design().variant().replaceAll(" \\S+$", ""),
                    row.design().insight().hankelValues(),
                    row.design().order(),
                    Ink.design(row.entry().colour())))
        .orElseGet(() -> ValueCharts.hankelValues(title, List.of(), 0, Ink.GUIDE));
  }

  /**
   * The design of a role that goes with the selection: itself, one of its order, or a visible one.
   */
  private Optional<Row> shown(Design.Role role) {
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
