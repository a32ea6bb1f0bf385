package org.loopwright.engine.synthesis.scalings;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.RobustFigures;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.bmi.Effort;
import org.loopwright.engine.synthesis.robust.RobustReport;

/**
 * The robust methods that search over constant scalings. Each gives a controller of the plant's
 * order for uncertainty that may vary at any rate, and a certified lower bound on the γ that such
 * scalings can prove for any controller.
 */
public final class ScaledSynthesis implements Solver {
  /** How the equation between the scalings and their duals is solved. */
  public enum Method {
    FRANK_WOLFE(
        "frank-wolfe", "Robust design for time-varying uncertainty, by Frank–Wolfe steps", 150),
    SIMPLICIAL(
        "simplicial", "Frank–Wolfe, then a global search over simplices with a lower bound", 400),
    CONICAL("conical", "Frank–Wolfe, then a global search over cones with a lower bound", 400),
    LAGRANGIAN(
        "robust-lagrangian",
        "Robust design for time-varying uncertainty, by an augmented Lagrangian",
        150);

    private final String key;
    private final String description;

    /** About how many programs a run takes. */
    private final int programs;

    Method(String key, String description, int programs) {
      this.key = key;
      this.description = description;
      this.programs = programs;
    }
  }

  /** A global search is refused for more scalings than this. */
  private static final int MOST_DIMENSIONS = 4;

  private final Method method;

  public ScaledSynthesis(Method method) {
    this.method = method;
  }

  @Override
  public String name() {
    return method.key;
  }

  @Override
  public String description() {
    return method.description;
  }

  @Override
  public boolean isFullOrder() {
    return true;
  }

  @Override
  public boolean isRobust() {
    return true;
  }

  private boolean isGlobal() {
    return method == Method.SIMPLICIAL || method == Method.CONICAL;
  }

  @Override
  public Optional<String> objection(Task task) {
    return task.uncertaintyObjection()
        .or(
            () ->
                task.fullOrderObjection()
                    .map(reason -> reason + "; worst-case takes an order, a structure and limits"))
        .or(
            () ->
                task.norm().orElseThrow() == Objective.HINF
                    ? sizeObjection(task)
                    : Optional.of("it minimizes the H∞ norm only"));
  }

  private Optional<String> sizeObjection(Task task) {
    Channels channels = new Channels(task.problem().family().deltas());
    int dimensions = channels.scalars().size();
    if (isGlobal() && dimensions > MOST_DIMENSIONS) {
      return Optional.of(
          "it would branch on "
              + dimensions
              + " scalings, and more than "
              + MOST_DIMENSIONS
              + " take too many cells; frank-wolfe fits this plant");
    }
    int states = task.form().withUncertainty().plant().order();
    double variables =
        states * (states + 1.0)
            + 2
                * channels.deltas().stream()
                    .mapToDouble(delta -> delta.isReal() ? Math.pow(delta.size(), 2) : 1)
                    .sum();
    return Effort.objection(
        states, variables, method.programs * Effort.ofProgram(variables), "worst-case");
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    Solvability.require(task.form());
    StandardForm form = task.form().withUncertainty();
    Search search =
        Search.begin(
                form.blendedPlant(),
                new Channels(task.problem().family().deltas()),
                budget,
                design ->
                    listener.accept(
                        new Iterate(
                            0, 1, 0, design.gamma(), () -> form.fromBlended(design.controller()))))
            .orElseThrow(() -> failure("not even a gain-scheduled controller was found", budget));
    List<String> notes = new ArrayList<>();
    boolean converged = false;
    try {
      search.floor.proveScheduled(search.scheduled, budget.share(0.3));
      converged = run(search);
      search.build();
    } catch (NumericalException breakdown) {
      notes.add("It ended early: " + breakdown.getMessage() + ".");
    }
    ScaledDesign design =
        search.design().orElseThrow(() -> failure("no controller was found", budget));
    double bound = search.floor.bound();
    notes.add(
        finding(bound, search.scheduled.gamma())
            + (form.padeOrder() > 0
                ? " The delay counts as a Padé approximation of order " + form.padeOrder() + "."
                : ""));
    return new Solution(
            form.fromBlended(design.controller()),
            budget.reasonOr(converged ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT),
            "",
            notes)
        .withInsight(Insight.NONE.withRobust(RobustFigures.above(bound > 0 ? bound : Double.NaN)));
  }

  private boolean run(Search search) {
    boolean converged =
        method == Method.LAGRANGIAN ? ScalingPair.minimize(search) : FrankWolfe.run(search);
    if (!isGlobal() || search.budget.isSpent()) {
      return converged;
    }
    search.build();
    return method == Method.SIMPLICIAL
        ? BranchAndBound.simplicial(search)
        : BranchAndBound.conical(search);
  }

  private static String finding(double bound, double scheduled) {
    if (bound == 0) {
      return "A lower bound is not certified.";
    }
    double ratio = bound / scheduled;
    return "Constant scalings cannot prove a γ below "
        + RobustReport.below(bound, 5)
        + " for any controller"
        + (ratio < 0.99
            ? "; the gain-scheduled value is not certified."
            : ratio < 1.001 ? ": that is the gain-scheduled value." : ".");
  }

  private static NoDesignException failure(String finding, Budget budget) {
    return new NoDesignException(
        "",
        budget.isSpent()
            ? "the method "
                + budget.reasonOr(StopReason.CONVERGED).description()
                + " before the first design"
            : finding
                + " for an uncertainty that may vary at any rate: narrow the ranges, or use"
                + " worst-case, which takes the parameters as constant");
  }
}
