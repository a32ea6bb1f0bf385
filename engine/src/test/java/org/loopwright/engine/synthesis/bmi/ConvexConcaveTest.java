package org.loopwright.engine.synthesis.bmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.matrix;
import static org.loopwright.engine.synthesis.StaticGainCases.MIXED;
import static org.loopwright.engine.synthesis.StaticGainCases.SPARSE;
import static org.loopwright.engine.synthesis.StaticGainCases.generalized;
import static org.loopwright.engine.synthesis.StaticGainCases.output;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Goal.Kind;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.nonsmooth.NonsmoothSynthesis;

/** The convex-concave method against its paper and closed forms. */
class ConvexConcaveTest {
  private static final Problem DOUBLE_INTEGRATOR =
      generalized("0 1; 0 0", "1 0; 0 1", "0; 1", "1 0; 0 1; 0 0", "1 0; 0 1", "0; 0; 1");

  private static final Goal PSEUDOSPECTRAL = Goal.objective(Kind.PSEUDOSPECTRAL_DECAY);

  private static Task task(Problem problem, Goal... goals) {
    return Task.of(problem, List.of(goals), Structure.FREE).atOrder(0);
  }

  private static Solution solve(Task task) {
    assertThat(new ConvexConcave().objection(task)).isEmpty();
    return new ConvexConcave().solve(task, Budget.unlimited(), Solver.Listener.NONE);
  }

  private static Measurement measure(Task task) {
    return task.measure(solve(task).core());
  }

  @Test
  void thePublishedMixedCaseIsMatched() {
    Measurement found =
        measure(
            task(
                MIXED,
                Goal.objective(Kind.H2).on(output(1)),
                Goal.limit(Kind.HINF, 2).on(output(0))));
    assertThat(found.isAcceptable()).isTrue();
    assertThat(found.value()).isCloseTo(0.7489, withinPercentage(1));
  }

  @Test
  void threeGainsReachThePublishedDecayRate() {
    Measurement found =
        measure(task(SPARSE, Goal.objective(Kind.GAIN_COUNT), Goal.limit(Kind.DECAY_RATE, 1.4071)));
    assertThat(found.isAcceptable()).isTrue();
    assertThat(found.value()).isLessThanOrEqualTo(3);
  }

  @Test
  void thePublishedSparseCostIsBeaten() {
    Task task =
        task(SPARSE, Goal.objective(Kind.DECAY_RATE).weighted(3), Goal.objective(Kind.SPARSITY));
    assertThat(measure(task).value()).isLessThan(-3 * 1.4071 + 0.6540 + 0.4872 + 1.1280);
  }

  @ParameterizedTest
  @CsvSource({"REA1, 0.8815", "DIS2, 1.1546", "NN2, 2.2216", "NN17, 11.2381"})
  void publishedHinfValuesAreReached(String plant, double published) {
    assertThat(
            measure(task(Fixtures.sharedProblem("compleib/" + plant), Objective.HINF.goal()))
                .value())
        .isLessThan(1.05 * published);
  }

  @Test
  void stateFeedbackReachesTheH2OptimumOfTheRiccatiEquation() {
    assertThat(measure(task(DOUBLE_INTEGRATOR, Objective.H2.goal())).value())
        .isCloseTo(Math.sqrt(2 * Math.sqrt(3)), withinPercentage(0.2));
  }

  @Test
  void theAbscissaOfTheRootLocusExampleNearsItsDoublePole() {
    Problem problem =
        generalized(
            "-4.8 -1.6875 -0.2875; 4 0 0; 0 2 0",
            "0; 0; 0",
            "-1; 0; 0",
            "0 0 0",
            "1 0.25 0.15625",
            "");
    assertThat(measure(task(problem, Objective.ABSCISSA.goal())).value())
        .isCloseTo(-0.922, withinPercentage(2));
  }

