package org.loopwright.engine.synthesis.fullorder;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.reduction.ClosedLoopBalancing;

/**
 * One full-order synthesis, with the safeguards that make it dependable: every candidate is
 * measured on the original problem, the margin above the optimum widens until the two agree, a
 * singular problem is regularized less and less while that pays, and a delay's Padé order rises
 * until the exact delay confirms the design.
 */
final class FullOrderRun {
  /** The optimum itself has poles at infinity, so the design stays a little above it. */
  private static final double[] BACK_OFFS = {1e-3, 5e-3, 2e-2, 1e-1, 5e-1};

  private static final int[] PADE_ORDERS = {2, 4, 6, 8, 10, 14, 20, 30};
  private static final int TRUSTED_PADE_ORDER = 10;
  private static final double AGREEMENT = 2e-3;
  private static final double WORTHWHILE = 1e-3;
  private static final int RUNGS = 10;

  /** Solves a regular plant, given a guess of the optimum or NaN. */
  @FunctionalInterface
  interface Method {
    Optional<RegularDesign> solve(GeneralizedPlant regular, double guess);

    /** Whether the plant need not be regular after all. */
    default boolean takesSingularPlants() {
      return false;
    }
  }

  private final Task task;
  private final Method method;
  private final Budget budget;
  private final Solver.Listener listener;
  private @Nullable Solution best;
  private double bestValue = Double.POSITIVE_INFINITY;
  private double firstValue = Double.NaN;
  private int candidates;

  FullOrderRun(Task task, Method method, Budget budget, Solver.Listener listener) {
    this.task = task;
    this.method = method;
    this.budget = budget;
    this.listener = listener;
  }

  Solution solve() {
    StandardForm form = task.form();
    Solvability.require(form);
    double optimum = Double.NaN;
    if (form.padeOrder() == 0) {
      optimum = solve(form, List.of());
    } else {

      for (int order : PADE_ORDERS) {
        String note =
            "The delay is designed for as a Padé approximation of order "
                + order
                + ", and the result is measured with the delay itself.";
        optimum = solve(StandardForm.of(form.problem(), order), List.of(note));
        // A loop gain that never rolls off outruns every approximation.
        boolean hopeless = best != null && order > TRUSTED_PADE_ORDER && bestValue > 2 * optimum;
        if (bestValue <= optimum * (1 + 3 * AGREEMENT) || hopeless || budget.isSpent()) {
          break;
        }
      }
    }
    if (best == null) {
      throw budget.isSpent()
          ? new NoDesignException(
              "",
              "the method "
                  + budget.reasonOr(StopReason.CONVERGED).description()
                  + " before the first design")
          : Solvability.explainFailure(form);
    }
    List<String> notes = new ArrayList<>(best.notes());
    if (bestValue > 1.02 * optimum && !budget.isSpent() && !isAsGoodAsZero()) {
      notes.add(
          "The method promises "
              + Math.round(100 * (1 - optimum / bestValue))
              + " % less, but no controller that it gave for that held up when measured."
              + (form.padeOrder() > 0
                  ? " With a delay the loop gain must roll off: let the weight on the control rise"
                      + " at high frequency."
                  : ""));
    }
    return new Solution(best.core(), budget.reasonOr(StopReason.CONVERGED), "", notes);
  }

  /** Returns the optimum according to the method, or NaN. */
  private double solve(StandardForm form, List<String> notes) {
    GeneralizedPlant plant = form.blendedPlant();
    if (method.takesSingularPlants()) {
      double optimum = tryPlant(form, plant, task.guess(), notes);
      if (best != null || budget.isSpent()) {
        return optimum;
      }
    }
    Regularization needed = Regularization.neededBy(plant);
    String cause = "The problem is singular: " + needed.causes();
    if (needed.isNeeded()) {
      double optimum = descend(form, needed.family(plant), notes, cause);
      if (best != null) {
        return optimum;
      }
    } else {
      double optimum = tryPlant(form, plant, task.guess(), notes);
      // With a short Padé approximation a mismatch is more likely its fault than the problem's.
      if (bestValue <= optimum * 1.01
          || (form.padeOrder() > 0 && form.padeOrder() < TRUSTED_PADE_ORDER)) {
        return optimum;
      }
      cause = "The problem is nearly singular";
    }
    return descend(form, Regularization.ALL.family(plant), notes, cause);
  }

