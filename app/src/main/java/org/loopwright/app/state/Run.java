package org.loopwright.app.state;

import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Job;
import org.loopwright.engine.service.JobListener;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Progress;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/** One job. Its reports cross to the JavaFX thread, where only the newest progress is shown. */
final class Run implements JobListener {
  /**
   * What a kind of job does with its reports. Called on the JavaFX thread, until the job is
   * abandoned.
   */
  interface Errand {
    /** A result or, while it is running, the best iterate so far. */
    void deliver(Design design);

    /** Whether the job works unseen, and reports nothing but its results. */
    default boolean isQuiet() {
      return false;
    }

    /** Whether the user has not asked for the job, so that its failures deserve no banner. */
    default boolean isUnasked() {
      return false;
    }

    /** The part of the window that shows why the request does not apply. */
    default String faultPart() {
      return Faults.CONTROLLER;
    }

    /** The job has run to its end, and was not stopped. */
    default void succeed(Outcome outcome) {}
  }

  final Errand errand;
  private final Executor ui;
  private final Consumer<Progress> progress;
  private final Consumer<Outcome.Result> results;
  private final long began = System.nanoTime();
  private volatile AtomicReference<@Nullable Progress> newest = new AtomicReference<>();
  private @Nullable Job job;
  private boolean abandoned;

  Run(Errand errand, Executor ui, Consumer<Progress> progress, Consumer<Outcome.Result> results) {
    this.errand = errand;
    this.ui = ui;
    this.progress = progress;
    this.results = results;
  }

  void start(
      DesignService service,
      Request request,
      BiConsumer<@Nullable Outcome, @Nullable Throwable> end) {
    job = service.submit(request, this);
    job.whenEnded(this::unlessAbandoned, end);
  }

  double seconds() {
    return (System.nanoTime() - began) * 1e-9;
  }

  void stop() {
    if (job != null) {
      job.cancel();
    }
  }

  void abandon() {
    abandoned = true;
    stop();
  }

  private void unlessAbandoned(Runnable action) {
    ui.execute(
        () -> {
          if (!abandoned) {
            action.run();
          }
        });
  }

  @Override
  public boolean followsIterates() {
    return !errand.isQuiet();
  }

  @Override
  public void onProgress(Progress report) {
    AtomicReference<@Nullable Progress> box = newest;
    if (!errand.isQuiet() && box.getAndSet(report) == null) {
      unlessAbandoned(() -> Optional.ofNullable(box.getAndSet(null)).ifPresent(progress));
    }
  }

  @Override
  public void onResult(Outcome.Result result) {
    // The next stage gets a box of its own, so that its progress cannot overtake this result.
    newest = new AtomicReference<>();
    unlessAbandoned(() -> results.accept(result));
  }
}
