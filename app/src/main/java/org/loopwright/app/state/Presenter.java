package org.loopwright.app.state;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import javafx.animation.AnimationTimer;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.robust.WorstCase;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Chart;

/**
 * Keeps the table and the visible charts up to date. They are computed on one background thread,
 * which always takes the newest state and skips those that it was too busy for.
 */
public final class Presenter {
  /** Work on a problem that has been replaced is interrupted once it has taken this long. */
  private static final long PATIENCE_NANOS = 300_000_000;

  private static final long BATCH_NANOS = 80_000_000;

  /** The state to show. */
  record Request(
      Project project,
      Optional<Design> selected,
      Page page,
      FrequencyUnit unit,
      int channel,
      List<List<Double>> curves,
      Replay.State replay,
      Surveyor.View map,
      Answerer.State<RobustStudy.Search, WorstCase> worst) {}

  private final ExecutorService background;
  private final Executor ui;
  private final Supplier<Request> state;
  private final Appraiser appraiser;
  private final ReadOnlyObjectWrapper<List<Row>> rows = new ReadOnlyObjectWrapper<>(List.of());
  private final Map<Slot, ReadOnlyObjectWrapper<Optional<Chart>>> charts =
      new EnumMap<>(Slot.class);
  private final ReadOnlyBooleanWrapper busy = new ReadOnlyBooleanWrapper();
  private final AnimationTimer nextFrame =
      new AnimationTimer() {
        @Override
        public void handle(long now) {
          stop();
          begin();
        }
      };
  private @Nullable Work work;

  private record Work(Request request, Future<?> future, long began) {}

  Presenter(ExecutorService background, Executor ui, Supplier<Request> state, Gestures gestures) {
    appraiser = new Appraiser(gestures);
    this.background = background;
    this.ui = ui;
    this.state = state;
  }

  public ReadOnlyObjectProperty<List<Row>> rowsProperty() {
    return rows.getReadOnlyProperty();
  }

  /** The newest chart of a slot, which is empty until its page has been shown. */
  public ReadOnlyObjectProperty<Optional<Chart>> chart(Slot slot) {
    return holder(slot).getReadOnlyProperty();
  }

  private ReadOnlyObjectWrapper<Optional<Chart>> holder(Slot slot) {
    return charts.computeIfAbsent(slot, key -> new ReadOnlyObjectWrapper<>(Optional.empty()));
  }

  /** Whether what is shown still lags behind the state. */
  public ReadOnlyBooleanProperty busyProperty() {
    return busy.getReadOnlyProperty();
  }

  /** Takes note that the state has changed. */
  void refresh() {
    if (!busy.get()) {
      busy.set(true);
      // Deferred, so that the changes of one event are shown together.
      ui.execute(this::begin);
    } else if (work != null
        && System.nanoTime() - work.began > PATIENCE_NANOS
        && !work.request.project.problem().equals(state.get().project.problem())) {
      work.future.cancel(true);
    }
  }

  private void begin() {
    if (background.isShutdown()) {
      return;
    }
    Request request = state.get();
    Future<?> future = background.submit(() -> compute(request));
    work = new Work(request, future, System.nanoTime());
    background.execute(() -> ui.execute(() -> end(request, future.isCancelled())));
  }

  /**
   * The next picture is begun with the frame that shows this one, so that none is computed in vain.
   */
  private void end(Request shown, boolean interrupted) {
    work = null;
    if (interrupted || !shown.equals(state.get())) {
      nextFrame.start();
    } else {
      busy.set(false);
    }
  }

  /** Charts that are quick appear together, and slow ones one by one. */
  private void compute(Request request) {
    List<Slot> slots = request.page.columns().stream().flatMap(List::stream).sorted().toList();
    List<Runnable> batch = new ArrayList<>();
    long published = System.nanoTime();
    try {
      Picture picture = appraiser.picture(request);
      batch.add(() -> rows.set(picture.rows()));
      for (Slot slot : slots) {
        if (System.nanoTime() - published > BATCH_NANOS) {
          publish(batch);
          published = System.nanoTime();
        }
        batch.add(showing(slot, () -> slot.draw(picture)));
      }
    } catch (CancellationException superseded) {
      throw superseded;
    } catch (RuntimeException | OutOfMemoryError failure) {
      // The table must not keep the figures of an earlier problem.
      List<Row> unmeasured =
          request.project.designs().stream()
              .map(entry -> Row.unmeasured(entry, Faults.explain(failure)))
              .toList();
      batch.add(() -> rows.set(unmeasured));
      slots.forEach(slot -> batch.add(showing(slot, () -> apology(failure))));
    }
    publish(batch);
  }

  private void publish(List<Runnable> batch) {
    List<Runnable> ready = List.copyOf(batch);
    batch.clear();
    ui.execute(() -> ready.forEach(Runnable::run));
  }

  private Runnable showing(Slot slot, Supplier<Chart> drawing) {
    Chart chart;
    try {
      chart = drawing.get();
    } catch (CancellationException superseded) {
      throw superseded;
    } catch (RuntimeException | OutOfMemoryError failure) {
      chart = apology(failure);
    }
    Chart shown = chart;
    return () -> holder(slot).set(Optional.of(shown));
  }

  private static Chart apology(Throwable failure) {
    return blank("No chart: " + failure.getMessage());
  }

  static Chart blank(String title) {
    Axis blank = new Axis("", Axis.Kind.LINEAR, 0, 1);
    return Chart.of(title, blank, blank, List.of());
  }
}
