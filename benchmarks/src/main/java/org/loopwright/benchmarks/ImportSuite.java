package org.loopwright.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import javafx.geometry.Point2D;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.table.Table;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.service.DesignService;

/**
 * How the time to import and fit a noisy response grows with its points, and the frame times with
 * the largest loaded.
 */
final class ImportSuite {
  private static final int RUNS = 5;

  private ImportSuite() {}

  static void run(DesignService service) throws IOException {
    Project example = Examples.first();
    Path file = Files.createTempFile("response", ".csv");
    Model imported = example.problem().loopPlant();
    Data.print("| Points | Reading, ms | Reading and fitting, ms |%n| --- | --- | --- |");
    for (int points : new int[] {10_000, 100_000, 10_000, 100_000}) {
      Files.writeString(file, table(example.problem().loopPlant(), points));
      double[] reading = new double[RUNS];
      double[] whole = new double[RUNS];
      for (int run = 0; run < RUNS; run++) {
        long began = System.nanoTime();
        Table table = Table.parse(Files.readString(file), Optional.empty());
        table.response(table.detected(), OptionalInt.empty());
        reading[run] = (System.nanoTime() - began) * 1e-6;
        began = System.nanoTime();
        imported = ProjectFile.read(file).problem().loopPlant();
        whole[run] = (System.nanoTime() - began) * 1e-6;
      }
      Data.print(
          "| %d | %.0f | %.0f |",
          points, Data.median(Arrays.stream(reading)), Data.median(Arrays.stream(whole)));
    }
    Files.delete(file);
    Problem problem =
        new WeightedProblem(imported, example.recipe().orElseThrow().weightsFor(imported));
    try (LiveWindow window =
        new LiveWindow(service, example.withProblem(problem, example.recipe()))) {
      Data.print("| Drag | Frames | Median, ms | 95th percentile, ms |%n| --- | --- | --- | --- |");
      for (String pass : List.of("first", "second", "third", "fourth")) {
        DragSuite.report(
            "Bandwidth, designs following, " + pass,
            window.drag(Slot.S, "Bandwidth", new Point2D(10, 0), DragSuite.SECONDS));
      }
      DragSuite.turnToHand(window);
      DragSuite.report(
          "Gain, by hand",
          window.drag(Slot.LOOP_MAGNITUDE, "Gain", new Point2D(0, 6), DragSuite.SECONDS));
      LiveWindow.run(() -> window.workbench.edits().restOnData(true));
      window.settle();
      DragSuite.report(
          "Gain, by hand, on the data",
          window.drag(Slot.LOOP_MAGNITUDE, "Gain", new Point2D(0, 6), DragSuite.SECONDS));
    }
  }

  private static String table(Model plant, int points) {
    FrequencyResponse response = FrequencyResponse.of(plant);
    SplittableRandom random = new SplittableRandom(1);
    StringBuilder text = new StringBuilder("Frequency (rad/s),Magnitude (dB),Phase (deg)\n");
    for (int i = 0; i < points; i++) {
      double w = 0.5 + 300.0 * i / points;
      Complex value = response.at(w).get(0, 0);
      text.append(
          String.format(
              Locale.ROOT,
              "%.5f,%.4f,%.3f%n",
              w,
              20 * Math.log10(value.abs()) + 0.1 * random.nextGaussian(),
              Math.toDegrees(value.arg()) + 0.6 * random.nextGaussian()));
    }
    return text.toString();
  }
}
