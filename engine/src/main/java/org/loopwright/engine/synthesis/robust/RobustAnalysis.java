package org.loopwright.engine.synthesis.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.bmi.Effort;

/**
 * Finds the worst case of a controller on an uncertain plant, and proves bounds on it, the quickest
 * first.
 */
public final class RobustAnalysis {
  /** About how many programs the bounds on γ take. */
  private static final int PROGRAMS = 20;

  private final Problem problem;
  private final StateSpace controller;
  private final Budget budget;
  private final Consumer<RobustReport> progress;
  private RobustReport report;

  private RobustAnalysis(
      Problem problem,
      StateSpace controller,
      Budget budget,
      Consumer<RobustReport> progress,
      boolean margins) {
    require(problem, Map.of());
    if (!problem.isFittedBy(controller)) {
      throw new InputException("design", "it does not fit the present plant");
    }
    this.problem = problem.members().get(0).restingOnData(false);
    this.controller = controller;
    this.budget = budget;
    this.progress = progress;
    List<String> notes = new ArrayList<>();
    if (problem.members().size() > 1 || problem.restsOnData()) {
      notes.add("This concerns the model of the first plant alone.");
    }
    if (this.problem.loopPlant().continuousDelay() > 0) {
      notes.add("The guarantees are for a Padé approximation of the delay.");
    }
    report =
        new RobustReport(
            WorstCase.search(
                this.problem, controller, List.of(Objective.HINF.goal()), budget.share(0.5)),
            margins
                ? WorstCase.nearestInstability(this.problem, controller, budget.share(0.3))
                : Optional.empty(),
            List.of(),
            notes);
    progress.accept(report);
  }

  /**
   * The whole analysis. If the budget runs out, the report holds what was known by then.
   *
   * @param rates for any real parameter, how fast it can change, in its own unit per second
   * @param progress gets the report each time that it grows
   * @throws InputException if the plant is certain, or the controller does not fit it
   */
  public static RobustReport of(
      Problem problem,
      StateSpace controller,
      Map<String, Double> rates,
      Budget budget,
      Consumer<RobustReport> progress) {
    require(problem, rates);
    return new RobustAnalysis(problem, controller, budget, progress, true).prove(true);
  }

  /**
   * Throws an {@link InputException} if the plant is certain, or a rate is not that of one of its
   * parameters.
   */
  public static void require(Problem problem, Map<String, Double> rates) {
    if (!problem.isUncertain()) {
      throw new InputException(
          "plant",
          "it has no uncertainty: give a parameter a range, as in k = 1..2, or add a weight for"
              + " unmodelled dynamics");
    }
    rates.forEach(
        (name, rate) -> {
          if (!(rate >= 0 && Double.isFinite(rate))
              || problem.family().deltas().stream()
                  .noneMatch(delta -> delta.isReal() && delta.name().equals(name))) {
            throw new InputException(
                "rate of " + name,
                "it must be finite and not negative, and belong to a parameter with a range");
          }
        });
  }

  /** The worst case and the bounds on γ, without the stability margins. */
  public static RobustReport ofGain(Problem problem, StateSpace controller, Budget budget) {
    return new RobustAnalysis(problem, controller, budget, report -> {}, false).prove(false);
  }

  private void update(RobustReport grown) {
    report = grown;
    progress.accept(grown);
  }

  private RobustReport prove(boolean margins) {
    Optional<UncertainSystem> stability = UncertainLoop.forStability(problem, controller);
    Optional<UncertainSystem> weighted =
        UncertainLoop.weighted(problem, controller)
            .filter(loop -> Double.isFinite(report.worst().measurement().value()));
    int states = weighted.or(() -> stability).map(loop -> loop.system().order()).orElse(0);
    double variables = states * (states + 1) / 2.0 + 2 * Math.pow(problem.family().channels(), 2);
    Optional<String> tooLarge =
        Effort.objection(
            states,
            variables,
            PROGRAMS * Effort.ofProgram(variables),
            "the search for the worst case");
    if (stability.isEmpty() || tooLarge.isPresent()) {
      update(
          report.noting(
              tooLarge
                  .map(reason -> "No bound was sought: " + reason + ".")
                  .orElse("The loop is unstable in the middle of the ranges.")));
      return report;
    }
    if (weighted.isEmpty() && Double.isFinite(report.worst().measurement().value())) {
      update(
          report.noting("γ has no bound, since the controller does not hold the present weights."));
    }
    double bound =
        report.instability().map(WorstCase.Instability::scale).orElse(WorstCase.MOST_MARGIN);
    for (Multipliers multipliers : Multipliers.values()) {
      if (multipliers.suits(stability.get()) && !budget.isSpent()) {
        update(
            report.with(
                new Guarantee(
                    multipliers.label(),
                    Guarantee.Coverage.TIME_VARYING,
                    weighted
                        .map(loop -> MultiplierAnalysis.gamma(loop, multipliers, budget))
                        .orElse(Double.POSITIVE_INFINITY),
                    margins
                        ? MultiplierAnalysis.margin(
                            scale ->
                                MultiplierAnalysis.isStable(
                                    stability.get(), scale, multipliers, budget),
                            0,
                            bound,
                            budget)
                        : Double.NaN)));
      }
    }
    if (stability.get().deltas().stream().anyMatch(Delta::isReal) && !budget.isSpent()) {
      update(
          report.with(
              new Guarantee(
                  "Scalings on parts of the ranges",
                  Guarantee.Coverage.CONSTANT,
                  weighted
                      .map(
                          loop ->
                              new Subdivision(loop, budget)
                                  .gamma(
                                      report.gamma(Guarantee.Coverage.CONSTANT),
                                      report.worst().measurement().value()))
                      .orElse(Double.POSITIVE_INFINITY),
                  margins
                      ? MultiplierAnalysis.margin(
                          new Subdivision(stability.get(), budget)::isStable,
                          report.margin(Guarantee.Coverage.CONSTANT),
                          bound,
                          budget)
                      : Double.NaN)));
    }
    return report;
  }
}
