package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.plots.MapChart;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.Handle;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Relief;

/**
 * Maps the cost over two parameters while the map is in view, ever more finely, and starts the
 * solver from a point of it.
 */
public final class Surveyor implements AutoCloseable {
  private static final List<Integer> POINTS = List.of(9, 33, 97);

  /** A finer grid is not begun if it would take longer than this. */
  private static final double MOST_SECONDS = 40;

  private static final int MOST_OLD_PATHS = 6;

  /** What the map shows. */
  record View(
      Optional<Terrain> terrain,
      Optional<Relief> relief,
      String excuse,
      List<MapChart.Trace> oldPaths,
      Optional<Complex> start) {
    static View empty(String excuse) {
      return new View(Optional.empty(), Optional.empty(), excuse, List.of(), Optional.empty());
    }
  }

  /** All that a map depends on, apart from the tuned values that place it. */
  private record Site(Assignment assignment, List<String> axes) {}

  private record Question(Site site, List<Parameter> tuned) {}

  private record Survey(Terrain terrain, Relief relief) {}

  private final Document document;
  private final Selection selection;
  private final Runs runs;
  private final Replay replay;
  private final ObservableValue<Page> page;
  private final Answerer<Question, Survey> survey;
  private final ReadOnlyObjectWrapper<View> view = new ReadOnlyObjectWrapper<>(View.empty(""));
  private final ObjectProperty<List<String>> axes = new SimpleObjectProperty<>(List.of());

  Surveyor(
      Document document,
      Selection selection,
      Runs runs,
      Replay replay,
      ObservableValue<Page> page,
      Executor ui) {
    this.document = document;
    this.selection = selection;
    this.runs = runs;
    this.replay = replay;
    this.page = page;
    survey = new Answerer<>("loopwright-map", ui, Surveyor::survey);
    survey.stateProperty().subscribe(this::show);
    Stream.of(document.projectProperty(), page, axes, runs.runningProperty())
        .forEach(input -> input.subscribe(value -> update()));
  }

  ReadOnlyObjectProperty<View> viewProperty() {
    return view.getReadOnlyProperty();
  }

  ReadOnlyBooleanProperty busyProperty() {
    return survey.busyProperty();
  }

  /** The names of the parameters that may be axes. */
  public ObservableValue<List<String>> choices() {
    return view.map(now -> now.terrain.map(Terrain::freeNames).orElse(List.of()));
  }

  /** The names of the two axes, or none. */
  public ObservableValue<List<String>> shownAxes() {
    return view.map(
        now ->
            now.terrain
                .map(terrain -> List.of(terrain.x().label(), terrain.y().label()))
                .orElse(List.of()));
  }

  public void chooseAxes(String x, String y) {
    axes.set(List.of(x, y));
  }

  private void update() {
    if (page.getValue() != Page.MAP) {
      if (survey.busyProperty().get()) {
        survey.clear();
      }
      return;
    }
    Site site = new Site(Assignment.of(document.project()), axes.get());
    Answerer.State<Question, Survey> now = survey.stateProperty().get();
    // Tuned values only place a map that has no place yet, or each click would move it.
    if (now.answer().isEmpty() || !now.question().map(Question::site).equals(Optional.of(site))) {
      List<Parameter> tuned =
          runs.runningProperty().get()
              ? List.of()
              : selection
                  .entry()
                  .map(entry -> entry.design().insight().parameters())
                  .orElse(List.of());
      survey.follow(Optional.of(new Question(site, tuned)), true, Double.POSITIVE_INFINITY);
    }
  }

  private static Survey survey(Question asked, Budget budget, Consumer<Survey> progress) {
    Terrain terrain = Terrain.of(asked.site.assignment, asked.site.axes, asked.tuned);
    return new Survey(
        terrain,
        terrain.refine(
            POINTS,
            MOST_SECONDS,
            budget::isSpent,
            relief -> progress.accept(new Survey(terrain, relief))));
  }

