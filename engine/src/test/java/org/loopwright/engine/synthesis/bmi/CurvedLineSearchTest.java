package org.loopwright.engine.synthesis.bmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;

class CurvedLineSearchTest {
  private static final List<Goal> NORM = List.of(Objective.HINF.goal());

  /** dx/dt = x + w + u, z = (x, u), y = x. Its norm √(1 + k²)/(−1 − k) falls as k goes to −∞. */
  static Problem firstOrder() {
    return new GeneralizedProblem(
        new GeneralizedPlant(
            new StateSpace(
                Matrix.row(1),
                Matrix.row(1, 1),
                Matrix.column(1, 0, 1),
                Fixtures.matrix("0 0; 0 1; 0 0")),
            1,
            1));
  }

  private static Solution solve(Task task) {
    assertThat(new CurvedLineSearch().objection(task)).isEmpty();
    return new CurvedLineSearch().solve(task, Budget.unlimited(), Solver.Listener.NONE);
  }

  private static Task twoMassesFromReduction() {
    Task task = Task.of(Fixtures.twoMasses(), Objective.HINF).atOrder(4);
    StateSpace reduced =
        Fixtures.design(Request.fixedOrder(task.problem(), 4).withMethod("reduction")).controller();
    return task.withStarts(List.of(task.form().coreOf(reduced).orElseThrow()));
  }

  @Test
  void reachesThePublishedValueForTwoMasses() {
    Task task = twoMassesFromReduction();

    assertThat(task.measure(solve(task).core()).value()).isBetween(1.7781, 1.79);
  }

  @ParameterizedTest
  @CsvSource({
    "problems/fourth-order, 0.1832",
    "compleib/HE1, 0.1540",
    "compleib/REA1, 0.8815",
    "compleib/AC6, 4.1140"
  })
  void reachesPublishedStaticValuesWithoutAStart(String name, double published) {
    Task task = Task.of(Fixtures.sharedProblem(name), Objective.HINF).atOrder(0);

    assertThat(task.measure(solve(task).core()).value()).isLessThan(1.002 * published);
  }

  @Test
  void endsAtTheBoundOfAParameter() {
    Task task =
        Task.of(
            firstOrder(),
            NORM,
            Structure.of(Structure.Form.GAIN)
                .with(new Parameter("K(1,1)", "", Double.NaN, -3, 5, false)));

    Solution solution = solve(task);

    assertThat(solution.stopReason()).isEqualTo(StopReason.CONVERGED);
    assertThat(solution.insight().parameters().get(0).value()).isBetween(-3.0, -2.9999);
    assertThat(task.measure(solution.core()).value()).isCloseTo(Math.sqrt(10) / 2, within(1e-5));
  }

  @Test
  void saysWhenNothingWithinTheBoundsStabilizes() {
    Task task =
        Task.of(
            firstOrder(),
            NORM,
            Structure.of(Structure.Form.GAIN)
                .with(new Parameter("K(1,1)", "", Double.NaN, -0.5, 5, false)));

    assertThat(solve(task).stopReason()).isEqualTo(StopReason.NOT_STABILIZED);
  }

  @Test
  void tunesAPidAroundALockedFilter() {
    Problem problem =
        Fixtures.byRecipe(Fixtures.model("1/((s+1)(s+2)(s+5))"), Scheme.MIXED_SENSITIVITY, 2);
    Structure pid = Structure.series(Block.PID).with(new Parameter("filter", "", 30, 0, 100, true));
    Task task = Task.of(problem, NORM, pid);

    Solution solution = solve(task);

    assertThat(solution.insight().parameters().get(3).value()).isEqualTo(30);
    assertThat(
            Optimality.of(
                    problem, NORM, pid, task.form().deliver(solution.core()), Budget.unlimited())
                .verdict())
        .isEqualTo(Optimality.Verdict.LOCAL_OPTIMUM);
  }

