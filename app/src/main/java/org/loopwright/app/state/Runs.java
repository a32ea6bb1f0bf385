package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.ReadOnlyDoubleProperty;
import javafx.beans.property.ReadOnlyDoubleWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.beans.property.ReadOnlyStringProperty;
import javafx.beans.property.ReadOnlyStringWrapper;
import javafx.beans.value.ObservableValue;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Progress;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.service.Step;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.plots.FrequencyUnit;

/**
 * Starts and stops design jobs, one at a time, and puts their iterates and results into the
 * document.
 */
public final class Runs {
  private final DesignService service;
  private final Executor ui;
  private final Document document;
  private final Faults faults;
  private final Selection selection;
  private final Replay replay;
  private final ReadOnlyBooleanWrapper running = new ReadOnlyBooleanWrapper();
  private final ReadOnlyStringWrapper status = new ReadOnlyStringWrapper("");
  private final ReadOnlyDoubleWrapper done = new ReadOnlyDoubleWrapper();
  private final ReadOnlyObjectWrapper<List<List<Double>>> curves =
      new ReadOnlyObjectWrapper<>(List.of());
  private final ObservableValue<FrequencyUnit> unit;
  private final List<Runnable> whenStopped = new ArrayList<>();
  private Runnable whenRefined = () -> {};
  private @Nullable Run current;
  private List<Step> path = List.of();
  private String trouble = "";
  private boolean cutShort;
  private int started;

  Runs(
      DesignService service,
      Executor ui,
      Document document,
      Faults faults,
      Selection selection,
      Replay replay,
      ObservableValue<FrequencyUnit> unit) {
    this.service = service;
    this.ui = ui;
    this.document = document;
    this.faults = faults;
    this.selection = selection;
    this.replay = replay;
    this.unit = unit;
  }

  public ReadOnlyBooleanProperty runningProperty() {
    return running.getReadOnlyProperty();
  }

  public ReadOnlyStringProperty statusProperty() {
    return status.getReadOnlyProperty();
  }

  /** The share of the running job's stages that have ended. */
  public ReadOnlyDoubleProperty doneProperty() {
    return done.getReadOnlyProperty();
  }

  /** The value at each iteration of each start of the last optimization. */
  ReadOnlyObjectProperty<List<List<Double>>> curvesProperty() {
    return curves.getReadOnlyProperty();
  }

  /**
   * Designs at full order, and reduces and optimizes to the order of the settings; or makes a
   * robust design, if their method is one for that.
   */
  public void design() {
    Project.Settings settings = document.project().settings();
    if (isRobust(settings.method())) {
      designRobustly(settings.method(), Faults.CONTROLLER);
    } else {
      compare(settings.order(), settings.order());
    }
  }

  private static boolean isRobust(String method) {
    return Methods.robust().stream().anyMatch(solver -> solver.name().equals(method));
  }

  /**
   * Makes one design for the plant's whole uncertainty.
   *
   * @param part the part of the window that shows why the method does not apply
   */
  public void designRobustly(String method, String part) {
    Project project = document.project();

    start(
        () ->
            Methods.named(method).isFullOrder()
                ? Request.fullOrder(project.problem())
                : Request.fixedOrder(project.problem(), project.settings().order()),
        request -> request.withMethod(method),
        new Adding(document, selection, this::gesture, order -> true, false) {
          @Override
          public String faultPart() {
            return part;
          }
        });
  }

  /** Does so for each order of a range. A job that is running is abandoned. */
  public void compare(int lowest, int highest) {
    compare(lowest, highest, false);
  }

  /** Designs for a project that has just been opened, which does not count as changing it. */
  void solveFresh() {
    compare(document.project().settings().order(), document.project().settings().order(), true);
  }

  private void compare(int lowest, int highest, boolean fresh) {
    Project project = document.project();
    int shown = Math.max(lowest, Math.min(highest, project.settings().order()));
    boolean sweep = highest > lowest && project.settings().structure().form().hasOrder();
    start(
        () -> Request.comparison(project.problem(), lowest, highest),
        new Adding(document, selection, this::gesture, order -> !sweep || order == shown, fresh));
  }

  /** Compares rising orders until one is within a share of the optimum, and then shows that one. */
  public void findLowestOrder(DoubleSupplier share) {
    faults.attemptOnce(Faults.GENERAL, () -> findLowestOrder(share.getAsDouble()));
  }

  private void findLowestOrder(double share) {

    start(
        () -> Request.lowestOrderWithin(document.project().problem(), share),
        new Adding(document, selection, this::gesture, order -> false, false) {
          @Override
          public void succeed(Outcome outcome) {
            Optional<Design> found =
                outcome.designs().stream()
                    .filter(
                        design ->
                            design.role() == Design.Role.OPTIMIZED
                                && design.succeeded()
                                && design.aboveFullOrder() <= share)
                    .findFirst();
            found.ifPresent(design -> selection.showOrder(design.order(), gesture()));
            say(
                found
                        .map(design -> "Order " + design.order() + " is the lowest found")
                        .orElse("No order was found")
                    + " within "
                    + Numbers.percent(share)
                    + " of the optimum");
          }
        });
  }

  /** The name under which all that the newest job does is one step to undo. */
  String gesture() {
    return "run " + started;
  }

  /** Whether a design for one project is out of date in the other. */
  static boolean differ(Project one, Project other) {
    return !one.problem().equals(other.problem())
        || !one.settings().goals().equals(other.settings().goals());
  }

