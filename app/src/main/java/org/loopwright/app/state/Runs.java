package org.loopwright.app.state;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import javafx.beans.property.ObjectProperty;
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
import org.loopwright.engine.io.Project.Entry;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Job;
import org.loopwright.engine.service.JobListener;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Progress;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.plots.FrequencyUnit;

/** Starts and stops design jobs, and puts their iterates and results into the document. */
public final class Runs {
  private final DesignService service;
  private final Executor ui;
  private final Document document;
  private final Faults faults;
  private final ObjectProperty<Optional<Design>> selected;
  private final ReadOnlyBooleanWrapper running = new ReadOnlyBooleanWrapper();
  private final ReadOnlyStringWrapper status = new ReadOnlyStringWrapper("");
  private final ReadOnlyDoubleWrapper done = new ReadOnlyDoubleWrapper();
  private final ReadOnlyObjectWrapper<List<List<Double>>> curves =
      new ReadOnlyObjectWrapper<>(List.of());
  private final ObservableValue<FrequencyUnit> unit;
  private @Nullable Run current;
  private int started;

  Runs(
      DesignService service,
      Executor ui,
      Document document,
      Faults faults,
      ObjectProperty<Optional<Design>> selected,
      ObservableValue<FrequencyUnit> unit) {
    this.unit = unit;
    this.service = service;
    this.ui = ui;
    this.document = document;
    this.faults = faults;
    this.selected = selected;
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

  /** Designs at full order, and reduces and optimizes to the order of the settings. */
  public void design() {
    compare(document.project().settings().order(), document.project().settings().order());
  }

  /** Does so for each order of a range. A job that is running is abandoned. */
  public void compare(int lowest, int highest) {
    start(lowest, highest, false);
  }

  /** Designs for a project that has just been opened, which does not count as changing it. */
  void solveFresh() {
    start(document.project().settings().order(), document.project().settings().order(), true);
  }

  private void start(int lowest, int highest, boolean fresh) {
    if (faults.blockDesign()) {
      faults.report(Faults.GENERAL, "Correct the input that is marked in red first.");
      return;
    }
    abandon();
    faults.clear("");
    faults.attempt(
        Faults.CONTROLLER,
        () -> {
          Project project = document.project();
          Request request =
              Request.comparison(project.problem(), lowest, highest).with(project.settings());
          Run run = new Run(project, lowest, highest, fresh);
          current = run;
          running.set(true);
          status.set("Starting");
          done.set(0);
          Job job = service.submit(request, run);
          run.job = job;
          job.whenEnded(ui, run::finish);
        });
  }

  /** Ends the job, and keeps its best iterate. */
  public void stop() {
    if (current != null && current.job != null) {
      current.job.cancel();
    }
  }

  /** Ends the job at once, and ignores whatever it still delivers. */
  void abandon() {
    if (current != null) {
      stop();
      current = null;
      running.set(false);
      status.set("");
    }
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

  /** One job. Its reports cross to the JavaFX thread, where only the newest progress is shown. */
  private final class Run implements JobListener {
    private final Problem problem;
    private final List<Goal> goals;
    private final int shownOrder;
    private final boolean sweep;
    private final boolean fresh;
    private final String gesture = "run " + started++;
    private final long began = System.nanoTime();
    private volatile AtomicReference<@Nullable Progress> newest = new AtomicReference<>();
    private @Nullable Job job;

    Run(Project project, int lowest, int highest, boolean fresh) {
      problem = project.problem();
      goals = project.settings().goals();
      shownOrder = Math.max(lowest, Math.min(highest, project.settings().order()));
      sweep = highest > lowest && project.settings().structure().form().hasOrder();
      this.fresh = fresh;
    }

    @Override
    public boolean followsIterates() {
      return true;
    }

    @Override
    public void onProgress(Progress progress) {
      AtomicReference<@Nullable Progress> box = newest;
      if (box.getAndSet(progress) == null) {
        ui.execute(
            () ->
                Optional.ofNullable(box.getAndSet(null))
                    .filter(unused -> current == this)
                    .ifPresent(this::show));
      }
    }

    @Override
    public void onResult(Outcome.Result result) {
      // The next stage gets a box of its own, so that its progress cannot overtake this result.
      newest = new AtomicReference<>();
      ui.execute(
          () -> {
            if (current == this) {
              result.design().ifPresentOrElse(this::add, () -> faults.showFailure(result));
              result.bounded().ifPresent(this::add);
            }
          });
    }

    private void show(Progress progress) {
      done.set(progress.done());
      status.set(
          progress.stage()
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
      progress.best().filter(best -> best.role() == Design.Role.OPTIMIZED).ifPresent(this::add);
    }

    private void add(Design design) {
      boolean featured = !sweep || design.order() == shownOrder;
      boolean visible =
          design.role() != Design.Role.BOUNDED
              && (featured
                  || design.role() == Design.Role.FULL_ORDER
                  || design.stopReason() == StopReason.RUNNING);
      boolean untouched = fresh && !document.isModified();
      UnaryOperator<Project> change =
          project ->
              project.withDesigns(
                  DesignList.with(
                      project.designs(),
                      new Entry(
                          design,
                          0,
                          visible,
                          !project.problem().equals(problem)
                              || !project.settings().goals().equals(goals)),
                      featured));
      if (untouched) {
        document.amend(change);
        document.markSaved(document.fileProperty().get());
      } else {
        document.edit(gesture, change);
      }
      if (visible && design.role() != Design.Role.REDUCED) {
        selected.set(Optional.of(design));
      }
    }

    private void finish(@Nullable Outcome outcome, @Nullable Throwable failure) {
      if (current != this) {
        return;
      }
      current = null;
      document.amend(Runs::settled);
      status.set(
          outcome == null
              ? ""
              : (outcome.stopped() ? "Stopped after " : "Done in ")
                  + Numbers.format((System.nanoTime() - began) * 1e-9, 2)
                  + " s");

      if (failure instanceof InputException fault) {
        faults.show(
            Faults.CONTROLLER,
            fault.place().matches("order|method|structure") ? "" : fault.place(),
            fault.reason());
      } else if (failure != null) {
        faults.report(Faults.GENERAL, "The design failed: " + failure);
      }
      running.set(false);
    }
  }
}
