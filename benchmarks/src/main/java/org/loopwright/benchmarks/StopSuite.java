package org.loopwright.benchmarks;

import java.util.Arrays;
import java.util.List;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Job;
import org.loopwright.engine.service.JobListener;
import org.loopwright.engine.service.Request;

/**
 * The time from cancelling a job to its end, on small and large plants, at moments spread over a
 * run.
 */
final class StopSuite {
  private StopSuite() {}

  static void run(DesignService service) throws InterruptedException {
    JobListener window =
        new JobListener() {
          @Override
          public boolean followsIterates() {
            return true;
          }
        };
    for (String name : List.of("two-mass", "stage-3x3", "AC10", "CM5")) {
      Request request = Request.comparison(Data.problem(name), 3, 30);
      double[] millis = new double[12];
      for (int i = 0; i < millis.length; i++) {
        Job job = service.submit(request, window);
        Thread.sleep(50 + 170L * i);
        long before = System.nanoTime();
        job.cancel();
        job.await();
        millis[i] = (System.nanoTime() - before) * 1e-6;
      }
      Data.print(
          "%-10s median %4.0f ms, longest %4.0f ms",
          name, Data.median(Arrays.stream(millis)), Arrays.stream(millis).max().orElseThrow());
    }
  }
}