  /**
   * Shrinks the regularization tenfold at a time, until the optimum settles or rounding takes over.
   */
  private double descend(
      StandardForm form,
      DoubleFunction<GeneralizedPlant> family,
      List<String> notes,
      String cause) {
    double optimum = Double.NaN;

    int idle = 0;
    for (int rung = form.padeOrder() > 0 ? 0 : 1;
        rung <= RUNGS && idle < 2 && !budget.isSpent();
        rung++) {
      String note =
          cause
              + ". It was regularized with terms of relative size "
              + (rung == 0 ? "1" : "1e-" + rung)
              + ", and the result is measured on the original plant.";
      double before = bestValue;
      double next =
          tryPlant(
              form,
              family.apply(Math.pow(10, -rung)),
              optimum,
              Stream.concat(notes.stream(), Stream.of(note)).toList());

      if (isAsGoodAsZero()) {
        return next;
      }
      idle =
          best != null
                  && bestValue == before
                  && !(next > bestValue && next < optimum * (1 - AGREEMENT))
              ? idle + 1
              : 0;
      optimum = next < optimum || Double.isNaN(optimum) ? next : optimum;
    }
    return optimum;
  }

  /** Some singular problems have the optimum zero, which no controller attains. */
  private boolean isAsGoodAsZero() {
    return bestValue < 1e-6 * firstValue;
  }

  private double tryPlant(
      StandardForm form, GeneralizedPlant regular, double guess, List<String> notes) {
    try {
      Optional<RegularDesign> design = method.solve(regular, guess);
      double least = Double.POSITIVE_INFINITY;
      for (double backOff : design.isPresent() ? BACK_OFFS : new double[0]) {
        double target = design.orElseThrow().optimum() * (1 + backOff);
        if (least <= target * (1 + AGREEMENT)
            || (backOff > BACK_OFFS[0] && (bestValue <= target || budget.isSpent()))) {
          break;
        }
        least =
            Math.min(
                least,
                design
                    .orElseThrow()
                    .controller(backOff)
                    .map(controller -> offer(form, controller, notes))
                    .orElse(least));
      }
      return design.map(RegularDesign::optimum).orElse(Double.NaN);
    } catch (NumericalException breakdown) {
      return Double.NaN;
    }
  }

  /** Measures a candidate and keeps it if it is the best so far. */
  private double offer(StandardForm form, StateSpace controller, List<String> notes) {
    StateSpace core = form.fromBlended(controller).balanced();
    double value = task.measureNominal(core).value();
    boolean kept = isWorthwhile(value) && isRepeatable(core, value);
    if (isWorthwhile(value) && !kept) {
      // Schur coordinates part the fast poles from the slow ones, which lessens the rounding.
      Matrix basis = Schur.of(core.a()).z();
      core = core.transformed(basis.transposed(), basis).balanced();
      value = task.measureNominal(core).value();
      kept = isWorthwhile(value) && isRepeatable(core, value);
    }
    if (kept) {
      StateSpace trimmed = withoutCopiesOfHeldStates(form, core);
      double trimmedValue =
          trimmed.order() < core.order()
              ? task.measureNominal(trimmed).value()
              : Double.POSITIVE_INFINITY;
      boolean harmless = trimmedValue <= value * (1 + 1e-5);
      bestValue = harmless ? trimmedValue : value;
      firstValue = candidates == 0 ? bestValue : firstValue;
      best = new Solution(harmless ? trimmed : core, StopReason.CONVERGED, "", notes);
      candidates++;
      listener.accept(new Iterate(0, 1, 0, bestValue, best::core));
    }
    return value;
  }

  /** Less regularization means higher gains, which must buy something. */
  private boolean isWorthwhile(double value) {
    return value < bestValue * (1 - WORTHWHILE);
  }

  /** A further controller is refused if a change in its last digits shows in its value. */
  private boolean isRepeatable(StateSpace core, double value) {
    if (best == null) {
      return true;
    }
    Matrix scales =
        Matrix.diagonal(
            IntStream.range(0, core.order()).mapToDouble(i -> 1.1 + 0.3 * Math.sin(i)).toArray());
    return Math.abs(task.measureNominal(core.transformed(scales.inverse(), scales)).value() - value)
        <= 1e-5 * value + 1e-10 * firstValue;
  }

  /** The controller estimates W1's integrators although it holds them, which adds idle states. */
  private static StateSpace withoutCopiesOfHeldStates(StandardForm form, StateSpace core) {
    if (form.heldStates() == 0) {
      return core;
    }
    StateSpace parallel = form.inParallelForm(core);
    return ClosedLoopBalancing.of(form.plant(), parallel)
        .truncate(core.order() - form.heldStates());
  }
}
