package org.loopwright.engine.synthesis.scalings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.RobustFigures;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.fullorder.RiccatiSynthesis;
import org.loopwright.engine.synthesis.robust.MultiplierAnalysis;
import org.loopwright.engine.synthesis.robust.Multipliers;
import org.loopwright.engine.synthesis.robust.UncertainLoop;

class ScaledSynthesisTest {
  private static final String WEIGHTS =
      """
      "weights": {"scheme": "mixed-sensitivity", "W1": {"expression": "(0.5s+1)/(s+0.01)"}, "W2": 0.1}\
      """;

  private static final String UNMODELLED =
      ", \"uncertainty\": {\"weight\": {\"expression\": \"(s+1)/(0.5s+10)\"}}";

  private static Problem weighted(String plant, String more) {
    return ProjectFile.parse(
            "{\"plant\": {\"expression\": \"" + plant + "\"" + more + "}, " + WEIGHTS + "}")
        .problem();
  }

  /** A plant with two disturbances, two errors, and no block that is zero. */
  private static GeneralizedProblem random(long seed, int n, Delta... deltas) {
    Random random = new Random(seed);
    int q = Arrays.stream(deltas).mapToInt(Delta::size).sum();
    Matrix packed =
        Matrix.build(
            n + q + 3,
            n + q + 3,
            (i, j) ->
                random.nextGaussian()
                        * (i >= n && i < n + q ? 0.3 : 1)
                        * (i >= n && j >= n ? 0.5 : 1)
                    - (i == j && i < n ? 1 : 0));
    return GeneralizedProblem.of(
        new UncertainSystem(StateSpace.unpacked(packed, n), List.of(deltas)), 1, 1);
  }

  private static Delta parameter(String name, int size) {
    return Delta.real(name, size, -1, 1);
  }

  private static RobustFigures figures(Problem problem, String method) {
    return Fixtures.design(Request.fullOrder(problem).withMethod(method))
        .insight()
        .robust()
        .orElseThrow();
  }

  /**
   * Whether Riccati equations find a controller for a γ, with any scaling on a grid from 0.01 to
   * 100.
   */
  private static boolean isFeasible(GeneralizedProblem problem, double gamma) {
    GeneralizedPlant plant = problem.plant().with(problem.family().system());
    int q = problem.family().channels();
    Matrix rest = Matrix.identity(2).times(1 / Math.sqrt(gamma));
    return IntStream.rangeClosed(-40, 40)
        .mapToObj(k -> Matrix.identity(q).times(Math.pow(10, k / 40.0)))
        .map(
            d ->
                plant.filtered(
                    StateSpace.gain(Matrix.blockDiagonal(d.inverse(), rest)),
                    StateSpace.gain(Matrix.blockDiagonal(d, rest))))
        .map(scaled -> Task.of(new GeneralizedProblem(scaled), Objective.HINF))
        .anyMatch(
            task ->
                task.measure(
                            new RiccatiSynthesis()
                                .solve(task, Budget.unlimited(), Solver.Listener.NONE)
                                .core())
                        .value()
                    < 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"frank-wolfe", "simplicial", "conical", "robust-lagrangian"})
  void anUncertainGainHasItsKnownOptimum(String method) {
    // (1 + K²)/(1 + k K)² is worst at k = 1, and there least at K = 1.
    RobustFigures figures =
        figures(
            ProjectFile.parse(
                    """
                    {"plant": {"expression": "k where k = 1..2"}, "weights": {"scheme": "mixed-sensitivity", "W1": 1, "W2": 1}}\
                    """)
                .problem(),
            method);
    assertThat(figures.lowerBound() * Math.sqrt(2)).isBetween(0.999, 1.0);
    assertThat(figures.guaranteedTimeVarying() * Math.sqrt(2)).isBetween(1.0, 1.005);
  }

  @Test
  void theGlobalSearchesBracketWhatRiccatiEquationsFindOnAGrid() {
    for (GeneralizedProblem problem :
        List.of(random(5, 4, parameter("a", 1)), random(3, 2, Delta.dynamic("a", 2)))) {
      RobustFigures simplicial = figures(problem, "simplicial");
      RobustFigures conical = figures(problem, "conical");
      double lower = Math.max(simplicial.lowerBound(), conical.lowerBound());
      assertThat(lower).isGreaterThan(1.05 * begin(problem).scheduled.gamma());
      assertThat(isFeasible(problem, lower)).isFalse();
      assertThat(isFeasible(problem, 1.03 * lower)).isTrue();
      assertClosed(simplicial);
      assertClosed(conical);
    }
  }

  private static Search begin(GeneralizedProblem problem) {
    return Search.begin(
            problem.plant().with(problem.family().system()),
            new Channels(problem.family().deltas()),
            Budget.unlimited(),
            design -> {})
        .orElseThrow();
  }

