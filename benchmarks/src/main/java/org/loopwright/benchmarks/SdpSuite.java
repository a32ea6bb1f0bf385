package org.loopwright.benchmarks;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.loopwright.engine.io.SdpaFile;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.sdp.Sdp;
import org.loopwright.engine.sdp.SdpSolution;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.bmi.FullOrderLmi;

/**
 * The semidefinite solver beside CSDP, on the same programs in the same run, each on one thread and
 * to the same tolerance.
 */
final class SdpSuite {
  private static final int RUNS = 5;

  private SdpSuite() {}

  static void run() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("loopwright");
    Path parameters = folder.resolve("param.csdp");
    Files.writeString(
        parameters,
        String.format(Locale.ROOT, "axtol=%1$e%natytol=%1$e%nobjtol=%1$e%n", Sdp.TOLERANCE));
    Data.print(
        "| Program | Unknowns | Value | CSDP's | Seconds | CSDP's | Ratio |%n| --- | --: | --: |"
            + " --: | --: | --: | --: |");
    for (String name : List.of("control3", "control4", "control5")) {
      Path file = Data.path("sdplib/" + name + ".dat-s").toAbsolutePath();
      compare(name, () -> SdpaFile.read(file), file, folder);
    }
    GeneralizedPlant plant = dense(30);
    Path written = folder.resolve("synthesis.dat-s");
    write(FullOrderLmi.statement(plant).program(), written);
    compare(
        "H∞ synthesis, 30 states", () -> FullOrderLmi.statement(plant).program(), written, folder);
    for (Path path : List.of(written, parameters, folder)) {
      Files.delete(path);
    }
  }

  private static GeneralizedPlant dense(int states) {
    SplittableRandom random = new SplittableRandom(1);
    Matrix.Entries normal = (i, j) -> random.nextGaussian();
    return new GeneralizedPlant(
        new StateSpace(
            Matrix.build(states, states, normal).times(1 / Math.sqrt(states)).shifted(-0.7),
            Matrix.build(states, 8, normal),
            Matrix.build(8, states, normal),
            Matrix.build(8, 8, normal)),
        3,
        3);
  }

  /** Both times include reading or building the program. */
  private static void compare(String name, Supplier<Sdp> program, Path file, Path folder)
      throws IOException, InterruptedException {
    double[] ours = new double[RUNS];
    double[] theirs = new double[RUNS];
    SdpSolution solution = program.get().solve(() -> false, Sdp.TOLERANCE);
    for (Budget warmUp = new Budget(2, 1); !warmUp.isSpent(); ) {
      program.get().solve(() -> false, Sdp.TOLERANCE);
    }
    String printed = "";
    for (int run = 0; run < RUNS; run++) {
      long began = System.nanoTime();
      solution = program.get().solve(() -> false, Sdp.TOLERANCE);
      ours[run] = (System.nanoTime() - began) * 1e-9;
      ProcessBuilder csdp = new ProcessBuilder("csdp", file.toString()).directory(folder.toFile());
      csdp.environment().putAll(Map.of("OMP_NUM_THREADS", "1", "OPENBLAS_NUM_THREADS", "1"));
      began = System.nanoTime();
      Process process = csdp.start();
      printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      process.waitFor();
      theirs[run] = (System.nanoTime() - began) * 1e-9;
    }
    Matcher value = Pattern.compile("Dual objective value: *(\\S+)").matcher(printed);
    double own = Data.median(Arrays.stream(ours));
    double other = Data.median(Arrays.stream(theirs));
    Data.print(
        "| %s | %d | %.7g | %.7g | %.3f | %.3f | %.2f |",
        name,
        solution.x().length,
        solution.value(),
        value.find() ? Double.parseDouble(value.group(1)) : Double.NaN,
        own,
        other,
        own / other);
  }

  private static void write(Sdp program, Path file) throws IOException {
    int unknowns = program.unknowns();
    List<Integer> sizes = program.blockSizes();
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write(
          unknowns
              + "\n"
              + sizes.size()
              + "\n"
              + sizes.stream().map(String::valueOf).collect(Collectors.joining(" "))
              + "\n");
      out.write(
          Arrays.stream(program.linearCost())
                  .mapToObj(String::valueOf)
                  .collect(Collectors.joining(" "))
              + "\n");
      for (int matrix = 0; matrix <= unknowns; matrix++) {
        double[] unit = new double[unknowns];
        unit[Math.max(0, matrix - 1)] = Math.min(1, matrix);
        for (int block = 0; block < sizes.size(); block++) {
          Matrix constant = program.blockAt(block, new double[unknowns]);
          Matrix entries =
              matrix == 0 ? constant.negated() : program.blockAt(block, unit).minus(constant);
          for (int i = 0; i < entries.rows(); i++) {
            for (int j = i; j < entries.rows(); j++) {
              out.write(
                  entries.get(i, j) == 0
                      ? ""
                      : matrix
                          + " "
                          + (block + 1)
                          + " "
                          + (i + 1)
                          + " "
                          + (j + 1)
                          + " "
                          + entries.get(i, j)
                          + "\n");
            }
          }
        }
      }
    }
  }
}
