package org.loopwright.engine.synthesis;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.function.Function;

/** Threads that a solver borrows for the length of its run. */
public final class Workers implements AutoCloseable {
  private final ExecutorService pool;

  public Workers(int threads) {
    pool = Executors.newFixedThreadPool(threads, daemons("loopwright-worker"));
  }

  /** Makes named threads that do not keep the program alive. */
  public static ThreadFactory daemons(String name) {
    return work -> {
      Thread thread = new Thread(work, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  /**
   * Applies a function to all items in parallel, and returns the results in their order.
   *
   * @throws CancellationException if the calling thread is interrupted
   */
  public <T, R> List<R> map(List<T> items, Function<T, R> function) {
    List<Future<R>> futures =
        items.stream().map(item -> pool.submit(() -> function.apply(item))).toList();
    List<R> results = new ArrayList<>();
    try {
      for (Future<R> future : futures) {
        results.add(future.get());
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException failure) {
      throw unchecked(failure);
    }
    return results;
  }

  /** What went wrong on the other thread, to be thrown on this one. */
  public static RuntimeException unchecked(ExecutionException failure) {
    return failure.getCause() instanceof RuntimeException cause
        ? cause
        : new IllegalStateException(failure.getCause());
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
