package org.loopwright.engine.synthesis.reduction;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.SpectralSplit;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.reduction.Reduction.Cut;
import org.loopwright.engine.synthesis.reduction.Reduction.Method;

/**
 * Reduces the full-order controller by every method, or by one, and returns the result with the
 * lowest measured value. If none stabilizes the loop, it returns the one that comes nearest.
 *
 * <p>The integrators of W1 are always kept. Every method keeps unstable poles too, and closed-loop
 * balancing is also tried on all states, as in Hol (2006), section 3.1.3.
 */
public final class ControllerReduction implements Solver {
  private final List<Method> methods;

  /** Tries every method. */
  public ControllerReduction() {
    methods = List.of(Method.values());
  }

  public ControllerReduction(Method method) {
    methods = List.of(method);
  }

  @Override
  public String name() {
    return methods.size() == 1 ? "reduction-" + methods.get(0).key() : "reduction";
  }

  @Override
  public String description() {
    return "The full-order controller, cut down by "
        + (methods.size() == 1 ? methods.get(0).key() + " reduction" : "the best of four methods");
  }

  @Override
  public Optional<String> objection(Task task) {
    return task.fixedOrderObjection().or(task::plainObjection);
  }

  @Override
  public boolean needsFullOrder() {
    return true;
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    List<Method> likely =
        methods.stream()
            .filter(method -> task.likelyVariant().startsWith(method.key() + " "))
            .toList();
    List<Scored> ranked = likely.isEmpty() ? List.of() : candidates(task, likely, budget);
    if (ranked.isEmpty() || !Double.isFinite(ranked.get(0).value)) {
      ranked = candidates(task, methods, budget);
    }
    if (ranked.isEmpty()) {
      throw new NoDesignException(
          "",
          "the full-order controller cannot be reduced to this order and keep its unstable poles");
    }
    return ranked.get(0).solution.endedBy(budget);
  }

  /** Reduced controllers to start an optimizer from, best first. */
  public List<StateSpace> startsFor(Task task, Budget budget) {
    return candidates(task, methods, budget).stream()
        .map(scored -> scored.solution.core())
        .toList();
  }

  private record Scored(Solution solution, double value, double abscissa) {}

  private static List<Scored> candidates(Task task, List<Method> methods, Budget budget) {
    StandardForm form = task.form();
    StateSpace full = task.fullOrderCore().orElseThrow();
    int order = task.coreOrder();
    if (order >= full.order()) {
      return List.of(
          new Scored(
              new Solution(
                  full, StopReason.CONVERGED, "", List.of("There was no state to remove.")),
              0,
              0));
    }
    List<Scored> scored = new ArrayList<>();
    for (StateSpace controller :
        Stream.of(form.inSeriesForm(full), form.inParallelForm(full)).distinct().toList()) {
      int unstable = SpectralSplit.of(controller).persistent().order();
      for (Method method : unstable <= order ? methods : List.<Method>of()) {
        score(
            task,
            () -> Reduction.inLoop(method, controller, form.plant()),
            List.of(),
            budget,
            scored);
      }
      if (methods.contains(Method.CLOSED_LOOP) && unstable > 0) {
        List<String> note =
            List.of(
                "The full-order controller's unstable poles were ranked with the rest, since"
                    + " keeping them gave no better design.");
        score(task, () -> Reduction.ofAllStates(controller, form.plant()), note, budget, scored);
      }
    }
    return scored.stream()
        .sorted(Comparator.comparingDouble(Scored::value).thenComparingDouble(Scored::abscissa))
        .toList();
  }

  private static void score(
      Task task,
      Supplier<Reduction> prepare,
      List<String> notes,
      Budget budget,
      List<Scored> scored) {
    if (budget.isSpent() && !scored.isEmpty()) {
      return;
    }
    try {
      Reduction reduction = prepare.get();
      for (Cut cut : Cut.values()) {
        StateSpace core = reduction.toOrder(task.coreOrder(), cut);
        double abscissa = Poles.abscissa(task.form().plant().close(core));
        double value = abscissa < 0 ? task.measure(core).value() : Double.POSITIVE_INFINITY;
        scored.add(
            new Scored(
                new Solution(
                        core,
                        StopReason.CONVERGED,
                        reduction.method().key() + " " + cut.key(),
                        notes)
                    .withInsight(
                        Insight.NONE.withHankelValues(
                            Stream.concat(
                                    Collections.nCopies(
                                        task.form().fixedStates(), Double.POSITIVE_INFINITY)
                                        .stream(),
                                    reduction.values().stream())
                                .toList())),
                value,
                abscissa));
      }
    } catch (NumericalException breakdown) {
      // This method does not suit this controller, and the others remain.
    }
  }
}
