package org.loopwright.engine.service;

import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.loopwright.engine.linalg.Lapack;
import org.loopwright.engine.synthesis.Workers;

/** Runs design jobs on its own threads, never on the caller's. */
public final class DesignService implements AutoCloseable {
  private static final long IDLE_SECONDS = 2;

  private final ExecutorService executor =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          IDLE_SECONDS,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          Workers.daemons("loopwright-job"));

  private final Set<String> warm = ConcurrentHashMap.newKeySet();

  /** Begins to load the native libraries, so that the first job need not wait for them. */
  public DesignService() {
    // A lambda, since a method reference could load the library on this thread. The future keeps
    // a failure quiet until the first job reports it.
    executor.execute(new FutureTask<>(() -> Lapack.load(), null));
  }

  public Job submit(Request request, JobListener listener) {
    Job job = new Job(request.startBudget(), listener);
    job.start(request, executor);
    return job;
  }

  /**
   * Races some methods on a request of fixed order, from its start or else from a common one.
   *
   * @param listener gets the state about ten times a second, on the race's thread, and must return
   *     quickly
   */
  public Race race(Request request, List<String> methods, Consumer<Scoreboard> listener) {
    Race race = new Race(request, methods, executor, listener);
    executor.execute(() -> race.run(warm));
    return race;
  }

  /** Runs a request to its end. */
  public Outcome run(Request request) {
    return submit(request, JobListener.NONE).await();
  }

  /** Interrupts every job. */
  @Override
  public void close() {
    executor.shutdownNow();
  }
}