  private static void assertClosed(RobustFigures figures) {
    assertThat(figures.guaranteedTimeVarying() / figures.lowerBound()).isBetween(1.0, 1.01);
  }

  @Test
  void withoutFrankWolfeBothSearchesFindAndProveTheSameOptimumOfTwoScalings() {
    GeneralizedProblem problem = random(1, 3, parameter("a", 1), parameter("b", 1));
    List<Search> searches = new ArrayList<>();
    for (Predicate<Search> method :
        List.<Predicate<Search>>of(BranchAndBound::simplicial, BranchAndBound::conical)) {
      Search search = begin(problem);
      assertThat(method.test(search)).isTrue();
      assertThat(search.upper() / search.floor.bound()).isBetween(1.0, 1.01);
      assertThat(search.floor.bound()).isGreaterThan(1.5 * search.scheduled.gamma());
      searches.add(search);
    }
    assertThat(searches.get(0).upper()).isCloseTo(searches.get(1).upper(), withinPercentage(1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"simplicial", "conical"})
  void theGapClosesOnWeightedProblemsWhoseVariablesHaveNoBound(String method) {
    assertClosed(figures(weighted("2/(s(s+1))", UNMODELLED), method));
    assertClosed(figures(weighted("k(2-s)/((s+1)(s+2)) where k = 1..2", ""), method));
  }

  @Test
  void onRandomPlantsEveryClaimIsCertifiedAndLiesAboveTheLowerBound() {
    for (GeneralizedProblem problem :
        List.of(
            random(7, 3, parameter("a", 2)),
            random(17, 4, parameter("a", 2)),
            random(14, 4, parameter("a", 2), Delta.dynamic("b", 1)),
            random(0, 2, parameter("a", 1)))) {
      Task task = Task.of(problem, Objective.HINF);
      for (String method : List.of("frank-wolfe", "robust-lagrangian")) {
        List<Double> claims = new ArrayList<>();
        Solution solution =
            Methods.named(method)
                .solve(task, Budget.unlimited(), iterate -> claims.add(iterate.cost()));
        double certified =
            MultiplierAnalysis.gamma(
                UncertainLoop.weighted(problem, task.form().deliver(solution.core())).orElseThrow(),
                Multipliers.SCALINGS,
                Budget.unlimited());
        assertThat(claims).isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(certified)
            .isBetween(
                solution.insight().robust().orElseThrow().lowerBound(),
                1.001 * claims.get(claims.size() - 1));
        assertThat(solution.notes())
            .anyMatch(note -> note.contains("that is the gain-scheduled value"));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"frank-wolfe", "simplicial", "conical", "robust-lagrangian"})
  void stoppingKeepsTheDesignAndTheBoundSoFar(String method) {
    Task task = Task.of(weighted("2/(s-1)", UNMODELLED), Objective.HINF);
    Budget budget = Budget.unlimited();
    Solution solution = Methods.named(method).solve(task, budget, iterate -> budget.cancel());
    assertThat(solution.stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(task.measure(solution.core()).stable()).isTrue();
    assertThat(solution.insight().robust().orElseThrow().lowerBound()).isPositive();
    assertThatThrownBy(() -> Methods.named(method).solve(task, budget, Solver.Listener.NONE))
        .isInstanceOf(NoDesignException.class)
        .hasMessageContaining("was stopped");
  }

  @Test
  void whatCannotBeDoneIsExplained() {
    Solver conical = Methods.named("conical");
    Task hopeless = Task.of(weighted("k/(s-1) where k = -1..2", ""), Objective.HINF);
    assertThatThrownBy(() -> conical.solve(hopeless, Budget.unlimited(), Solver.Listener.NONE))
        .hasMessageContaining("narrow the ranges");
    assertThat(conical.objection(hopeless.atOrder(2)).orElseThrow())
        .contains("full order", "worst-case");
    assertThat(conical.objection(Task.of(hopeless.problem(), Objective.H2)).orElseThrow())
        .contains("H∞");
    assertThat(conical.objection(Task.of(weighted("1/(s+1)", ""), Objective.HINF)).orElseThrow())
        .contains("no uncertainty");
    assertThat(
            conical
                .objection(Task.of(random(0, 80, parameter("a", 1)), Objective.HINF))
                .orElseThrow())
        .contains("80 states make 6482 variables");
    Delta[] five =
        Stream.of("a", "b", "c", "d", "e").map(name -> parameter(name, 1)).toArray(Delta[]::new);
    assertThat(conical.objection(Task.of(random(0, 2, five), Objective.HINF)).orElseThrow())
        .contains("5 scalings");
  }
}
