package org.loopwright.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.io.MatrixText;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;

/**
 * The H∞ norm and full-order synthesis beside Octave's control package, on the same plants in the
 * same run. Both get one thread and the same tolerances, and each time is a median after a warm-up.
 */
final class OctaveSuite {
  private static final String SCRIPT =
      """
      pkg load control; P = ss(A, B, C, D);
      function t = timed(f, n) f(); t = zeros(1, n); for i = 1:n tic; f(); t(i) = toc; end; t = median(t); end
      synthesis = @() hinfsyn(P, 1, 1, 'tolgam', 1e-3);
      printf('%.9g %.9g %.9g %.9g', norm(P, inf, 1e-8), timed(@() norm(P, inf, 1e-8), REPEATS), norm(lft(P, synthesis()), inf, 1e-8), timed(synthesis, REPEATS));
      """;

  private OctaveSuite() {}

  static void run(DesignService service) throws IOException, InterruptedException {
    Data.print(
        "%6s %-9s %11s %11s %10s %10s %6s",
        "states", "task", "our value", "Octave's", "our s", "Octave's s", "ratio");
    for (int states : new int[] {10, 50, 200}) {
      GeneralizedPlant plant = Chain.withStates(states);
      int repeats = states > 100 ? 3 : 11;
      double[] octave = octave(plant.system(), repeats);
      DoubleSupplier norm = () -> HinfNorm.of(plant.system()).value();
      DoubleSupplier synthesis =
          () ->
              service
                  .run(Request.fullOrder(new GeneralizedProblem(plant)).withThreads(1))
                  .designs()
                  .get(0)
                  .value();
      compare(states, "norm", norm, repeats, octave[0], octave[1]);
      compare(states, "synthesis", synthesis, repeats, octave[2], octave[3]);
    }
  }

  private static void compare(
      int states,
      String task,
      DoubleSupplier ours,
      int repeats,
      double theirValue,
      double theirSeconds) {
    Budget warmUp = new Budget(4, 1);
    while (!warmUp.isSpent()) {
      timed(ours);
    }
    List<Timed> runs = Stream.generate(() -> timed(ours)).limit(repeats).toList();
    double value = runs.get(0).value;
    double seconds = Data.median(runs.stream().mapToDouble(Timed::seconds));
    Data.print(
        "%6d %-9s %11.6g %11.6g %10.5f %10.5f %6.2f",
        states, task, value, theirValue, seconds, theirSeconds, seconds / theirSeconds);
  }

  private record Timed(double value, double seconds) {}

  private static Timed timed(DoubleSupplier work) {
    long before = System.nanoTime();
    double value = work.getAsDouble();
    return new Timed(value, (System.nanoTime() - before) * 1e-9);
  }

  private static double[] octave(StateSpace system, int repeats)
      throws IOException, InterruptedException {
    Path script = Files.createTempFile("loopwright", ".m");
    try {
      Files.writeString(
          script,
          ModelText.matrices(system, Numbers.EXACT)
              + "\n"
              + SCRIPT.replace("REPEATS", String.valueOf(repeats)));
      ProcessBuilder builder =
          new ProcessBuilder("octave", "--no-gui", "--quiet", "--norc", script.toString())
              .redirectError(ProcessBuilder.Redirect.INHERIT);
      builder.environment().put("OPENBLAS_NUM_THREADS", "1");
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      process.waitFor();
      return MatrixText.parse(output).toArray()[0];
    } finally {
      Files.delete(script);
    }
  }
}
