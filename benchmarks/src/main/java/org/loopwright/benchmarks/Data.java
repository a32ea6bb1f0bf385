package org.loopwright.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;

/** The reference data, in the folder that the system property {@code data} names. */
final class Data {
  private Data() {}

  /** A line of reference.csv. A time is NaN where HIFOO never stabilized the plant. */
  record Row(
      String plant,
      int order,
      Objective objective,
      double bestKnown,
      double hifooMedian,
      double hifooSeconds) {}

  static Path path(String name) {
    return Path.of(System.getProperty("data"), name);
  }

  static Problem problem(String name) {
    Path library = path("compleib/" + name + ".json");
    return ProjectFile.read(Files.exists(library) ? library : path("problems/" + name + ".json"))
        .problem();
  }

  static List<Row> reference() throws IOException {
    return Files.readAllLines(path("reference.csv")).stream()
        .skip(1)
        .map(line -> line.replace("inf,", "Infinity,").replace("hInfinity", "hinf").split(",", -1))
        .map(
            cells ->
                new Row(
                    cells[0],
                    Integer.parseInt(cells[2]),
                    Objective.valueOf(cells[3].toUpperCase(Locale.ROOT)),
                    Double.parseDouble(cells[4]),
                    Double.parseDouble(cells[6]),
                    cells[7].isEmpty() ? Double.NaN : Double.parseDouble(cells[7])))
        .toList();
  }

  static void print(String format, Object... values) {
    System.out.println(new Formatter(Locale.ROOT).format(format, values));
  }

  static double median(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return sorted[sorted.length / 2];
  }

  static double geometricMean(List<Double> values) {
    return Math.exp(
        values.stream()
            .filter(Double::isFinite)
            .mapToDouble(Math::log)
            .average()
            .orElse(Double.NaN));
  }
}