  @Test
  void thePseudospectralAbscissaIsLeastWhereTheLoopIsNormal() {
    // It is at least trace/2 + ε, and [−1 4; k −1] attains that at k = −4 alone.
    Task task =
        task(
            generalized("-1 4; 0 -1", "0; 0", "0; 1", "0 0", "1 0", ""),
            PSEUDOSPECTRAL.withEpsilon(0.5));
    assertThat(measure(task).value()).isCloseTo(-0.5, within(5e-3));
    assertThat(new NonsmoothSynthesis().objection(task).orElseThrow()).contains("convex-concave");
  }

  @Test
  void aControllerStateIsPutToUse() {
    // No static gain stabilizes a double integrator whose position is measured.
    Task task =
        task(
            generalized("0 1; 0 0", "0; 1", "0; 1", "1 0; 0 0", "1 0", "0; 1"),
            Objective.HINF.goal());
    assertThat(solve(task).stopReason()).isEqualTo(StopReason.NOT_STABILIZED);
    assertThat(measure(task.atOrder(1)).isAcceptable()).isTrue();
  }

  @Test
  void anH2DesignOfFullOrderNearsTheRiccatiOptimumWithoutFeedthrough() {
    // For A = −1 and unit weights both Riccati solutions are x = √2 − 1, and the square is x + x³.
    StateSpace system =
        new StateSpace(
            Matrix.row(-1),
            Matrix.row(1, 0, 1),
            Matrix.column(1, 0, 1),
            matrix("0 0 0; 0 0 1; 0 1 0"));
    double x = Math.sqrt(2) - 1;
    assertThat(
            measure(
                    task(
                            new GeneralizedProblem(new GeneralizedPlant(system, 1, 1)),
                            Objective.H2.goal())
                        .atOrder(1))
                .value())
        .isCloseTo(Math.sqrt(x + x * x * x), withinPercentage(0.3));
  }

  @Test
  void aPoleThatAZeroGainLeavesAtTheOriginIsMovedFirst() {
    Problem problem = Fixtures.byRecipe(Fixtures.model("exp(-0.2s)/(s+1)"), Scheme.FOUR_BLOCK, 1);
    Task task = Task.of(problem, Objective.HINF).atOrder(1);
    Budget budget = Budget.unlimited();
    Solution solution =
        new ConvexConcave()
            .solve(
                task,
                budget,
                iterate -> {
                  if (Double.isFinite(iterate.cost())) {
                    budget.cancel();
                  }
                });
    assertThat(task.measure(solution.core()).isAcceptable()).isTrue();
  }

  @Test
  void locksAndBoundsHold() {
    Structure structure =
        Structure.of(Structure.Form.GAIN)
            .with(new Parameter("K(1,2)", "", 0, -1, 1, true))
            .with(new Parameter("K(1,1)", "", Double.NaN, -2, 2, false));
    Problem problem = generalized("1 1; 0 -9", "0; 0", "1; 0", "0 0", "1 0; 0 1", "");
    assertThat(
            solve(Task.of(problem, List.of(Objective.ABSCISSA.goal()), structure))
                .core()
                .d()
                .toArray()[0])
        .containsExactly(new double[] {-2, 0}, within(1e-5));
  }

  @Test
  void aDecayRateWithoutBoundIsCapped() {
    assertThat(
            solve(task(generalized("1", "1", "1", "1", "1", ""), Objective.ABSCISSA.goal()))
                .notes())
        .anyMatch(note -> note.contains("without bound"));
  }

  @Test
  void aLimitOnAMapThatStartsAtZeroBinds() {
    // Under u = k x the pole is k − 1 and the map from w to u peaks at |k|/(1 − k), so k = −3.
    Measurement found =
        measure(
            task(
                generalized("-1", "1", "1", "0", "1", "1"),
                Objective.ABSCISSA.goal(),
                Goal.limit(Kind.HINF, 0.75)));
    assertThat(found.isAcceptable()).isTrue();
    assertThat(found.value()).isCloseTo(-4, withinPercentage(1));
  }

