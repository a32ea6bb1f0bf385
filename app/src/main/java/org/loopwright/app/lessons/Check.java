package org.loopwright.app.lessons;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.loopwright.app.state.Row;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.robust.Guarantee;
import org.loopwright.engine.synthesis.robust.RobustReport;
import org.loopwright.plots.LoopCurves;

/**
 * A range in which a figure of the workbench must lie.
 *
 * @param name which parameter, kind of factor, role or coverage, for the figures that need one
 */
record Check(Figure figure, @Nullable String name, @Nullable Double least, @Nullable Double most) {
  /** The first seven are those of the selected design. Frequencies are in rad/s. */
  enum Figure {
    /** 1 or 0. */
    STABLE,
    VALUE,
    ABOVE_FULL_ORDER,
    /** In dB. */
    GAIN_MARGIN,
    PHASE_MARGIN,
    /** How many of a kind. */
    FACTORS,
    /** The iterate that is replayed, from 0. */
    ITERATE,
    /** How many of a role are up to date. */
    DESIGNS,
    ORDER,
    PLANT_PARAMETER,
    BANDWIDTH,
    INTEGRAL,
    ROLL_OFF,
    ROLL_OFF_ORDER,
    /** The worst γ that the analysis of the selected design found. */
    WORST_CASE,
    /** The bound on it that the analysis certified, for a named coverage. */
    GUARANTEE,
    /** The lower bound of a proof that has ended. */
    PROVED
  }

  boolean holdsOn(Workbench workbench) {
    double value = read(workbench).map(Number::doubleValue).orElse(Double.NaN);
    return !Double.isNaN(value)
        && (least == null || value >= least)
        && (most == null || value <= most);
  }

  private Optional<? extends Number> read(Workbench workbench) {
    Project project = workbench.document().project();
    Optional<Row> row = workbench.selectedRow().filter(selected -> !selected.entry().outdated());
    Optional<WeightRecipe.Channel> recipe =
        project.recipe().map(sliders -> sliders.channels().get(0));
    return switch (figure) {
      case STABLE -> row.flatMap(Row::measurement).map(found -> found.stable() ? 1 : 0);
      case VALUE ->
          row.filter(shown -> !shown.iterate()).flatMap(Row::measurement).map(Measurement::value);
      case ABOVE_FULL_ORDER -> row.map(Row::aboveFullOrder);
      case GAIN_MARGIN -> row.flatMap(Row::figures).map(LoopCurves.Figures::gainMargin);
      case PHASE_MARGIN -> row.flatMap(Row::figures).map(LoopCurves.Figures::phaseMargin);
      case FACTORS ->
          row.flatMap(selected -> selected.entry().shape())
              .map(
                  shape ->
                      shape.loops().get(0).stream()
                          .filter(factor -> factor.kind().name().equals(name))
                          .count());
      case ITERATE ->
          row.filter(Row::iterate)
              .map(shown -> workbench.replay().stateProperty().get().position());
      case DESIGNS ->
          Optional.of(
              project.designs().stream()
                  .filter(entry -> !entry.outdated() && entry.design().role().name().equals(name))
                  .count());
      case ORDER -> Optional.of(project.settings().order());
      case PLANT_PARAMETER ->
          Optional.ofNullable(
              Formula.of(project.problem().loopPlant().expression()).values().get(name));
      case BANDWIDTH -> recipe.map(WeightRecipe.Channel::bandwidth);
      case INTEGRAL -> recipe.map(WeightRecipe.Channel::integral);
      case ROLL_OFF -> recipe.map(WeightRecipe.Channel::rollOff);
      case ROLL_OFF_ORDER -> recipe.map(WeightRecipe.Channel::rollOffOrder);
      case WORST_CASE -> robustness(workbench).map(report -> report.worst().measurement().value());
      case GUARANTEE ->
          robustness(workbench)
              .map(report -> report.gamma(Guarantee.Coverage.valueOf(String.valueOf(name))));
      case PROVED ->
          workbench
              .prover()
              .proof()
              .stateProperty()
              .get()
              .answer()
              .filter(found -> found.stopReason() != StopReason.RUNNING)
              .map(found -> found.lowerBound().orElse(Double.NaN));
    };
  }

  private static Optional<RobustReport> robustness(Workbench workbench) {
    return workbench.study().analysis().stateProperty().get().answer();
  }
}
