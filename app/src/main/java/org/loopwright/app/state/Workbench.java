package org.loopwright.app.state;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.property.IntegerProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.SimpleIntegerProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Implementation;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Workers;
import org.loopwright.plots.FrequencyUnit;

/** The state of one window, and the commands on it. */
public final class Workbench implements AutoCloseable {
  private final Document document;
  private final Faults faults = new Faults();
  private final ProblemEdits edits;
  private final Runs runs;
  private final Presenter presenter;
  private final Chores chores;
  private final Opener opener;
  private final ExecutorService background =
      Executors.newSingleThreadExecutor(Workers.daemons("loopwright-charts"));
  private final Selection selection;
  private final Replay replay = new Replay();
  private final Follower follower;
  private final HandTuning hand;
  private final Surveyor surveyor;
  private final Racing racing;
  private final Examiner examiner;
  private final RobustStudy study;
  private final Prover prover;
  private final ObjectProperty<Page> page = new SimpleObjectProperty<>(Page.OPEN_LOOP);
  private final ObjectProperty<FrequencyUnit> unit =
      new SimpleObjectProperty<>(FrequencyUnit.RADIANS);
  private final IntegerProperty channel = new SimpleIntegerProperty();

  /**
   * Makes a workbench that shows a project.
   *
   * @param ui runs work on the thread that owns this object
   */
  public Workbench(DesignService service, Executor ui, Project first) {
    chores = new Chores(background, ui);
    document = new Document(first);
    edits = new ProblemEdits(document, faults);
    selection = new Selection(document);
    runs = new Runs(service, ui, document, faults, selection, replay, unit);
    opener = new Opener(faults, chores, runs::say);
    follower = new Follower(document, runs, selection, ui);
    hand = new HandTuning(document, faults, selection, runs, replay, channel);
    surveyor = new Surveyor(document, selection, runs, replay, page, ui);
    racing = new Racing(service, ui, background, document, runs, selection, page);
    ObservableValue<Boolean> occupied =
        runs.runningProperty().or(racing.runningProperty()).or(follower.waitingProperty());
    examiner = new Examiner(ui, document, selection, racing, page, occupied);
    study = new RobustStudy(ui, document, selection, page, occupied);
    prover = new Prover(ui, document, selection, page, occupied);
    presenter =
        new Presenter(
            background,
            ui,
            () ->
                new Presenter.Request(
                    document.project(),
                    selectedProperty().get(),
                    page.get(),
                    unit.get(),
                    channel.get(),
                    runs.curvesProperty().get(),
                    replay.stateProperty().get(),
                    surveyor.viewProperty().get(),
                    study.search().stateProperty().get()),
            Gestures.of(document, edits, hand, selection, surveyor));
    selectedProperty().subscribe((before, now) -> replay.leave());
    for (ObservableValue<?> input :
        List.of(
            document.projectProperty(),
            selectedProperty(),
            page,
            unit,
            channel,
            runs.curvesProperty(),
            replay.stateProperty(),
            surveyor.viewProperty(),
            study.search().stateProperty())) {
      input.subscribe(value -> presenter.refresh());
    }
  }

  /** Whether no job is running or about to, and the window shows the state as it is. */
  public boolean isIdle() {
    return !prover.isBusy()
        && !chores.isBusy()
        && Stream.of(
                runs.runningProperty(),
                follower.waitingProperty(),
                surveyor.busyProperty(),
                racing.runningProperty(),
                racing.askingProperty(),
                examiner.busyProperty(),
                study.search().busyProperty(),
                study.analysis().busyProperty(),
                presenter.busyProperty(),
                replay.playingProperty())
            .noneMatch(ReadOnlyBooleanProperty::get);
  }

  public Selection selection() {
    return selection;
  }

  public Replay replay() {
    return replay;
  }

  public Follower follower() {
    return follower;
  }

  public HandTuning hand() {
    return hand;
  }

  public Surveyor surveyor() {
    return surveyor;
  }

  public Racing racing() {
    return racing;
  }

  public Examiner examiner() {
    return examiner;
  }

  public RobustStudy study() {
    return study;
  }

  public Prover prover() {
    return prover;
  }

  /** Whether there is work that {@link #stop} would end. */
  public BooleanBinding working() {
    return runs.runningProperty()
        .or(racing.runningProperty())
        .or(examiner.busyProperty())
        .or(study.analysis().busyProperty())
        .or(prover.proof().busyProperty());
  }

  /** Ends any job, race or test, and keeps the best designs so far. */
  public void stop() {
    runs.stop();
    racing.stop();
    examiner.stop();
    prover.stop();
    study.analysis().stop();
  }

  public Document document() {
    return document;
  }

  public Faults faults() {
    return faults;
  }

  public ProblemEdits edits() {
    return edits;
  }

  public Runs runs() {
    return runs;
  }

  public Presenter presenter() {
    return presenter;
  }

  public ObjectProperty<Optional<Design>> selectedProperty() {
    return selection.property();
  }

  /** The selected design's line in the table. */
  public Optional<Row> selectedRow() {
    return presenter.rowsProperty().get().stream()
        .filter(row -> selectedProperty().get().equals(Optional.of(row.design())))
        .findFirst();
  }

