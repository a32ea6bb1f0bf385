package org.loopwright.app.state;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Verdicts;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Workers;
import org.loopwright.engine.synthesis.bmi.Optimality;

/**
 * Tests whether designs are local optima: those that the page in view lists, one at a time, on a
 * thread of its own, and only while no job or race is running. Any edit of the problem, the goals
 * or the structure discards every verdict.
 */
public final class Examiner {
  private static final double MOST_SECONDS = 60;

  /** All that a verdict depends on, apart from the design. */
  private record Question(Problem problem, List<Goal> goals, Structure structure) {
    static Question of(Project project) {
      return new Question(
          project.problem(), project.settings().goals(), project.settings().structure());
    }
  }

  private record Test(Design design, Budget budget) {}

  /**
   * What is known.
   *
   * @param testing the design that is being tested
   * @param halted whether the user has stopped the tests
   */
  public record State(Map<Design, Optimality> verdicts, Optional<Design> testing, boolean halted) {
    public Optional<Optimality> of(Design design) {
      return Optional.ofNullable(verdicts.get(design));
    }

    /** The verdict on a design, or why there is none yet. */
    public String label(Design design) {
      return of(design)
          .map(found -> found.verdict().label())
          .orElse(
              testing.equals(Optional.of(design))
                  ? "testing…"
                  : halted ? "not tested" : "waiting…");
    }
  }

  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Workers.daemons("loopwright-optimality"));
  private final Executor ui;
  private final Document document;
  private final Selection selection;
  private final Racing racing;
  private final ObservableValue<Page> page;
  private final ObservableValue<Boolean> occupied;
  private final Map<Design, Optimality> verdicts = new HashMap<>();
  private final ReadOnlyObjectWrapper<State> state =
      new ReadOnlyObjectWrapper<>(new State(Map.of(), Optional.empty(), false));
  private final ReadOnlyBooleanWrapper busy = new ReadOnlyBooleanWrapper();
  private Question question;
  private @Nullable Test current;
  private boolean halted;

  /**
   * Begins to follow a document.
   *
   * @param occupied whether other work is running or about to
   */
  Examiner(
      Executor ui,
      Document document,
      Selection selection,
      Racing racing,
      ObservableValue<Page> page,
      ObservableValue<Boolean> occupied) {
    this.ui = ui;
    this.document = document;
    this.selection = selection;
    this.racing = racing;
    this.page = page;
    this.occupied = occupied;
    question = Question.of(document.project());
    document.projectProperty().subscribe(this::update);
    racing.outdatedProperty().subscribe((before, now) -> update());
    occupied.subscribe(
        (before, now) -> {
          halted = halted && !now;
          update();
        });
    page.subscribe((before, now) -> resume());
  }

  public ReadOnlyObjectProperty<State> stateProperty() {
    return state.getReadOnlyProperty();
  }

  ReadOnlyBooleanProperty busyProperty() {
    return busy.getReadOnlyProperty();
  }

  /** Ends the tests, until they are resumed, a page is opened or another job begins. */
  void stop() {
    halted = halted || current != null;
    update();
  }

  public void resume() {
    halted = false;
    update();
  }

  /** The designs whose verdicts are in view, the selected one first. */
  private List<Design> wanted() {
    Stream<Design> listed =
        switch (page.getValue()) {
          case OPTIMALITY ->
              Stream.concat(selection.entry().stream(), document.project().designs().stream())
                  .map(Project.Entry::design);
          case RACE -> raced().filter(unused -> !racing.outdatedProperty().get());
          default -> Stream.empty();
        };
    return halted || occupied.getValue()
        ? List.of()
        : listed.filter(design -> !verdicts.containsKey(design)).toList();
  }

  private Stream<Design> raced() {
    return racing.boardProperty().get().ranked().stream()
        .flatMap(standing -> standing.design().stream());
  }

  private void update() {
    Question now = Question.of(document.project());
    boolean changed = !now.equals(question);
    question = now;
    if (changed) {
      verdicts.clear();
    }
    List<Design> wanted = wanted();
    if (current != null && (changed || !wanted.contains(current.design))) {
      current.budget.cancel();
      current = null;
    }
    if (current == null && !wanted.isEmpty() && !thread.isShutdown()) {
      begin(new Test(wanted.get(0), new Budget(MOST_SECONDS, 1)), now);
    }
    state.set(
        new State(Map.copyOf(verdicts), Optional.ofNullable(current).map(Test::design), halted));
    busy.set(current != null);
  }

  private void begin(Test test, Question asked) {
    current = test;
    thread.execute(
        () -> {
          if (!test.budget.isCancelled()) {
            Optimality found = verdict(test, asked);
            ui.execute(() -> end(test, found));
          }
        });
  }

  private static Optimality verdict(Test test, Question asked) {
    try {
      return Verdicts.of(asked.problem, asked.goals, asked.structure, test.design, test.budget);
    } catch (RuntimeException | OutOfMemoryError failure) {
      return new Optimality(Optimality.Verdict.UNDECIDED, "The tests failed: " + failure);
    }
  }

  private void end(Test test, Optimality found) {
    if (test.equals(current)) {
      current = null;
      verdicts
          .keySet()
          .retainAll(
              Stream.concat(
                      raced(), document.project().designs().stream().map(Project.Entry::design))
                  .toList());
      verdicts.put(test.design, found);
      update();
    }
  }

  void close() {
    thread.shutdownNow();
  }
}
