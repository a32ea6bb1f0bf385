package org.loopwright.app.state;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.ReadOnlyStringWrapper;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.collections.ObservableSet;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Race;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.service.Scoreboard;
import org.loopwright.engine.service.Standing;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Start;
import org.loopwright.plots.canvas.Ink;

/**
 * The choices for a race of methods, and the last race. An edit of its task stops it and leaves it
 * out of date.
 */
public final class Racing {
  /** A controller that may serve as the start; without one, the race finds a common start. */
  public record Choice(Optional<Start> start) {
    public static final Choice COMMON = new Choice(Optional.empty());

    public String name() {
      return start.map(Start::name).orElse("Automatic");
    }
  }

  private static final Scoreboard EMPTY = new Scoreboard("", Optional.empty(), List.of(), false);

  private final DesignService service;
  private final Executor ui;
  private final Executor background;
  private final Document document;
  private final Runs runs;
  private final Selection selection;
  private final ObservableValue<Page> page;
  private final ObservableSet<String> chosen = FXCollections.observableSet(new HashSet<>());
  private final ObjectProperty<Choice> start = new SimpleObjectProperty<>(Choice.COMMON);
  private final StringProperty limit = new SimpleStringProperty("10");
  private final ReadOnlyObjectWrapper<Scoreboard> board = new ReadOnlyObjectWrapper<>(EMPTY);
  private final ReadOnlyObjectWrapper<Map<String, String>> objections =
      new ReadOnlyObjectWrapper<>(Map.of());
  private final ReadOnlyBooleanWrapper running = new ReadOnlyBooleanWrapper();
  private final ReadOnlyBooleanWrapper asking = new ReadOnlyBooleanWrapper();
  private final ReadOnlyBooleanWrapper outdated = new ReadOnlyBooleanWrapper();
  private final ReadOnlyStringWrapper fault = new ReadOnlyStringWrapper("");
  private Project racedOn;
  private @Nullable Assignment asked;
  private @Nullable Race race;

  /** Raised to ignore whatever an earlier race still reports. */
  private int ticket;

  Racing(
      DesignService service,
      Executor ui,
      Executor background,
      Document document,
      Runs runs,
      Selection selection,
      ObservableValue<Page> page) {
    this.service = service;
    this.ui = ui;
    this.background = background;
    this.document = document;
    this.runs = runs;
    this.selection = selection;
    this.page = page;
    racedOn = document.project();
    Methods.all().stream().filter(Race::takesStart).map(Solver::name).forEach(chosen::add);
    document
        .projectProperty()
        .subscribe(
            (before, now) -> {
              outdated.set(
                  !board.get().standings().isEmpty()
                      && !Assignment.of(now).equals(Assignment.of(racedOn)));
              if (outdated.get()) {
                stop();
              }
              askMethods();
            });
    document.whenLoaded(this::clear);
    page.subscribe(shown -> askMethods());
    // Any other job would take a processor from the method that is being timed.
    runs.runningProperty()
        .subscribe(
            (before, other) -> {
              if (other) {
                stop();
              }
            });
  }

  /** The names of the methods that are to run, unless they object. */
  public ObservableSet<String> chosen() {
    return chosen;
  }

  public ObjectProperty<Choice> startProperty() {
    return start;
  }

  /** The seconds that each method may take, as typed; blank for no limit. */
  public StringProperty limitProperty() {
    return limit;
  }

  public ReadOnlyObjectProperty<Scoreboard> boardProperty() {
    return board.getReadOnlyProperty();
  }

  /**
   * Why methods cannot take part, by their names. It is kept up to date while the page is shown.
   */
  public ReadOnlyObjectProperty<Map<String, String>> objectionsProperty() {
    return objections.getReadOnlyProperty();
  }

  public ReadOnlyBooleanProperty runningProperty() {
    return running.getReadOnlyProperty();
  }

  ReadOnlyBooleanProperty askingProperty() {
    return asking.getReadOnlyProperty();
  }

  /** Whether the problem, goals, structure or order have changed since the race. */
  public ReadOnlyBooleanProperty outdatedProperty() {
    return outdated.getReadOnlyProperty();
  }

  /** Why the race could not be run, or empty. */
  public ReadOnlyStringProperty faultProperty() {
    return fault.getReadOnlyProperty();
  }

  /** The name of what the last race minimized. */
  public String objective() {
    return Objective.labelOf(
        (board.get().standings().isEmpty() ? document.project() : racedOn).settings().goals());
  }

  /** The common start, the present choice, and every design in the table. */
  public List<Choice> starts() {
    return Stream.concat(
            Stream.of(Choice.COMMON, start.get()),
            document.project().designs().stream()
                .map(entry -> new Choice(Optional.of(Start.of(nameOf(entry), entry.design())))))
        .distinct()
        .toList();
  }

