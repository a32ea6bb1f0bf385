package org.loopwright.benchmarks;

import java.awt.AWTException;
import java.awt.Rectangle;
import java.awt.Robot;
import java.awt.Toolkit;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/**
 * Whole processes of a launcher, seen from outside: one design, and the window until it is idle. It
 * needs Linux.
 */
final class StartupSuite {
  private static final int RUNS = 5;
  private static final int STILL_SECONDS = 5;
  private static final int IDLE_SECONDS = 10;

  private StartupSuite() {}

  static void run(String launcher) throws IOException, InterruptedException {
    design(launcher);
    double[] designs = new double[RUNS];
    for (int run = 0; run < RUNS; run++) {
      designs[run] = design(launcher);
    }
    Arrays.sort(designs);
    Data.print(
        "design two-mass.json --order 4: %.2f s (median of %d; %.2f to %.2f)",
        designs[RUNS / 2], RUNS, designs[0], designs[RUNS - 1]);
    Data.print(
        "| Example solved and shown, s | Processor time in %d idle s, ms | Resident, MiB |%n| --: |"
            + " --: | --: |",
        IDLE_SECONDS);
    for (int run = 0; run < RUNS; run++) {
      window(launcher);
    }
  }

  private static double design(String launcher) throws IOException, InterruptedException {
    long began = System.nanoTime();
    int status =
        new ProcessBuilder(
                launcher, "design", Data.path("problems/two-mass.json").toString(), "--order", "4")
            .redirectOutput(Redirect.DISCARD)
            .redirectError(Redirect.DISCARD)
            .start()
            .waitFor();
    if (status != 0) {
      throw new IOException(launcher + " ended with status " + status);
    }
    return (System.nanoTime() - began) * 1e-9;
  }

  private static void window(String launcher) throws IOException, InterruptedException {
    Path home = Files.createTempDirectory("loopwright");
    ProcessBuilder builder = new ProcessBuilder(launcher).inheritIO();
    builder.environment().put("LOOPWRIGHT_HOME", home.toString());
    Robot camera = camera();
    long began = System.nanoTime();
    ProcessHandle process = builder.start().toHandle();
    try {
      double shown = (lastChange(camera) - began) * 1e-9;
      Duration before = processorTime(process);
      Thread.sleep(1000L * IDLE_SECONDS);
      Duration idle = processorTime(process).minus(before);
      Data.print("| %.2f | %d | %d |", shown, idle.toMillis(), residentKibibytes(process) / 1024);
    } finally {
      family(process).forEach(ProcessHandle::destroyForcibly);
      process.onExit().join();
      try (Stream<Path> files = Files.walk(home)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static Robot camera() throws IOException {
    try {
      return new Robot();
    } catch (AWTException noScreen) {
      throw new IOException("the screen cannot be read", noScreen);
    }
  }

  /**
   * When the foot of the screen was first seen as it then stays. The table of designs and the
   * status bar are there, and they change until the last design has been found and measured.
   */
  private static long lastChange(Robot camera) throws InterruptedException {
    Rectangle foot = new Rectangle(Toolkit.getDefaultToolkit().getScreenSize());
    foot.setBounds(0, foot.height - 160, foot.width, 160);
    int[] last = {};
    long changed = System.nanoTime();
    while (System.nanoTime() - changed < STILL_SECONDS * 1e9) {
      int[] pixels =
          camera
              .createScreenCapture(foot)
              .getData()
              .getPixels(0, 0, foot.width, foot.height, (int[]) null);
      if (!Arrays.equals(pixels, last)) {
        last = pixels;
        changed = System.nanoTime();
      }
      Thread.sleep(100);
    }
    return changed;
  }

  private static List<ProcessHandle> family(ProcessHandle process) {
    return Stream.concat(Stream.of(process), process.descendants()).toList();
  }

  private static Duration processorTime(ProcessHandle process) {
    return family(process).stream()
        .map(member -> member.info().totalCpuDuration().orElseThrow())
        .reduce(Duration.ZERO, Duration::plus);
  }

  private static long residentKibibytes(ProcessHandle process) throws IOException {
    long sum = 0;
    for (ProcessHandle member : family(process)) {
      sum +=
          Files.readAllLines(Path.of("/proc/" + member.pid() + "/status")).stream()
              .filter(line -> line.startsWith("VmRSS:"))
              .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
              .sum();
    }
    return sum;
  }
}