  @Test
  void makesAnUnstableStartStableAndKeepsItSo() {
    StateSpace unstable =
        new StateSpace(Matrix.row(0.5), Matrix.row(1), Matrix.row(-3), Matrix.row(-4));
    Structure stable =
        Structure.of(Structure.Form.FREE, Structure.Trait.STABLE)
            .with(new Parameter("D(1,1)", "", Double.NaN, -5, 5, false))
            .with(new Parameter("B(1,1)", "", 1, -5, 5, true))
            .with(new Parameter("C(1,1)", "", -3, -5, 5, true));
    Task task = Task.of(firstOrder(), NORM, stable).atOrder(1).withStarts(List.of(unstable));
    assertThat(task.measure(unstable).stable()).isTrue();
    List<Iterate> iterates = new ArrayList<>();

    Solution solution = new CurvedLineSearch().solve(task, Budget.unlimited(), iterates::add);

    assertThat(iterates)
        .hasSizeGreaterThan(3)
        .allMatch(iterate -> iterate.violation() == 0 && Poles.areStable(iterate.core().get()));
    // No controller gets below 1, and a pole far to the left leaves the static gain −5.
    assertThat(task.measure(solution.core()).value()).isBetween(1.0, Math.sqrt(26) / 4 + 1e-3);
  }

  @Test
  void stopsWhenAskedWithTheBestIterate() {
    Task task = twoMassesFromReduction();
    Budget budget = Budget.unlimited();
    List<Double> costs = new ArrayList<>();

    Solution solution =
        new CurvedLineSearch()
            .solve(
                task,
                budget,
                iterate -> {
                  costs.add(iterate.cost());
                  if (costs.size() == 3) {
                    budget.cancel();
                  }
                });

    assertThat(solution.stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(costs).hasSize(3);
    assertThat(task.measure(solution.core()).value()).isEqualTo(Collections.min(costs));
  }

  @Test
  void refusesLargePlantsAndOtherGoals() {
    Problem large = new GeneralizedProblem(RandomLoops.plant(new SplittableRandom(1), 240));

    assertThat(
            new CurvedLineSearch()
                .objection(Task.of(large, Objective.HINF).atOrder(0))
                .orElseThrow())
        .contains("240 states", "nonsmooth");
    assertThat(
            new CurvedLineSearch()
                .objection(Task.of(firstOrder(), Objective.H2).atOrder(0))
                .orElseThrow())
        .contains("one H∞ norm");
  }

  @Test
  void reachesTheDeadbeatOptimumOfASampledPlant() {
    // x⁺ = 1.5 x + w + u with z = (x, u) has the norm √(1 + k²)/(1 − |1.5 + k|).
    Problem problem =
        new GeneralizedProblem(
            new GeneralizedPlant(
                new StateSpace(
                    Matrix.row(1.5),
                    Matrix.row(1, 1),
                    Matrix.column(1, 0, 1),
                    Fixtures.matrix("0 0; 0 1; 0 0"),
                    0.1),
                1,
                1));
    Task task = Task.of(problem, Objective.HINF).atOrder(0);

    assertThat(task.measure(solve(task).core()).value()).isCloseTo(Math.sqrt(3.25), within(1e-4));
  }

  @Test
  void matchesAScanOfTheGainAroundAnExactDelay() {
    Problem problem =
        Fixtures.weighted(
            Fixtures.model("exp(-0.5s)/(s+1)"),
            Scheme.MIXED_SENSITIVITY,
            "W1",
            "1/(s+0.5)",
            "W2",
            "0.2");
    Task task = Task.of(problem, Objective.HINF).atOrder(0);
    // The loop is stable for gains up to 3.8.
    double scanned =
        IntStream.range(0, 3500).mapToDouble(i -> delayedNorm(i * 1e-3)).min().orElseThrow();

    assertThat(task.measure(solve(task).core()).value()).isCloseTo(scanned, within(1e-3));
  }

  private static double delayedNorm(double gain) {
    return IntStream.range(0, 500)
        .mapToDouble(i -> 0.02 * i)
        .map(
            w ->
                Math.hypot(1 / Math.hypot(w, 0.5), 0.2 * gain)
                    / Complex.polar(gain, -0.5 * w)
                        .dividedBy(new Complex(1, w))
                        .plus(Complex.ONE)
                        .abs())
        .max()
        .orElseThrow();
  }

  @Test
  void objectsToALoopWithoutStatesAndToAHandShapedController() {
    Problem stateless =
        new GeneralizedProblem(
            new GeneralizedPlant(StateSpace.gain(Fixtures.matrix("1 1; 0 1; 1 0")), 1, 1));
    Task shaped = Task.refining(firstOrder(), NORM, Shape.of(Fixtures.system("-(s+4)/(s+2)")));

    assertThat(new CurvedLineSearch().objection(Task.of(stateless, Objective.HINF).atOrder(0)))
        .hasValueSatisfying(reason -> assertThat(reason).contains("no Lyapunov matrix"));
    assertThat(new CurvedLineSearch().objection(shaped))
        .hasValueSatisfying(reason -> assertThat(reason).contains("affine"));
  }
}