  @Property(tries = 8, seed = "1")
  void iteratesStayFeasibleAndTheObjectiveNeverRises(
      @ForAll long seed, @ForAll("objectives") Goal objective) {
    StateSpace system = new RandomSystems(seed).stable(3, 3, 3);
    Problem problem =
        new GeneralizedProblem(
            new GeneralizedPlant(system.withFeedthrough(matrix("0 0 0; 0 0 1; 0 0 0")), 1, 1));
    double open = task(problem, Objective.HINF.goal()).measure(StateSpace.gain(0)).value();
    Task task = task(problem, objective, Goal.limit(Kind.HINF, 1.2 * open));
    List<Double> bounds = new ArrayList<>();
    List<Iterate> streamed = new ArrayList<>();
    new ConvexConcaveRun(
            StaticForm.of(task),
            Budget.unlimited(),
            streamed::add,
            (point, bound) -> {
              Measurement found = task.measure(StateSpace.gain(point.gain()));
              assertThat(found.violations()).isEmpty();
              assertThat(found.cost()).isLessThan(bound + 1e-5 * (1 + Math.abs(bound)));
              assertThat(point.inequalities())
                  .allMatch(one -> one.residual(point.gain()) <= InnerApproximation.FEASIBLE);
              bounds.add(bound);
            })
        .solve();
    assertThat(bounds).hasSizeGreaterThan(2).isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(streamed.stream().map(Iterate::cost).toList())
        .isSortedAccordingTo(Comparator.reverseOrder());
  }

  @Provide
  Arbitrary<Goal> objectives() {
    return Arbitraries.of(
        Objective.HINF.goal(), Objective.H2.goal(), Objective.ABSCISSA.goal(), PSEUDOSPECTRAL);
  }

  @Test
  void itBeginsAtAHandedInStartAndEndsWhenStopped() {
    StateSpace start = StateSpace.gain(Matrix.row(-5, -7));
    Task task = task(DOUBLE_INTEGRATOR, Objective.H2.goal()).withStarts(List.of(start));
    Budget budget = Budget.unlimited();
    List<Iterate> iterates = new ArrayList<>();
    Solution solution =
        new ConvexConcave()
            .solve(
                task,
                budget,
                iterate -> {
                  iterates.add(iterate);
                  if (iterates.size() == 5) {
                    budget.cancel();
                  }
                });
    assertThat(iterates).hasSize(5);
    assertThat(iterates.get(0).core().get()).isEqualTo(start);
    assertThat(solution.stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(task.measure(solution.core()).value()).isLessThan(task.measure(start).value());
  }

  @Test
  void whatItCannotDoIsRefusedBeforehand() {
    Solver solver = new ConvexConcave();
    Problem large =
        new GeneralizedProblem(new GeneralizedPlant(new RandomSystems(1).stable(100, 2, 2), 1, 1));
    assertThat(solver.objection(task(large, Objective.HINF.goal())).orElseThrow())
        .contains("100 states", "nonsmooth");
    assertThat(solver.objection(task(large, Objective.H2.goal())).orElseThrow())
        .contains("H2 norm is infinite");
    assertThat(solver.objection(task(MIXED, Goal.limit(Kind.DAMPING, 0.5))).orElseThrow())
        .contains("Damping");
  }

  @Test
  void suggestedStartsThatDoNotStabilizeAreSetAside() {
    Problem fourDisks = Fixtures.sharedProblem("problems/four-disk");
    Request request = Request.fixedOrder(fourDisks, 2);
    assertThat(Fixtures.design(request.withMethod("reduction")).succeeded()).isFalse();
    assertThat(Fixtures.design(request.withMethod("convex-concave")).value())
        .isLessThan(1.01 * Fixtures.design(request).value());
  }
}
