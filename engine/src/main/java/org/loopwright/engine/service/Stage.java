package org.loopwright.engine.service;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;

/** One solver's run within a job. It collects the iterates, and turns solutions into designs. */
final class Stage implements Solver.Listener {
  final Design.Role role;
  final Task task;
  final Solver solver;
  private final double done;
  private final long started = System.nanoTime();
  private final SortedMap<Integer, List<Double>> curves = new TreeMap<>();
  private @Nullable Iterate newest;
  private @Nullable Iterate lowest;
  private @Nullable Iterate measured;
  private @Nullable Design best;
  private boolean changed;

  Stage(Design.Role role, Task task, Solver solver, double done) {
    this.role = role;
    this.task = task;
    this.solver = solver;
    this.done = done;
  }

  @Override
  public synchronized void accept(Iterate iterate) {
    newest = iterate;
    changed = true;
    if (Double.isFinite(iterate.value())) {
      curves.computeIfAbsent(iterate.start(), start -> new ArrayList<>()).add(iterate.value());
      lowest = lowest == null || iterate.value() < lowest.value() ? iterate : lowest;
    }
  }

  /**
   * Measures the lowest iterate, outside the lock so that no solver waits. False if all is known.
   */
  boolean refresh() {
    Iterate pending;
    synchronized (this) {
      if (!changed) {
        return false;
      }
      changed = false;
      pending = Objects.equals(lowest, measured) ? null : lowest;
      measured = lowest;
    }
    if (pending != null) {
      Design design = design(new Solution(pending.core(), StopReason.RUNNING, "", List.of()));
      synchronized (this) {
        best = best == null || design.value() <= best.value() ? design : best;
      }
    }
    return true;
  }

  synchronized Progress progress() {
    String order = task.order().isPresent() ? "order " + task.order().getAsInt() : "";
    String text =
        switch (role) {
          case FULL_ORDER -> "Designing at full order";
          case REDUCED -> "Reducing to " + order;
          case OPTIMIZED ->
              (newest != null && lowest == null ? "Stabilizing " : "Optimizing ") + order;
        };
    return new Progress(
        text,
        done,
        newest == null ? 0 : newest.start(),
        newest == null ? 0 : newest.starts(),
        Optional.ofNullable(best),
        curves.values().stream().map(List::copyOf).toList());
  }

  Design design(Solution solution) {
    return design(solution, task.measure(solution.core()));
  }

  synchronized Design design(Solution solution, Measurement measurement) {
    List<Double> history =
        curves.values().stream()
            .min(Comparator.comparingDouble(curve -> curve.get(curve.size() - 1)))
            .orElse(List.of());
    List<Double> hankelValues = new ArrayList<>(solution.hankelValues());
    hankelValues.addAll(
        0,
        Collections.nCopies(
            hankelValues.isEmpty() ? 0 : task.form().fixedStates(), Double.POSITIVE_INFINITY));
    return new Design(
        role,
        solver.name(),
        solution.variant(),
        task.objective(),
        task.form().deliver(solution.core()),
        measurement,
        solution.stopReason(),
        solution.notes(),
        (System.nanoTime() - started) * 1e-9,
        history,
        hankelValues);
  }
}
