package org.loopwright.app.state;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.SimpleBooleanProperty;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.Project.Entry;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;

/**
 * Solves again whenever the problem changes, from the last designs.
 *
 * <p>A newer edit ends older work. During a drag each job first gets a short slice of time, or
 * nothing would be seen until the hand rests. Once it does rest, a full search looks for a better
 * valley than the one that was followed. A slow method waits for the rest, runs once within a time
 * limit, and makes no such search.
 */
public final class Follower {
  /** During a drag, jobs begin this many times their own length apart, within limits. */
  private static final double SPACING = 4;

  private static final double LEAST_SLICE_SECONDS = 0.1;
  private static final double MOST_SLICE_SECONDS = 0.4;

  /** After so long without an edit the hand has paused, and waits for the answer. */
  private static final double PAUSE_SECONDS = 0.05;

  private static final long REST_MILLIS = 350;

  private static final Set<String> QUICK = Set.of("nonsmooth", "riccati", "glover-mcfarlane");

  /** How long any other method may follow an edit. */
  private static final double MOST_SLOW_SECONDS = 5;

  /** The share of the cost by which another valley must be better to be worth the jump. */
  private static final double WORTHWHILE = 1e-3;

  private final Document document;
  private final Runs runs;
  private final Selection selection;
  private final Executor ui;
  private final BooleanProperty enabled = new SimpleBooleanProperty();
  private final ReadOnlyBooleanWrapper waiting = new ReadOnlyBooleanWrapper();
  private boolean due;
  private long lastBegun = System.nanoTime();
  private long lastEdit;
  private double slice = LEAST_SLICE_SECONDS;

  /** Raised to call off what has been scheduled. */
  private int ticket;

  Follower(Document document, Runs runs, Selection selection, Executor ui) {
    this.document = document;
    this.runs = runs;
    this.selection = selection;
    this.ui = ui;
    document
        .projectProperty()
        .subscribe(
            (before, now) -> {
              if (Runs.differ(before, now)) {
                catchUp();
              }
            });
    enabled.subscribe(
        (before, on) -> {
          callOff();
          catchUp();
        });
    runs.whenStopped(this::callOff);
    runs.whenRefined(this::catchUp);
  }

  public BooleanProperty enabledProperty() {
    return enabled;
  }

  /** Whether a job is about to start. */
  ReadOnlyBooleanProperty waitingProperty() {
    return waiting.getReadOnlyProperty();
  }

  private void callOff() {
    ticket++;
    due = false;
    waiting.set(false);
  }

  /** Solves soon, if following is on and a design is out of date. */
  void catchUp() {
    lastEdit = System.nanoTime();
    if (enabled.get() && !due) {
      due = true;
      after(0, this::begin);
    }
  }

  private void after(long millis, Runnable action) {
    int mine = ++ticket;
    waiting.set(true);
    (millis == 0 ? ui : CompletableFuture.delayedExecutor(millis, TimeUnit.MILLISECONDS, ui))
        .execute(
            () -> {
              if (mine == ticket) {
                action.run();
                waiting.set(mine != ticket && waiting.get());
              }
            });
  }

  private boolean isBehind() {
    List<Entry> solved =
        document.project().designs().stream().filter(entry -> entry.shape().isEmpty()).toList();
    return runs.current().filter(run -> !(run.errand instanceof HandTuning.Refining)).isPresent()
        || (!solved.isEmpty() && solved.stream().allMatch(Entry::outdated))
        || solved.stream()
            .anyMatch(entry -> entry.outdated() && entry.visible() && !entry.pinned());
  }