  /** Abandons any running job, and starts a request under the project's settings. */
  void start(Supplier<Request> request, Run.Errand errand) {
    start(request, UnaryOperator.identity(), errand);
  }

  void start(Supplier<Request> request, UnaryOperator<Request> overrule, Run.Errand errand) {
    if (errand.isUnasked() ? faults.blockDesign() : isBlocked()) {
      return;
    }
    boolean interrupts =
        errand.isUnasked() && current().filter(run -> !run.errand.isUnasked()).isPresent();
    cutShort =
        errand.isUnasked() && (interrupts || (cutShort && (errand.isQuiet() || current != null)));
    discard();
    started++;
    trouble = errand.isQuiet() ? trouble : "";
    if (!errand.isUnasked()) {
      faults.clear("");
    }
    Run run =
        new Run(errand, ui, progress -> show(progress, errand), result -> take(result, errand));
    boolean launched =
        faults.attempt(
            Faults.CONTROLLER,
            () -> {
              Project.Settings settings = document.project().settings();
              // A robust method makes no nominal designs, so those fall to the usual ones.
              Request complete =
                  overrule.apply(
                      request
                          .get()
                          .with(isRobust(settings.method()) ? settings.withMethod("") : settings));
              current = run;
              run.start(service, complete, (outcome, failure) -> finish(run, outcome, failure));
            });
    running.set(launched);
    if (!errand.isUnasked()) {
      say(launched ? "Starting" : "");
      done.set(0);
    }
  }

  /** Whether some input is at fault, in which case the user is asked to correct it. */
  boolean isBlocked() {
    boolean blocked = faults.blockDesign();
    if (blocked) {
      faults.report(Faults.GENERAL, "Correct the input that is marked in red first.");
    }
    return blocked;
  }

  /** The job that is running. */
  Optional<Run> current() {
    return Optional.ofNullable(current);
  }

  void say(String text) {
    status.set(text);
  }

  /** Runs an action whenever the user, or a change of project, ends the work. */
  void whenStopped(Runnable action) {
    whenStopped.add(action);
  }

  /**
   * Runs an action when the optimization of a hand-tuned design has ended, which may have held
   * other work up.
   */
  void whenRefined(Runnable action) {
    whenRefined = action;
  }

  /** Ends the job, and keeps its best iterate. */
  public void stop() {
    whenStopped.forEach(Runnable::run);
    current().ifPresent(Run::stop);
  }

  /** Ends the job at once, and ignores whatever it still delivers. */
  void abandon() {
    whenStopped.forEach(Runnable::run);
    say("");
    discard();
    running.set(false);
  }

  private void discard() {
    current().ifPresent(Run::abandon);
    current = null;
    document.amend(Runs::settled);
  }

  /** The project with any iterate marked as stopped. */
  static Project settled(Project project) {
    return project.designs().stream().noneMatch(DesignList::isRunning)
        ? project
        : project.withDesigns(
            project.designs().stream()
                .map(
                    entry ->
                        DesignList.isRunning(entry)
                            ? entry.withDesign(entry.design().with(StopReason.CANCELLED))
                            : entry)
                .toList());
  }

  private void show(Progress progress, Run.Errand errand) {
    done.set(progress.done());
    say(
        errand.isUnasked()
            ? "Following the edit"
            : progress.stage()
                + (progress.starts() > 1
                    ? " · start " + (progress.start() + 1) + " of " + progress.starts()
                    : "")
                + progress
                    .best()
                    .map(
                        best ->
                            " · "
                                + Objective.labelOf(best.measurement().goals())
                                + " "
                                + GoalText.value(best.measurement(), unit.getValue()))
                    .orElse(""));
    if (progress.starts() > 1) {
      curves.set(progress.curves());
    }
    path = progress.path();
    progress
        .best()
        .filter(best -> best.role() == Design.Role.OPTIMIZED)
        .ifPresent(best -> deliver(best, errand));
  }

  private void take(Outcome.Result result, Run.Errand errand) {
    if (result.design().isPresent()) {
      deliver(result.design().get(), errand);
      result.bounded().ifPresent(errand::deliver);
    } else if (errand.isUnasked()) {
      trouble = " · " + result.role().label() + ": " + result.message();
    } else {
      faults.showFailure(result);
    }
  }

  private void deliver(Design design, Run.Errand errand) {
    if (design.role() == Design.Role.OPTIMIZED && !errand.isQuiet()) {
      replay.record(design, path);
    }
    errand.deliver(design);
  }

  private void finish(Run run, @Nullable Outcome outcome, @Nullable Throwable failure) {
    current = null;
    document.amend(Runs::settled);
    say(
        outcome == null
            ? ""
            : run.errand.isUnasked() && !outcome.stopped()
                ? (trouble.isEmpty() ? "Up to date" : "Could not follow" + trouble)
                    + (cutShort ? " · the edit cut the earlier job short" : "")
                : (outcome.stopped() ? "Stopped after " : "Done in ")
                    + Numbers.format(run.seconds(), 2)
                    + " s");
    if (failure instanceof InputException fault) {
      faults.show(
          run.errand.faultPart(),
          fault.place().matches("order|method|structure") ? "" : fault.place(),
          fault.reason());
    } else if (failure != null) {
      faults.report(Faults.GENERAL, "The design failed: " + failure);
    } else if (outcome != null && !outcome.stopped()) {
      run.errand.succeed(outcome);
      if (run.errand instanceof HandTuning.Refining) {
        whenRefined.run();
      }
    }
    running.set(current != null);
  }
}
