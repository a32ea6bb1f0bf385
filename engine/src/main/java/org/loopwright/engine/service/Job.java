package org.loopwright.engine.service;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Workers;

/** A running request. Thread-safe. */
public final class Job {
  /** How long a cancelled solver has to hand in its best design before the job ends without it. */
  private static final long GRACE_MILLIS = 80;

  /** The least time between two reports of progress. */
  private static final long REPORT_MILLIS = 25;

  private final Budget budget;
  private final JobListener listener;
  private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
  private final List<Outcome.Result> results = new ArrayList<>();
  private final List<Future<?>> threads = new ArrayList<>();
  private @Nullable Stage current;
  private boolean ended;

  Job(Budget budget, JobListener listener) {
    this.budget = budget;
    this.listener = listener;
  }

  synchronized void start(Request request, ExecutorService executor) {
    threads.add(
        executor.submit(
            () -> {
              try {
                new Plan(request, budget, this).run();
                end(null);
              } catch (RuntimeException
                  | VirtualMachineError
                  | LinkageError
                  | AssertionError failure) {
                end(failure);
              }
            }));
    if (listener.followsIterates()) {
      threads.add(executor.submit(this::relay));
    }
  }

  /**
   * Has an executor run an action at the end, with either the outcome or the failure. That is an
   * {@code InputException} if the request does not apply to the problem.
   */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // The action's own failure is the executor's to report.
  public void whenEnded(
      Executor executor, BiConsumer<@Nullable Outcome, @Nullable Throwable> action) {
    outcome.whenComplete(
        (result, failure) -> executor.execute(() -> action.accept(result, failure)));
  }

  /** Waits for the outcome, or throws the failure. An interrupt cancels the job. */
  public Outcome await() {
    return await(outcome, this::cancel);
  }

  static <T> T await(CompletableFuture<T> outcome, Runnable cancel) {
    try {
      return outcome.get();
    } catch (InterruptedException interrupted) {
      cancel.run();
      Thread.currentThread().interrupt();
      return outcome.join();
    } catch (ExecutionException failure) {
      throw Workers.unchecked(failure);
    }
  }

  /**
   * Stops the job, which keeps its best iterate. A solver that is deep in a large factorization is
   * left behind after a short grace, and the last iterate that was measured stands in for its
   * result.
   */
  public void cancel() {
    budget.cancel();
    CompletableFuture.delayedExecutor(GRACE_MILLIS, TimeUnit.MILLISECONDS, Runnable::run)
        .execute(() -> end(null));
  }

  synchronized void begin(Stage stage) {
    if (budget.isCancelled()) {
      throw new CancellationException();
    }
    if (listener.followsIterates()) {
      stage.keepPaths();
    }
    current = stage;
    listener.onProgress(stage.progress());
  }

  synchronized void deliver(Outcome.Result result) {
    if (!ended) {
      if (current != null && listener.followsIterates()) {
        listener.onProgress(current.progress());
      }
      current = null;
      results.add(result);
      listener.onResult(result);
    }
  }

  /** Measures and reports the newest iterate, using at most a third of one processor. */
  private void relay() {
    try {
      while (!outcome.isDone()) {
        long before = System.nanoTime();
        Stage stage = currentStage();
        if (stage != null && stage.refresh()) {
          report(stage);
        }
        Thread.sleep(
            Math.max(REPORT_MILLIS, 2 * TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - before)));
      }
    } catch (InterruptedException jobEnded) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException failure) {
      budget.cancel();
      end(failure);
    }
  }

  private synchronized @Nullable Stage currentStage() {
    return current;
  }

  private synchronized void report(Stage stage) {
    if (stage == current) {
      listener.onProgress(stage.progress());
    }
  }

  private void end(@Nullable Throwable failure) {
    Outcome delivered;
    synchronized (this) {
      if (ended) {
        return;
      }
      Stage unfinished = current;
      if (unfinished != null) {
        unfinished
            .progress()
            .best()
            .ifPresent(
                design ->
                    deliver(
                        Outcome.Result.of(
                            unfinished.task.order(), design.with(StopReason.CANCELLED))));
      }
      current = null;
      ended = true;
      delivered = new Outcome(results, budget.isCancelled());
    }
    if (failure == null || failure instanceof CancellationException) {
      outcome.complete(delivered);
    } else {
      outcome.completeExceptionally(failure);
    }
    synchronized (this) {
      threads.forEach(thread -> thread.cancel(true));
    }
  }
}
