package org.loopwright.benchmarks;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javafx.application.Platform;
import javafx.event.Event;
import javafx.event.EventType;
import javafx.geometry.Point2D;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.PickResult;
import javafx.stage.Stage;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.app.state.Workbench;
import org.loopwright.app.window.Prompts;
import org.loopwright.app.window.WorkbenchApplication;
import org.loopwright.app.window.WorkbenchWindow;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.service.DesignService;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.ChartView;
import org.loopwright.plots.canvas.Handle;

/** The real window on its page of six charts, rendered in software, with a mouse that is played. */
final class LiveWindow implements Prompts, AutoCloseable {
  private static final long MOUSE_NANOS = 8_000_000;

  final Workbench workbench;
  final Stage stage;

  LiveWindow(DesignService service, Project project) {
    System.setProperty("prism.order", "sw");
    System.setProperty("java.awt.headless", "true");
    WorkbenchApplication.repaintSeparately();
    Platform.startup(() -> {});
    workbench = get(() -> new Workbench(service, Platform::runLater, project));
    stage = get(Stage::new);
    run(
        () -> {
          WorkbenchWindow.show(stage, workbench, this);
          workbench.pageProperty().set(Page.OVERVIEW);
          workbench.follower().enabledProperty().set(true);
          workbench.load(project, Optional.empty());
        });
    settle();
  }

  static <T> T get(Supplier<T> query) {
    return CompletableFuture.supplyAsync(query, Platform::runLater).join();
  }

  static void run(Runnable action) {
    CompletableFuture.runAsync(action, Platform::runLater).join();
  }

  void settle() {
    do {
      LockSupport.parkNanos(100_000_000);
    } while (!get(workbench::isIdle));
  }

  private ChartView view(Slot slot) {
    return (ChartView) stage.getScene().lookup("#chart-" + slot);
  }

  /**
   * Swings a handle to and fro with a mouse that reports 125 times a second.
   *
   * @return the milliseconds between frames; one counts only if all six charts have moved on in it
   */
  double[] drag(Slot slot, String id, Point2D swing, double seconds) {
    ChartView view = get(() -> view(slot));
    Point2D from =
        get(
            () -> {
              Handle handle =
                  view.chartProperty().get().handles().stream()
                      .filter(any -> any.id().equals(id))
                      .findFirst()
                      .orElseThrow();
              return view.pixelOf(handle.x(), handle.y());
            });
    List<Long> frames = new ArrayList<>();
    List<ChartView> views =
        get(() -> Page.OVERVIEW.columns().stream().flatMap(List::stream).map(this::view).toList());
    Map<ChartView, Chart> shown = new HashMap<>();
    Runnable counter =
        () -> {
          if (views.stream().noneMatch(any -> any.chartProperty().get().equals(shown.get(any)))) {
            views.forEach(any -> shown.put(any, any.chartProperty().get()));
            frames.add(System.nanoTime());
          }
        };
    run(
        () -> {
          stage.getScene().addPostLayoutPulseListener(counter);
          fire(view, MouseEvent.MOUSE_PRESSED, from);
        });
    long began = System.nanoTime();
    for (double time = 0; time < seconds; time = (System.nanoTime() - began) * 1e-9) {
      // A triangle wave, which never rests at its ends.
      Point2D at = from.add(swing.multiply(2 / Math.PI * Math.asin(Math.sin(Math.PI * time))));
      run(() -> fire(view, MouseEvent.MOUSE_DRAGGED, at));
      LockSupport.parkNanos(MOUSE_NANOS);
    }
    run(
        () -> {
          stage.getScene().removePostLayoutPulseListener(counter);
          fire(view, MouseEvent.MOUSE_DRAGGED, from);
          fire(view, MouseEvent.MOUSE_RELEASED, from);
        });
    settle();
    return IntStream.range(1, frames.size())
        .mapToDouble(i -> (frames.get(i) - frames.get(i - 1)) * 1e-6)
        .toArray();
  }

  private static void fire(ChartView view, EventType<MouseEvent> type, Point2D local) {
    Point2D at = view.localToScene(local);
    Event.fireEvent(
        view,
        new MouseEvent(
            type,
            at.getX(),
            at.getY(),
            0,
            0,
            MouseButton.PRIMARY,
            1,
            false,
            false,
            false,
            false,
            true,
            false,
            false,
            false,
            false,
            false,
            new PickResult(view, at.getX(), at.getY())));
  }

  @Override
  public List<Path> filesToOpen(Optional<Path> current) {
    return List.of();
  }

  @Override
  public Optional<Path> fileToSave(Optional<Path> current) {
    return Optional.empty();
  }

  @Override
  public Unsaved aboutUnsavedChanges() {
    return Unsaved.DISCARD;
  }

  @Override
  public void close() {
    run(workbench::close);
    Platform.exit();
  }
}
