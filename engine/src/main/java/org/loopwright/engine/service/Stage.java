package org.loopwright.engine.service;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.DataCheck;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.Verifier;

/** One solver's run within a job. It collects the iterates, and turns solutions into designs. */
final class Stage implements Solver.Listener {
  final Design.Role role;
  final Task task;
  final Solver solver;
  private final Problem judge;
  private final double done;
  private final long started;
  private final SortedMap<Integer, List<Double>> curves = new TreeMap<>();
  private final Map<Integer, List<Step>> paths = new HashMap<>();
  private boolean keepsPaths;
  private @Nullable Iterate newest;
  private @Nullable Iterate lowest;
  private @Nullable Iterate measured;
  private @Nullable Design best;
  private boolean changed;

  /**
   * Begins a stage.
   *
   * @param judge the problem on which its designs are measured; the task may have models in place
   *     of its data
   * @param started the {@code nanoTime} from which its designs count their seconds
   */
  Stage(Design.Role role, Task task, Problem judge, Solver solver, double done, long started) {
    this.role = role;
    this.task = task;
    this.judge = judge;
    this.solver = solver;
    this.done = done;
    this.started = started;
  }

  /**
   * Runs the solver on the stage's task with its starts.
   *
   * @throws NoDesignException also if the controller must be stable and is not, although its loop
   *     is. The verifier sees only the loop, and would accept it.
   */
  Solution solve(Task started, Budget budget, Solver.Listener listener) {
    Solution solution = solver.solve(started, budget, listener);
    if (started.structure().traits().contains(Structure.Trait.STABLE)
        && Poles.abscissa(solution.core()) > 0
        && started.isStabilizedBy(solution.core())) {
      throw new NoDesignException(
          "structure",
          "the search "
              + (budget.isSpent() ? solution.stopReason().description() : "ended")
              + " before it found a stabilizing controller that is stable itself");
    }
    return solution;
  }

  /** Keeps every iterate from now on, which takes memory. */
  synchronized void keepPaths() {
    keepsPaths = true;
  }

  @Override
  public synchronized void accept(Iterate iterate) {
    if (keepsPaths) {
      StandardForm form = task.form();
      paths
          .computeIfAbsent(iterate.start(), start -> new ArrayList<>())
          .add(
              new Step(
                  Double.isFinite(iterate.violation()),
                  () -> form.deliver(iterate.core().get()),
                  iterate.parameters()));
    }
    newest = iterate;
    changed = true;
    if (iterate.violation() == 0 && iterate.cost() < Double.MAX_VALUE) {
      curves.computeIfAbsent(iterate.start(), start -> new ArrayList<>()).add(iterate.cost());
    }
    if (Double.isFinite(iterate.violation()) && (lowest == null || iterate.isBetterThan(lowest))) {
      lowest = iterate;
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
      Design design;
      try {
        design = design(pending);
      } catch (InputException | NumericalException undeliverable) {
        return true;
      }
      synchronized (this) {
        best =
            best == null
                    || solver.isRobust()
                    || design.measurement().isBetterThan(best.measurement())
                ? design
                : best;
      }
    }
    return true;
  }

  synchronized Progress progress() {
    String order = task.order().isPresent() ? "order " + task.order().getAsInt() : "";
    String tuning =
        newest != null && lowest == null
            ? "Stabilizing "
            : lowest != null && lowest.violation() > 0 ? "Meeting the limits at " : "Optimizing ";
    String text =
        role == Design.Role.ROBUST
            ? "Designing robustly"
            : role == Design.Role.FULL_ORDER
                ? "Designing at full order"
                : (role == Design.Role.REDUCED ? "Reducing to " : tuning) + order;
    return new Progress(
        text,
        done,
        newest == null ? 0 : newest.start(),
        newest == null ? 0 : newest.starts(),
        Optional.ofNullable(best),
        curves.values().stream().map(List::copyOf).toList(),
        List.copyOf(paths.getOrDefault(lowest == null ? 0 : lowest.start(), List.of())));
  }

  Design design(Iterate iterate) {
    return design(
        role,
        new Solution(iterate.core().get(), StopReason.RUNNING, "", List.of())
            .withInsight(Insight.NONE.withParameters(iterate.parameters().get())));
  }

  Design design(Design.Role as, Solution solution) {
    StateSpace controller = task.form().deliver(solution.core());
    return design(as, solution, controller, Verifier.measure(judge, controller, task.goals()));
  }

  private synchronized Design design(
      Design.Role as, Solution solution, StateSpace controller, Measurement measurement) {
    List<Double> history =
        curves.values().stream()
            .min(Comparator.comparingDouble(curve -> curve.get(curve.size() - 1)))
            .orElse(List.of());
    return new Design(
        as,
        solver.name(),
        solution.variant().isEmpty() ? task.structure().summary() : solution.variant(),
        controller,
        measurement,
        solution.stopReason(),
        solution.stopReason() == StopReason.RUNNING
            ? solution.notes()
            : Stream.concat(
                    DataCheck.warnings(judge.plants(), controller).stream(),
                    solution.notes().stream())
                .toList(),
        (System.nanoTime() - started) * 1e-9,
        solution.insight().withHistory(history));
  }
}
