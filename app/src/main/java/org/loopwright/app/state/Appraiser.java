package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.Step;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Verifier;
import org.loopwright.plots.Exhibit;
import org.loopwright.plots.LoopCurves;
import org.loopwright.plots.PlantCurves;

/**
 * Measures the designs of a project on its problem as it is now, and remembers the results for as
 * long as problem and design stay. Belongs to the chart thread.
 */
final class Appraiser {
  private record Appraisal(
      PlantCurves plant,
      Optional<Measurement> measurement,
      Optional<LoopCurves> curves,
      Optional<LoopCurves.Figures> figures) {}

  private final Gestures gestures;
  private @Nullable PlantCurves plant;
  private List<Goal> goals = List.of();
  private IdentityHashMap<Object, Appraisal> known = new IdentityHashMap<>();

  Appraiser(Gestures gestures) {
    this.gestures = gestures;
  }

  Picture picture(Presenter.Request request) {
    Project project = request.project();
    PlantCurves curves = curvesOf(project);

    IdentityHashMap<Object, Appraisal> appraisals = new IdentityHashMap<>();
    List<Row> rows = new ArrayList<>();
    List<Exhibit.Loop> loops = new ArrayList<>();
    double fullOrder = Double.NaN;
    for (Project.Entry entry : project.designs()) {
      Optional<Step> step = request.replay().stepOf(entry.design());
      Object key = step.isPresent() ? step.get() : entry.design();
      Appraisal old = known.get(key);
      Appraisal appraisal =
          old != null && old.plant.equals(curves)
              ? old
              : appraise(curves, entry, step, old == null ? Optional.empty() : old.curves);
      appraisals.put(key, appraisal);
      Row row = new Row(entry, appraisal.measurement, appraisal.figures);
      if (entry.design().role() == Design.Role.FULL_ORDER && !entry.outdated()) {
        fullOrder =
            entry.design().insight().fullOrderValue() > 0
                ? entry.design().insight().fullOrderValue()
                : row.value();
      } else if (step.isPresent() || entry.shape().isPresent()) {
        boolean comparable =
            !project.problem().restsOnData()
                && Objective.among(goals)
                    .filter(objective -> objective != Objective.ABSCISSA)
                    .isPresent();
        row =
            new Row(
                entry,
                appraisal.measurement,
                appraisal.figures,
                step.isPresent(),
                comparable ? row.value() / fullOrder - 1 : Double.NaN,
                List.of());
      }
      rows.add(
          row.withWarnings(
              appraisal
                  .curves
                  .filter(unused -> !DesignList.isRunning(entry))
                  .map(LoopCurves::warnings)
                  .orElse(List.of())));
      if (entry.visible() && appraisal.curves.isPresent()) {
        loops.add(
            new Exhibit.Loop(
                row.name(),
                row.ink(),
                request.selected().equals(Optional.of(entry.design())),
                DesignList.isRunning(entry),
                appraisal.curves.get(),
                appraisal.measurement.orElseThrow()));
      }
    }
    known = appraisals;
    return new Picture(
        request,
        new Exhibit(curves, loops, goals, request.unit(), request.channel()),
        rows,
        gestures);
  }

  private PlantCurves curvesOf(Project project) {
    if (plant == null
        || !plant.problem().equals(project.problem())
        || !goals.equals(project.settings().goals())) {
      plant = new PlantCurves(project.problem());
      goals = project.settings().goals();
    }
    return plant;
  }

  /** The verifier's finding; nothing if the controller or the goals do not fit the problem. */
  static Optional<Measurement> measure(Problem problem, StateSpace controller, List<Goal> goals) {
    if (!problem.isFittedBy(controller)) {
      return Optional.empty();
    }
    try {
      return Optional.of(Verifier.measure(problem, controller, goals));
    } catch (InputException goalsDoNotFit) {
      return Optional.empty();
    }
  }

  private Appraisal appraise(
      PlantCurves plant, Project.Entry entry, Optional<Step> step, Optional<LoopCurves> earlier) {
    StateSpace controller =
        step.map(iterate -> iterate.controller().get()).orElse(entry.design().controller());
    // An iterate comes straight from the verifier; anything else may come from an edited file.
    Measurement measurement =
        DesignList.isRunning(entry) && !entry.outdated() && step.isEmpty()
            ? entry.design().measurement()
            : measure(plant.problem(), controller, goals).orElse(null);
    if (measurement == null) {
      return new Appraisal(plant, Optional.empty(), Optional.empty(), Optional.empty());
    }
    try {
      LoopCurves curves =
          earlier.map(old -> old.on(plant)).orElseGet(() -> new LoopCurves(plant, controller));
      return new Appraisal(
          plant,
          Optional.of(measurement),
          Optional.of(curves),
          measurement.stable() ? Optional.of(curves.figures()) : Optional.empty());
    } catch (NumericalException illPosed) {
      return new Appraisal(plant, Optional.of(measurement), Optional.empty(), Optional.empty());
    }
  }
}
