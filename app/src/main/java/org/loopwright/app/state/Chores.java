package org.loopwright.app.state;

import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Short work that is done on the chart thread, so that the window stays alive. */
final class Chores {
  private final ExecutorService background;
  private final Executor ui;
  private int pending;

  Chores(ExecutorService background, Executor ui) {
    this.background = background;
    this.ui = ui;
  }

  boolean isBusy() {
    return pending > 0;
  }

  <T> void compute(Supplier<T> work, Consumer<T> success, Consumer<String> failure) {
    if (background.isShutdown()) {
      return;
    }
    pending++;
    background.execute(
        () -> {
          Runnable ending = attempt(work, success, failure);
          ui.execute(
              () -> {
                pending--;
                ending.run();
              });
        });
  }

  private static <T> Runnable attempt(
      Supplier<T> work, Consumer<T> success, Consumer<String> failure) {
    try {
      T result = work.get();
      return () -> success.accept(result);
    } catch (RuntimeException | OutOfMemoryError fault) {
      return () -> failure.accept(Faults.explain(fault));
    }
  }
}
