package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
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
import org.loopwright.engine.synthesis.robust.Sample;
import org.loopwright.engine.synthesis.robust.Sampler;
import org.loopwright.engine.synthesis.robust.WorstCase;
import org.loopwright.plots.Exhibit;
import org.loopwright.plots.LoopCurves;
import org.loopwright.plots.PlantCurves;
import org.loopwright.plots.Spread;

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

  /** How many members of an uncertain plant's family are drawn, and how many if it is large. */
  private static final int MEMBERS = 9;

  private static final int FEW_MEMBERS = 4;
  private static final int MANY_STATES = 20;

  private final Gestures gestures;
  private Spread spread = Spread.NONE;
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
      rows.add(row.withWarnings(warnings(request, entry, appraisal)));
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
    Exhibit nominal = new Exhibit(curves, loops, goals, request.unit(), request.channel());
    spread = project.problem().isUncertain() ? spreadOf(nominal, request) : Spread.NONE;
    return new Picture(request, nominal.with(spread), rows, gestures);
  }

  private static List<String> warnings(
      Presenter.Request request, Project.Entry entry, Appraisal appraisal) {
    return appraisal.curves.stream()
        .filter(unused -> !DesignList.isRunning(entry))
        .flatMap(
            curves ->
                Stream.concat(
                    worstOf(request, curves.controller())
                        .filter(
                            worst -> appraisal.figures.isPresent() && !worst.measurement().stable())
                        .map(worst -> "Unstable at " + worst.sample().label() + ".")
                        .stream(),
                    curves.warnings().stream()))
        .toList();
  }

  /** The worst case, if it has been found for this very controller and problem. */
  private static Optional<WorstCase> worstOf(Presenter.Request request, StateSpace controller) {
    return request
        .worst()
        .question()
        .filter(
            asked ->
                asked.controller().equals(controller)
                    && asked.problem().equals(request.project().problem()))
        .flatMap(asked -> request.worst().answer());
  }

  private Spread spreadOf(Exhibit nominal, Presenter.Request request) {
    Problem problem = nominal.plant().problem();
    int count = problem.loopPlant().rational().order() > MANY_STATES ? FEW_MEMBERS : MEMBERS;
    Optional<StateSpace> controller = nominal.featured().map(loop -> loop.curves().controller());
    return spread.next(
        nominal.plant(),
        () ->
            Sampler.spread(problem, count).stream()
                .flatMap(sample -> member(sample, problem).stream())
                .toList(),
        controller,
        controller
            .flatMap(k -> worstOf(request, k))
            .flatMap(
                worst ->
                    member(worst.sample(), problem)
                        .map(
                            one ->
                                new Spread.Worst(
                                    one, worst.sample().label(), worst.measurement()))));
  }

  private static Optional<Problem> member(Sample sample, Problem uncertain) {
    try {
      return Optional.of(sample.of(uncertain));
    } catch (NumericalException | InputException illPosed) {
      return Optional.empty();
    }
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
