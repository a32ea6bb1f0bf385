package org.loopwright.engine.synthesis.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.bmi.Effort;

/**
 * Finds the worst case of a controller on an uncertain plant, and proves bounds on it, the quickest
 * first.
 */
public final class RobustAnalysis {
  /** About how many programs the bounds on γ take. */
  private static final int PROGRAMS = 20;

  /** About how many a margin takes. */
  private static final int MARGIN_PROGRAMS = 8;

  private static final String PARAMETRIC = "Parameter-dependent Lyapunov function";
  private static final List<Integer> DEGREES = List.of(1, 2, 4);

  /** The operations of the largest program that is tried unasked, which are some seconds. */
  private static final double AFFORDABLE = 2e11;

  private static final double CLOSE = 1.01;
  private static final String REFUTED =
      "A bound was dropped, since a higher γ was measured than the proved realization has.";

  /**
   * What there is to prove.
   *
   * @param weighted nothing if γ has no bound
   */
  private record Loops(
      UncertainSystem stability, Optional<UncertainSystem> weighted, boolean margins) {
    double gamma(ToDoubleFunction<UncertainSystem> bound) {
      return weighted.map(bound::applyAsDouble).orElse(Double.POSITIVE_INFINITY);
    }
  }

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
    int padeOrder = DelayedFamily.padeOrder(this.problem, controller);
    if (padeOrder > 0) {
      notes.add(
          "The guarantees are for a Padé approximation of the delay, of order " + padeOrder + ".");
    }
    report = searched(margins, notes);
    progress.accept(report);
  }

  /**
   * The whole analysis. If the budget runs out, the report holds what was known by then.
   *
   * @param rates for any real parameter, how fast it can change, in its own unit per second. If
   *     there are any, a parameter that has none may change at any rate.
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
    return new RobustAnalysis(problem, controller, budget, progress, true).run(true, rates);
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
    return new RobustAnalysis(problem, controller, budget, report -> {}, false)
        .run(false, Map.of());
  }

  /** The two searches. An unstable member that either finds within the ranges counts for both. */
  private RobustReport searched(boolean margins, List<String> notes) {
    List<Goal> goals = List.of(Objective.HINF.goal());
    WorstCase first = WorstCase.search(problem, controller, goals, budget.share(0.5));
    Optional<WorstCase.Instability> nearest =
        margins
            ? WorstCase.nearestInstability(problem, controller, budget.share(0.3))
            : Optional.empty();
    Optional<WorstCase.Instability> within = nearest.filter(found -> found.scale() <= 1);
    if (!first.measurement().stable()) {
      return new RobustReport(
          first,
          within.or(() -> Optional.of(new WorstCase.Instability(1, first.sample()))),
          List.of(),
          notes);
    }
    WorstCase worst =
        within
            .map(found -> WorstCase.at(problem, controller, goals, found.sample()))
            .filter(found -> !found.measurement().stable())
            .orElse(first);
    return new RobustReport(worst, nearest, List.of(), notes);
  }

  private void update(RobustReport grown) {
    report = grown;
    progress.accept(grown);
  }

  private RobustReport run(boolean margins, Map<String, Double> rates) {
    if (!budget.isSpent()) {
      prove(margins, rates);
    }
    if (budget.isSpent()) {
      update(
          report.noting(
              "The analysis "
                  + budget.reasonOr(StopReason.TIME_LIMIT).description()
                  + ", so it may have missed worse cases and better bounds."));
    }
    return report;
  }

  private void prove(boolean margins, Map<String, Double> rates) {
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
      return;
    }
    if (weighted.isEmpty() && Double.isFinite(report.worst().measurement().value())) {
      update(
          report.noting(
              problem.isLoopShaping()
                  ? "γ has no bound, since the controller does not hold the present weights."
                  : "γ has no bound, since the loop does not cancel the undamped poles of W1 for"
                      + " every Δ."));
    }
    Loops loops = new Loops(stability.get(), weighted, margins);
    for (Multipliers multipliers : Multipliers.values()) {
      if (multipliers.suits(loops.stability) && !budget.isSpent()) {
        proveAtAnyRate(loops, multipliers);
      }
    }
    if (loops.stability.deltas().stream().anyMatch(Delta::isReal) && !budget.isSpent()) {
      proveOnParts(loops);
      weighted.ifPresent(this::tighten);
    }
    if (!rates.isEmpty() && !budget.isSpent()) {
      proveWithinRates(loops, rates);
    }
  }

  private void proveAtAnyRate(Loops loops, Multipliers multipliers) {
    add(
        multipliers.label(),
        Guarantee.Coverage.TIME_VARYING,
        loops.gamma(loop -> MultiplierAnalysis.gamma(loop, multipliers, budget)),
        margin(
            loops,
            0,
            scale -> MultiplierAnalysis.isStable(loops.stability, scale, multipliers, budget)));
  }

  private void proveOnParts(Loops loops) {
    add(
        "Scalings on parts of the ranges",
        Guarantee.Coverage.CONSTANT,
        loops.gamma(
            loop ->
                new Subdivision(loop, budget)
                    .gamma(report.gamma(Guarantee.Coverage.CONSTANT), worstFound())),
        margin(
            loops,
            report.margin(Guarantee.Coverage.CONSTANT),
            new Subdivision(loops.stability, budget)::isStable));
  }

  /** Closes the gap that the parts have left, for constant parameters. */
  private void tighten(UncertainSystem loop) {
    if (report.gamma(Guarantee.Coverage.CONSTANT) > CLOSE * worstFound() && !budget.isSpent()) {
      List<ParametricAnalysis> degrees =
          affordable(Variation.none(loop), loop, Guarantee.Coverage.CONSTANT);
      if (!degrees.isEmpty()) {
        add(
            PARAMETRIC,
            Guarantee.Coverage.CONSTANT,
            climb(degrees, loop, worstFound()),
            Double.NaN);
      }
    }
  }

  private void proveWithinRates(Loops loops, Map<String, Double> rates) {
    if (problem.sampleTime() > 0) {
      update(report.noting("The rate bounds were not used, since the plant is sampled."));
      return;
    }
    Variation variation = Variation.of(loops.stability, rates);
    List<ParametricAnalysis> degrees =
        affordable(
            variation, loops.weighted.orElse(loops.stability), Guarantee.Coverage.RATE_BOUNDED);
    if (degrees.isEmpty()) {
      return;
    }
    ParametricAnalysis quadratic = new ParametricAnalysis(variation, 2);
    ParametricAnalysis forMargin =
        MARGIN_PROGRAMS * quadratic.operations(loops.stability) <= AFFORDABLE
            ? quadratic
            : degrees.get(0);
    update(report.noting(describe(rates)));
    double margin =
        margin(
            loops,
            report.margin(Guarantee.Coverage.TIME_VARYING),
            scale -> forMargin.isStable(loops.stability, scale, budget));
    // Where degree 2 cannot prove stability, a search for γ would be long and all but hopeless.
    boolean hopeless = forMargin.degree() == 2 && CLOSE * margin < 1;
    double frozen = report.gamma(Guarantee.Coverage.CONSTANT);
    add(
        PARAMETRIC,
        Guarantee.Coverage.RATE_BOUNDED,
        hopeless
            ? Double.POSITIVE_INFINITY
            : loops.gamma(loop -> climb(degrees, loop, Math.min(frozen, CLOSE * worstFound()))),
        margin);
  }

  private String describe(Map<String, Double> rates) {
    return problem.family().deltas().stream()
        .filter(Delta::isReal)
        .map(
            delta ->
                delta.name()
                    + Optional.ofNullable(rates.get(delta.name()))
                        .map(rate -> " by at most " + Sample.digits(rate) + " per second")
                        .orElse(" at any rate"))
        .collect(Collectors.joining(", ", "The rate bounds let the parameters change: ", "."));
  }

  /**
   * The degrees of Lyapunov function that are quick enough, with a note on the first that is not.
   * Rates have no other bound, so their lowest degree may take as long as any method.
   */
  private List<ParametricAnalysis> affordable(
      Variation variation, UncertainSystem loop, Guarantee.Coverage coverage) {
    List<ParametricAnalysis> degrees = new ArrayList<>();
    for (int degree : DEGREES) {
      ParametricAnalysis analysis = new ParametricAnalysis(variation, degree);
      double operations = analysis.operations(loop);
      boolean needed = degrees.isEmpty() && coverage == Guarantee.Coverage.RATE_BOUNDED;
      if (needed
          ? Effort.objection(
                  loop.system().order(), analysis.unknowns(loop), PROGRAMS * operations, "")
              .isPresent()
          : operations > AFFORDABLE) {
        update(
            report.noting(
                String.format(
                    Locale.ROOT,
                    "For %s, a Lyapunov function of degree %d was too large to try: %d states make"
                        + " %.0f variables.",
                    coverage.label(),
                    degree,
                    loop.system().order(),
                    analysis.unknowns(loop))));
        break;
      }
      degrees.add(analysis);
    }
    return degrees;
  }

  /** The best bound of rising degrees, until it is close to a floor or no longer falls. */
  private double climb(List<ParametricAnalysis> degrees, UncertainSystem loop, double floor) {
    double best = Double.POSITIVE_INFINITY;
    for (ParametricAnalysis analysis : degrees) {
      double before = best;
      best = Math.min(best, analysis.gamma(loop, budget));
      if (best <= CLOSE * floor || CLOSE * best > before || budget.isSpent()) {
        break;
      }
    }
    return best;
  }

  private double worstFound() {
    return report.worst().measurement().value();
  }

  private double margin(Loops loops, double proved, DoublePredicate stable) {
    return loops.margins
        ? MultiplierAnalysis.margin(
            scale ->
                !DelayedFamily.hasUnstableMember(problem, controller, scale) && stable.test(scale),
            proved,
            report.instability().map(WorstCase.Instability::scale).orElse(WorstCase.MOST_MARGIN),
            budget)
        : Double.NaN;
  }

  /**
   * The proof is for a realization, and the measurement for the loop as it was stated. No bound is
   * given that the measurement contradicts, as it can with a delay.
   */
  private void add(String method, Guarantee.Coverage coverage, double gamma, double margin) {
    double tolerance = problem.loopPlant().continuousDelay() > 0 ? CLOSE : 1 + 1e-5;
    boolean refuted = tolerance * gamma < worstFound();
    if (refuted && !report.notes().contains(REFUTED)) {
      update(report.noting(REFUTED));
    }
    update(
        report.with(
            new Guarantee(
                method,
                coverage,
                refuted ? Double.POSITIVE_INFINITY : Math.max(gamma, worstFound()),
                margin)));
  }
}
