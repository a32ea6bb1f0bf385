package org.loopwright.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.geometry.Point2D;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Row;
import org.loopwright.app.state.Slot;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.service.DesignService;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/**
 * The frame times of drags on the two-mass example, and how soon the optimized design follows an
 * edit.
 */
final class DragSuite {
  static final double SECONDS = 8;
  private static final int STEPS = 20;

  private DragSuite() {}

  /** The optimized design's γ in the frame that was laid out at a time. */
  private record Sighting(long nanos, double gamma) {}

  static void run(DesignService service) {
    try (LiveWindow window = new LiveWindow(service, Examples.first())) {
      Data.print(
          "Window %s",
          LiveWindow.get(
              () ->
                  window.stage.getScene().getWidth()
                      + " × "
                      + window.stage.getScene().getHeight()));
      Data.print("| Drag | Frames | Median, ms | 95th percentile, ms |%n| --- | --- | --- | --- |");
      for (String pass : List.of("first", "second", "third", "fourth")) {
        report(
            "Bandwidth, designs following, " + pass,
            window.drag(Slot.S, "Bandwidth", new Point2D(10, 0), SECONDS));
      }
      follow(window, service);
      turnToHand(window);
      report("Gain, by hand", window.drag(Slot.LOOP_MAGNITUDE, "Gain", new Point2D(0, 6), SECONDS));
      report(
          "Pole pair, by hand",
          window.drag(Slot.ROOT_LOCUS, "Pole pair pole 1", new Point2D(12, 8), SECONDS));
    }
  }

  /** Selects a hand-tuned copy of the optimized design, and keeps three designs showing. */
  static void turnToHand(LiveWindow window) {
    LiveWindow.run(
        () -> {
          window.workbench.hand().copySelected();
          window.workbench.remove(entry -> entry.design().role() == Design.Role.REDUCED);
        });
    window.settle();
  }

  static void report(String name, double[] frames) {
    double[] sorted = Arrays.stream(frames).sorted().toArray();
    Data.print(
        "| %s | %d | %.1f | %.1f |",
        name, sorted.length, sorted[sorted.length / 2], sorted[(int) (0.95 * sorted.length)]);
  }

  private static Row optimized(Workbench workbench) {
    return workbench.presenter().rowsProperty().get().stream()
        .filter(row -> row.design().role() == Design.Role.OPTIMIZED)
        .findFirst()
        .orElseThrow();
  }

  /** A frame is on the screen by the time that the next one is laid out. */
  private static void follow(LiveWindow window, DesignService service) {
    Workbench workbench = window.workbench;
    List<Sighting> sightings = new ArrayList<>();
    Runnable watcher =
        () -> {
          Row row = optimized(workbench);
          sightings.add(
              new Sighting(
                  System.nanoTime(),
                  row.entry().outdated()
                      ? Double.POSITIVE_INFINITY
                      : row.measurement().orElseThrow().value()));
          Platform.requestNextPulse();
        };
    DoubleStream.Builder delays = DoubleStream.builder();
    double worst = 0;
    for (int step = 0; step < STEPS; step++) {
      double factor = step % 10 < 5 ? 1.1 : 0.9;
      long began = System.nanoTime();
      Row before = LiveWindow.get(() -> optimized(workbench));
      LiveWindow.run(
          () -> {
            sightings.clear();
            window.stage.getScene().addPostLayoutPulseListener(watcher);
            WeightRecipe recipe = workbench.edits().recipe();
            WeightRecipe.Channel channel = recipe.channels().get(0);
            workbench
                .edits()
                .setRecipe(
                    "",
                    () ->
                        new WeightRecipe(
                            recipe.scheme(),
                            List.of(channel.withBandwidth(factor * channel.bandwidth()))));
          });
      window.settle();
      LiveWindow.run(() -> window.stage.getScene().removePostLayoutPulseListener(watcher));
      double fresh =
          service
              .run(Request.fixedOrder(LiveWindow.get(workbench.document()::project).problem(), 4))
              .designs()
              .get(0)
              .value();
      double old = before.measurement().orElseThrow().value();
      int first =
          IntStream.range(0, sightings.size() - 1)
              .filter(i -> sightings.get(i).gamma != old && sightings.get(i).gamma <= 1.01 * fresh)
              .findFirst()
              .orElseThrow();
      delays.add((sightings.get(first + 1).nanos - began) * 1e-6);
      worst = Math.max(worst, sightings.get(sightings.size() - 1).gamma / fresh - 1);
    }
    double[] sorted = delays.build().sorted().toArray();
    Data.print(
        "After a step of 10 %%, order 4 shows within 1 %% of a fresh solve in %.0f ms (median) and"
            + " %.0f ms (worst of %d); it ends at most %.4f %% above it.",
        sorted[STEPS / 2], sorted[STEPS - 1], STEPS, 100 * worst);
  }
}
