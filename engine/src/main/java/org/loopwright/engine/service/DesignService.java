package org.loopwright.engine.service;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.loopwright.engine.linalg.Lapack;
import org.loopwright.engine.synthesis.Workers;

/** Runs design jobs on its own threads, never on the caller's. */
public final class DesignService implements AutoCloseable {
  private final ExecutorService executor =
      Executors.newCachedThreadPool(Workers.daemons("loopwright-job"));

  /** Begins to load the native libraries, so that the first job need not wait for them. */
  public DesignService() {
    executor.execute(() -> Lapack.load());
  }

  public Job submit(Request request, JobListener listener) {
    Job job = new Job(request.startBudget(), listener);
    job.start(request, executor);
    return job;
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
