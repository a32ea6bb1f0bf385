package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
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
      Optional<Measurement> measurement,
      Optional<LoopCurves> curves,
      Optional<LoopCurves.Figures> figures) {}

  private @Nullable PlantCurves plant;
  private List<Goal> goals = List.of();
  private IdentityHashMap<Design, Appraisal> known = new IdentityHashMap<>();

  Picture picture(Presenter.Request request) {
    Project project = request.project();
    PlantCurves curves = plant;
    if (curves == null
        || !curves.problem().equals(project.problem())
        || !goals.equals(project.settings().goals())) {
      goals = project.settings().goals();
      curves = new PlantCurves(project.problem());
      plant = curves;
      known.clear();
    }
    IdentityHashMap<Design, Appraisal> appraisals = new IdentityHashMap<>();
    for (Project.Entry entry : project.designs()) {
      PlantCurves against = curves;
      appraisals.put(
          entry.design(),
          known.computeIfAbsent(entry.design(), design -> appraise(against, entry)));
    }
    known = appraisals;
    List<Row> rows = new ArrayList<>();
    List<Exhibit.Loop> loops = new ArrayList<>();
    for (Project.Entry entry : project.designs()) {
      Appraisal appraisal = Objects.requireNonNull(appraisals.get(entry.design()));
      Row row = new Row(entry, appraisal.measurement, appraisal.figures);
      rows.add(row);
      appraisal
          .curves
          .filter(unused -> entry.visible())
          .ifPresent(
              loop ->
                  loops.add(
                      new Exhibit.Loop(
                          row.name(),
                          row.ink(),
                          request.selected().equals(Optional.of(entry.design())),
                          DesignList.isRunning(entry),
                          loop,
                          appraisal.measurement.orElseThrow())));
    }
    Optional<Row> selected =
        rows.stream()
            .filter(row -> request.selected().equals(Optional.of(row.design())))
            .findFirst();
    return new Picture(
        new Exhibit(curves, loops, goals, request.unit(), request.channel()),
        rows,
        selected,
        goals,
        request.curves());
  }

  private Appraisal appraise(PlantCurves plant, Project.Entry entry) {
    Design design = entry.design();
    StateSpace controller = design.controller();
    LinearSystem system = plant.problem().loopPlant().rational();
    if (controller.inputs() != system.outputs()
        || controller.outputs() != system.inputs()
        || controller.sampleTime() != system.sampleTime()) {
      return new Appraisal(Optional.empty(), Optional.empty(), Optional.empty());
    }
    // An iterate comes straight from the verifier; anything else may come from an edited file.
    Measurement measurement;
    try {
      measurement =
          DesignList.isRunning(entry) && !entry.outdated()
              ? design.measurement()
              : Verifier.measure(plant.problem(), controller, goals);
    } catch (InputException goalsDoNotFit) {
      return new Appraisal(Optional.empty(), Optional.empty(), Optional.empty());
    }
    try {
      LoopCurves curves = new LoopCurves(plant, controller);
      return new Appraisal(
          Optional.of(measurement),
          Optional.of(curves),
          measurement.stable() ? Optional.of(curves.figures()) : Optional.empty());
    } catch (NumericalException illPosed) {
      return new Appraisal(Optional.of(measurement), Optional.empty(), Optional.empty());
    }
  }
}