  /** Designs of one order by several methods have one label. */
  private String nameOf(Project.Entry entry) {
    long namesakes =
        document.project().designs().stream()
            .filter(other -> other.label().equals(entry.label()))
            .count();
    return entry.label() + (namesakes > 1 ? " by " + entry.design().method() : "");
  }

  /** A method's colour, which depends on its place in the race. */
  public Ink inkOf(Standing standing) {
    int place =
        board.get().standings().stream().map(Standing::method).toList().indexOf(standing.method());
    return new Ink(Math.max(0, place), outdated.get());
  }

  private static Request request(Project project) {
    return Request.fixedOrder(project.problem(), project.settings().order())
        .with(project.settings().withMethod(""));
  }

  private void askMethods() {
    Project project = document.project();
    if (page.getValue() != Page.RACE || asking.get() || Assignment.of(project).equals(asked)) {
      return;
    }
    asked = Assignment.of(project);
    asking.set(true);
    background.execute(
        () -> {
          Map<String, String> reasons = objectionsTo(project);
          ui.execute(
              () -> {
                objections.set(reasons);
                asking.set(false);
                askMethods();
              });
        });
  }

  private static Map<String, String> objectionsTo(Project project) {
    try {
      return Race.objections(request(project));
    } catch (RuntimeException unsolvable) {
      // The fault is the task's and no method's, and a race will report it.
      return Map.of();
    }
  }

  /** Races the chosen methods, in place of any job that is running. */
  public void begin() {
    fault.set("");
    if (runs.isBlocked()) {
      return;
    }
    Project project = document.project();
    List<String> methods =
        Methods.all().stream()
            .sorted(Comparator.comparing(solver -> !Race.takesStart(solver)))
            .map(Solver::name)
            .filter(name -> chosen.contains(name) && !objections.get().containsKey(name))
            .toList();
    try {
      Request plain =
          request(project)
              .withTimeLimit(
                  limit.get().isBlank()
                      ? Double.POSITIVE_INFINITY
                      : Numbers.parse(limit.get(), "time limit"));
      Request request = start.get().start().map(plain::startingFrom).orElse(plain);
      runs.abandon();
      discard();
      racedOn = project;
      board.set(EMPTY);
      outdated.set(false);
      int mine = ticket;
      Executor unlessDiscarded =
          action ->
              ui.execute(
                  () -> {
                    if (mine == ticket) {
                      action.run();
                    }
                  });
      race =
          service.race(request, methods, now -> unlessDiscarded.execute(() -> show(now, project)));
      race.whenEnded(unlessDiscarded, (last, failure) -> end(last, failure, project));
      running.set(true);
    } catch (InputException refused) {
      fault.set(Faults.sentence(String.valueOf(refused.getMessage())));
    }
  }

  private void show(Scoreboard now, Project project) {
    outdated.set(!Assignment.of(document.project()).equals(Assignment.of(project)));
    board.set(now);
    if (outdated.get()) {
      stop();
    } else if (!runs.runningProperty().get()) {
      runs.say(
          now.activity().isEmpty()
              ? (now.stopped() ? "The race was stopped" : "The race has ended")
              : now.activity());
    }
  }

  private void end(@Nullable Scoreboard last, @Nullable Throwable failure, Project project) {
    race = null;
    if (last != null) {
      show(last, project);
    } else {
      board.set(EMPTY);
      fault.set(
          failure instanceof InputException
              ? Faults.sentence(String.valueOf(failure.getMessage()))
              : "The race failed: " + failure);
    }
    if ((last == null || outdated.get()) && !runs.runningProperty().get()) {
      runs.say("");
    }
    running.set(false);
  }

  /** Ends the race. Every method keeps its best so far. */
  void stop() {
    if (race != null) {
      race.cancel();
    }
  }

  private void discard() {
    stop();
    ticket++;
    race = null;
    running.set(false);
  }

  private void clear() {
    discard();
    board.set(EMPTY);
    outdated.set(false);
    fault.set("");
    start.set(Choice.COMMON);
  }

  /** Makes a result the start of the next race. */
  public void startFrom(Design result) {
    start.set(new Choice(Optional.of(Start.of("the result of " + result.method(), result))));
  }

  /** Whether a result is in the table of designs. */
  public boolean isKept(Design result) {
    return selection.entryOf(result).isPresent();
  }

  /**
   * Puts a result into the table of designs and on the charts, pinned and under its method's name,
   * or takes it out. A bounded design goes with it.
   */
  public void setKept(Standing standing, boolean kept) {
    List<Design> designs =
        Stream.concat(standing.design().stream(), standing.bounded().stream()).toList();
    document.edit(
        "",
        project -> {
          List<Project.Entry> entries =
              project.designs().stream()
                  .filter(entry -> !designs.contains(entry.design()))
                  .toList();
          for (Design design : kept ? designs : List.<Design>of()) {
            entries = DesignList.withPinnedResult(entries, design, Runs.differ(project, racedOn));
          }
          return project.withDesigns(entries);
        });
    if (kept) {
      standing.design().ifPresent(selection::select);
    }
  }
}