  private void begin() {
    boolean slow = isSlow(document.project().settings());
    double left =
        slow
            ? 1e-3 * REST_MILLIS - secondsSince(lastEdit)
            : Math.min(slice - secondsSince(lastBegun), PAUSE_SECONDS - secondsSince(lastEdit));
    if (left > 0) {
      after(Math.round(1 + 1e3 * left), this::begin);
      return;
    }
    due = false;
    if (isBehind()) {
      lastBegun = System.nanoTime();
      slice = MOST_SLICE_SECONDS;
      Project project = document.project();
      List<Design> last =
          project.designs().stream()
              .sorted(Comparator.comparing(Entry::pinned).thenComparing(entry -> !entry.visible()))
              .map(Entry::design)
              .toList();
      double limit =
          Math.min(
              project.settings().timeLimit(), slow ? MOST_SLOW_SECONDS : Double.POSITIVE_INFINITY);
      runs.start(
          () -> request(project).near(last),
          request -> request.withTimeLimit(limit),
          new Following(project));
    }
  }

  /** Whether the chosen method is one that cannot keep up with a hand. */
  private static boolean isSlow(Project.Settings settings) {
    return Methods.all().stream()
        .filter(solver -> !solver.needsFullOrder())
        .map(Solver::name)
        .anyMatch(name -> name.equals(settings.method()) && !QUICK.contains(name));
  }

  /** One processor is left to the charts. */
  private static Request request(Project project) {
    int order = project.settings().order();
    return Request.comparison(project.problem(), order, order)
        .withThreads(Math.max(1, Runtime.getRuntime().availableProcessors() - 1));
  }

  private void put(Design design, Project madeFor) {
    selection.keepingPlace(
        () ->
            document.amend(
                project ->
                    project.withDesigns(
                        DesignList.updated(
                            project.designs(),
                            new Entry(
                                design,
                                0,
                                design.role() != Design.Role.BOUNDED,
                                Runs.differ(project, madeFor))))));
  }

  private final class Following implements Run.Errand {
    private final Project madeFor;

    Following(Project madeFor) {
      this.madeFor = madeFor;
    }

    @Override
    public void deliver(Design design) {
      // The iterates of a quick job would cost the charts more than they show.
      boolean worthShowing =
          design.stopReason() != StopReason.RUNNING
              || secondsSince(lastBegun) > LEAST_SLICE_SECONDS;
      // A kind of design that has been deleted stays away, unless there is no other.
      List<Entry> designs = madeFor.designs();
      if (worthShowing
          && (designs.stream().anyMatch(entry -> entry.design().role() == design.role())
              || designs.stream()
                  .noneMatch(entry -> entry.design().role() == Design.Role.OPTIMIZED))) {
        put(design, madeFor);
      }
    }

    @Override
    public boolean isUnasked() {
      return true;
    }

    @Override
    public void succeed(Outcome outcome) {
      slice =
          Math.max(
              LEAST_SLICE_SECONDS, Math.min(MOST_SLICE_SECONDS, SPACING * secondsSince(lastBegun)));
      if (!due && enabled.get() && !isSlow(madeFor.settings())) {
        after(REST_MILLIS, () -> searchAfresh(outcome.designs(), madeFor));
      }
    }
  }

  private void searchAfresh(List<Design> followed, Project madeFor) {
    if (runs.current().isPresent() || !document.project().settings().equals(madeFor.settings())) {
      return;
    }
    runs.say("Looking for a better valley");
    runs.start(
        () -> request(madeFor),
        new Run.Errand() {
          @Override
          public void deliver(Design design) {
            followed.stream()
                .filter(
                    old ->
                        DesignList.areTwins(old, design)
                            && isWorthTheJump(old.measurement(), design.measurement()))
                .filter(old -> selection.entryOf(old).filter(entry -> !entry.pinned()).isPresent())
                .forEach(old -> put(design, madeFor));
          }

          @Override
          public boolean isQuiet() {
            return true;
          }

          @Override
          public boolean isUnasked() {
            return true;
          }
        });
  }

  private static boolean isWorthTheJump(Measurement old, Measurement found) {
    return found.isBetterThan(old)
        && (!old.isAcceptable() || old.cost() - found.cost() > WORTHWHILE * Math.abs(old.cost()));
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) * 1e-9;
  }
}