  public ObjectProperty<Page> pageProperty() {
    return page;
  }

  public ObjectProperty<FrequencyUnit> unitProperty() {
    return unit;
  }

  /** The loop or input that charts of one channel show, from 0. */
  public IntegerProperty channelProperty() {
    return channel;
  }

  public void changeSettings(String gesture, UnaryOperator<Project.Settings> change) {
    Project.Settings before = document.project().settings();
    faults.attempt(
        Faults.CONTROLLER,
        () -> document.edit(gesture, project -> project.withSettings(change.apply(before))));
    Project.Settings now = document.project().settings();
    if (before.order() != now.order()
        || !before.structure().summary().equals(now.structure().summary())) {
      say("Press Design (F5) for a controller of this kind");
    }
  }

  public void setVisible(Design design, boolean visible) {
    document.edit(
        "",
        project -> project.withDesigns(DesignList.withVisible(project.designs(), design, visible)));
  }

  public void remove(Predicate<Project.Entry> which) {
    document.edit(
        "",
        project -> project.withDesigns(project.designs().stream().filter(which.negate()).toList()));
  }

  public void undo() {
    runs.abandon();
    document.undo();
    document.amend(Runs::settled);
    follower.catchUp();
  }

  public void redo() {
    runs.abandon();
    document.redo();
    document.amend(Runs::settled);
    follower.catchUp();
  }

  /** Shows a project, and solves it if it has no designs yet. */
  public void load(Project project, Optional<Path> source) {
    replace(project, source);
    if (project.designs().isEmpty()) {
      runs.solveFresh();
    }
  }

  /** Shows work that was never saved, with the file that it belongs to. */
  public void recover(Project project, Optional<Path> source) {
    replace(project, source);
    document.markUnsaved();
    runs.say("Unsaved work has been brought back");
  }

  /** Shows a message that belongs to no field. */
  public void warn(String message) {
    faults.report(Faults.GENERAL, message);
  }

  public void say(String status) {
    runs.say(status);
  }

  public void implement(String gesture, Supplier<Implementation> typed) {
    faults.attemptOnce(
        Faults.IMPLEMENTATION,
        () -> document.edit(gesture, project -> project.withImplementation(typed.get())));
  }

  /** A project as it is saved: with no iterate running, and every design measured. */
  public static Project finished(Project project) {
    return HandTuning.measured(Runs.settled(project));
  }

  /** Shows a project as it is. */
  public void show(Project project) {
    replace(project, Optional.empty());
  }

  private void replace(Project project, Optional<Path> source) {
    runs.abandon();
    replay.clear();
    document.load(project, source);
    // Another project is no edit to follow.
    runs.abandon();
  }

  /**
   * Opens a file, or several as one set of plants, which belongs to no file until it is saved. If
   * that fails, the project stays and a fault says why.
   */
  public void open(List<Path> files) {
    opener.read(
        files,
        read -> {
          Opener.Opened first = read.get(0);
          Project project = first.project();
          List<Problem> others =
              read.stream().skip(1).map(other -> other.project().problem()).toList();
          onFile(
              first.file(),
              () ->
                  load(
                      project.withProblem(project.problem().joinedBy(others), project.recipe()),
                      Optional.of(first.file()).filter(file -> first.own())));
        });
  }

  /** Adds the plants of some files to the set that the controller must serve. */
  public void addPlants(List<Path> files) {
    opener.read(
        files,
        read -> {
          document.endGesture();
          for (Opener.Opened one : read) {
            if (!onFile(one.file(), () -> addPlant(one.project().problem()))) {
              break;
            }
          }
        });
  }

  /**
   * Adds the plants of a problem to the set.
   *
   * @throws InputException if one controller cannot serve them too
   */
  public void addPlant(Problem other) {
    document.edit(
        "add plants",
        project ->
            project.withProblem(
                project
                    .problem()
                    .joinedBy(List.of(other))
                    .restingOnData(project.problem().restsOnData()),
                project.recipe()));
    if (other.isUncertain()) {
      warn("The added plant counts without its uncertainty: only the first of a set can have one.");
    }
  }

  public void removeOtherPlants() {
    document.edit(
        "", project -> project.withProblem(project.problem().members().get(0), project.recipe()));
  }

  public boolean save(Path file) {
    return onFile(
        file,
        () -> {
          ProjectFile.write(finished(document.project()), file);
          document.markSaved(Optional.of(file));
        });
  }

  /** Runs an action, and shows its fault under a file's name. Returns whether it went through. */
  public boolean onFile(Path file, Runnable action) {
    return faults.onFile(file, action);
  }

  /**
   * Computes on the chart thread, and hands the result or the fault's text to the owning thread.
   */
  public <T> void compute(Supplier<T> work, Consumer<T> success, Consumer<String> failure) {
    chores.compute(work, success, failure);
  }

  @Override
  public void close() {
    stop();
    surveyor.close();
    examiner.close();
    prover.close();
    study.close();
    background.shutdownNow();
  }
}
