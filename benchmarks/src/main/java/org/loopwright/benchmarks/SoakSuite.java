package org.loopwright.benchmarks;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.service.DesignService;

/**
 * Threads and live heap of the window, before and after rounds of 1,000 rapid edits, undos and
 * stops.
 */
final class SoakSuite {
  private SoakSuite() {}

  static void run(DesignService service) {
    try (LiveWindow window = new LiveWindow(service, Examples.first())) {
      SplittableRandom random = new SplittableRandom(1);
      Data.print("| After | Threads | Live heap, MiB |%n| --- | --- | --- |");
      report(window, 0);
      for (int edit = 1; edit <= 5000; edit++) {
        LiveWindow.run(() -> act(window.workbench, random));
        LockSupport.parkNanos(random.nextInt(20) == 0 ? 60_000_000 : 2_000_000);
        if (edit % 1000 == 0) {
          report(window, edit);
        }
      }
    }
  }

  private static void act(Workbench workbench, SplittableRandom random) {
    WeightRecipe recipe = workbench.edits().recipe();
    switch (random.nextInt(8)) {
      case 0 -> workbench.undo();
      case 1 -> workbench.redo();
      case 2 -> workbench.runs().stop();
      case 3 -> workbench.runs().design();
      default ->
          workbench
              .edits()
              .setRecipe(
                  "",
                  () ->
                      new WeightRecipe(
                          recipe.scheme(),
                          List.of(WeightRecipe.Channel.around(random.nextDouble(4, 14)))));
    }
  }

  private static void report(LiveWindow window, int edits) {
    window.settle();
    LockSupport.parkNanos(3_000_000_000L);
    ManagementFactory.getMemoryMXBean().gc();
    Data.print(
        "| %d edits | %d | %.1f |",
        edits,
        ManagementFactory.getThreadMXBean().getThreadCount(),
        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1048576.0);
  }
}
