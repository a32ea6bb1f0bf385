package org.loopwright.engine.service;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;

/**
 * One method's run in a race, on one thread. Iterates are measured on that thread with the clock
 * stopped, so that measuring neither counts as the method's time nor competes with it for a
 * processor.
 */
final class Lane implements Solver.Listener {
  /**
   * Iterates are measured evenly along a logarithmic time axis, and a few times a second at least.
   */
  private static final double SPACING = 1.12;

  private static final double LONGEST_GAP_SECONDS = 0.25;

  /** Measuring may take so long, and then this share of the method's own time. */
  private static final double FREE_SECONDS = 0.5;

  private static final double MEASURING_SHARE = 0.25;

  private final Stage stage;
  private final double limit;
  private final Budget budget;
  private final List<Standing.Point> curve = new ArrayList<>();
  private long began = System.nanoTime();
  private long pausedNanos;
  private OptionalLong pausedAt = OptionalLong.of(began);
  private double lastMeasured;
  private int iterations;
  private boolean timedOut;
  private Optional<Design> bounded = Optional.empty();
  private @Nullable Design best;
  private @Nullable Standing result;

  /** Prepares a run of at most so many of the method's own seconds. */
  Lane(Stage stage, double limit) {
    this.stage = stage;
    this.limit = limit;
    budget = new Budget((1 + MEASURING_SHARE) * limit + FREE_SECONDS, 1);
  }

  /** Runs the method to its end. Whatever goes wrong ends this lane alone. */
  void run(Optional<Task> plain) {
    synchronized (this) {
      began = System.nanoTime();
      pausedAt = OptionalLong.empty();
    }
    try {
      Task task = stage.task;
      if (stage.solver.needsFullOrder()) {
        Task full =
            plain.orElseThrow(
                () -> new NoDesignException("", "there is no full-order design to reduce"));
        task = task.withFullOrderCore(Methods.choose("", full).solve(full, budget, NONE).core());
      }
      Solution solution = stage.solve(task, budget, this);
      pause();
      offer(solution.bounded().map(tamer -> stage.design(Design.Role.BOUNDED, tamer)));
      end(Optional.of(stage.design(stage.role, solution)), "");
    } catch (NoDesignException refused) {
      end(Optional.empty(), "found no design: " + refused.reason());
    } catch (CancellationException stopped) {
      abandon();
    } catch (RuntimeException | OutOfMemoryError | LinkageError | AssertionError breakdown) {
      end(
          Optional.empty(),
          "broke down: "
              + Objects.requireNonNullElse(breakdown.getMessage(), breakdown.toString()));
    }
  }

  @Override
  public void accept(Iterate iterate) {
    stage.accept(iterate);
    if (isDue(iterate)) {
      pause();
      try {
        note(stage.design(iterate));
      } catch (InputException | NumericalException undeliverable) {
        // It leaves a gap in the curve, and the next iterate may do.
      } finally {
        resume();
      }
    }
  }

  private synchronized boolean isDue(Iterate iterate) {
    iterations++;
    double now = seconds();
    boolean due =
        Double.isFinite(iterate.violation())
            && now >= Math.min(SPACING * lastMeasured, lastMeasured + LONGEST_GAP_SECONDS)
            && pausedNanos * 1e-9 <= FREE_SECONDS + MEASURING_SHARE * now;
    lastMeasured = due ? now : lastMeasured;
    return due;
  }

  private synchronized void note(Design design) {
    if (best == null || design.measurement().isBetterThan(best.measurement())) {
      best = design;
      if (design.succeeded()) {
        curve.add(new Standing.Point(seconds(), design.value()));
      }
    }
  }

  private synchronized void offer(Optional<Design> tamer) {
    bounded = tamer;
  }

  private synchronized void pause() {
    pausedAt = OptionalLong.of(pausedAt.orElse(System.nanoTime()));
  }

  private synchronized void resume() {
    pausedNanos += System.nanoTime() - pausedAt.orElse(System.nanoTime());
    pausedAt = OptionalLong.empty();
  }

  private synchronized double seconds() {
    return (pausedAt.orElse(System.nanoTime()) - began - pausedNanos) * 1e-9;
  }

  /** Stops the method if its time is up. */
  synchronized void enforceLimit() {
    if (!budget.isCancelled() && seconds() >= limit) {
      timedOut = true;
      budget.cancel();
    }
  }

  void cancel() {
    budget.cancel();
  }

  /** Ends the lane without the method's own answer. */
  void abandon() {
    end(Optional.empty(), StopReason.CANCELLED.description());
  }

  /** A run that was cut short keeps the best of all that was measured. */
  private synchronized void end(Optional<Design> returned, String failure) {
    if (result != null) {
      return;
    }
    double seconds = seconds();
    StopReason cut =
        budget.isCancelled() && !timedOut ? StopReason.CANCELLED : StopReason.TIME_LIMIT;
    boolean cutShort =
        returned
            .map(
                own ->
                    own.stopReason() == StopReason.CANCELLED
                        || own.stopReason() == StopReason.TIME_LIMIT)
            .orElse(budget.isSpent());
    Optional<Design> design =
        !cutShort
            ? returned
            : Stream.concat(returned.stream(), Stream.ofNullable(best))
                .reduce(
                    (own, seen) -> seen.measurement().isBetterThan(own.measurement()) ? seen : own)
                .map(kept -> kept.with(cut));
    design
        .filter(Design::succeeded)
        .ifPresent(last -> curve.add(new Standing.Point(seconds, last.value())));
    result =
        standing(
            Standing.Phase.ENDED,
            design,
            design.isPresent()
                ? ""
                : cutShort ? cut.description() + " before it had a design" : failure,
            seconds);
  }

  synchronized Standing standing() {
    return result != null
        ? result
        : standing(Standing.Phase.RUNNING, Optional.ofNullable(best), "", seconds());
  }

  private Standing standing(
      Standing.Phase phase, Optional<Design> design, String failure, double seconds) {
    return new Standing(
        stage.solver.name(),
        stage.solver.isFullOrder(),
        phase,
        design.map(
            own ->
                new Design(
                    own.role(),
                    own.method(),
                    own.variant(),
                    own.controller(),
                    own.measurement(),
                    own.stopReason(),
                    own.notes(),
                    seconds,
                    own.insight())),
        bounded,
        seconds,
        iterations,
        curve,
        failure);
  }
}