  /** The paths and the start stay for as long as the terrain does. */
  private void show(Answerer.State<Question, Survey> state) {
    Optional<Terrain> terrain = state.answer().map(Survey::terrain);
    View old = terrain.equals(view.get().terrain) ? view.get() : View.empty("");
    view.set(
        new View(
            terrain,
            state.answer().map(Survey::relief),
            state.fault().isEmpty() ? "Measuring the map" : state.fault(),
            old.oldPaths,
            old.start));
  }

  /** Marks where the next run starts. */
  void aim(Complex start) {
    View now = view.get();
    view.set(new View(now.terrain, now.relief, now.excuse, now.oldPaths, Optional.of(start)));
  }

  /** Runs the solver from the marked point alone, and plays its path. */
  void descend() {
    View now = view.get();
    now.terrain.ifPresent(
        terrain -> {
          Complex start =
              now.start.orElse(new Complex(terrain.x().valueAt(0.5), terrain.y().valueAt(0.5)));
          Project project = document.project();

          runs.start(
              () -> Request.fixedOrder(project.problem(), project.settings().order()),
              request -> request.withStructure(terrain.startingAt(start)).near(List.of()),
              new Adding(document, selection, runs::gesture, order -> true, false) {

                @Override
                public void succeed(Outcome outcome) {
                  outcome.designs().forEach(design -> remember(terrain, design));
                  replay.play();
                }
              });
        });
  }

  private void remember(Terrain terrain, Design design) {
    View now = view.get();
    if (!now.terrain.equals(Optional.of(terrain))) {
      return;
    }

    List<MapChart.Trace> paths =
        new ArrayList<>(
            now.oldPaths.subList(
                Math.max(0, now.oldPaths.size() - MOST_OLD_PATHS), now.oldPaths.size()));
    paths.add(
        new MapChart.Trace(
            terrain.pathOf(replay.stateProperty().get().steps()),
            Ink.PLANT,
            design.measurement().stable() ? Numbers.format(design.value(), 4) : "unstable"));
    view.set(new View(now.terrain, now.relief, now.excuse, paths, now.start));
  }

  /** The chart of a view, with the path of the run that is replayed. Called on the chart thread. */
  Chart chart(View shown, Replay.State run, String objective) {
    if (shown.terrain.isEmpty() || shown.relief.isEmpty()) {
      return Presenter.blank(shown.excuse);
    }
    Terrain terrain = shown.terrain.get();
    List<Complex> path = terrain.pathOf(run.steps());
    List<MapChart.Trace> traces =
        new ArrayList<>(shown.oldPaths.stream().filter(old -> !old.points().equals(path)).toList());
    boolean ended = run.position() >= path.size() - 1;
    traces.add(
        new MapChart.Trace(
            ended ? path : path.subList(0, run.position() + 1),
            Ink.design(Design.Role.REDUCED.ordinal()),
            run.design()
                .filter(design -> ended && design.measurement().stable())
                .map(design -> Numbers.format(design.value(), 4))
                .orElse("")));
    Complex start =
        shown.start.orElse(new Complex(terrain.x().valueAt(0.5), terrain.y().valueAt(0.5)));
    Handle.Action action =
        new Handle.Action() {
          @Override
          public void move(Handle.Motion motion) {
            aim(new Complex(motion.x(), motion.y()));
          }

          @Override
          public void click() {
            descend();
          }
        };
    return MapChart.of(objective, terrain.x(), terrain.y(), shown.relief.get(), traces)
        .plusHandles(
            List.of(
                new Handle(
                    "Start",
                    start.re(),
                    start.im(),
                    Handle.Look.TARGET,
                    Ink.ALERT,
                    "Start",
                    "Click anywhere, or use the arrows and Enter.",
                    action)));
  }

  @Override
  public void close() {
    survey.close();
  }
}
