package org.loopwright.engine.synthesis.bmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;

/** The methods that solve one semidefinite program after another. */
class SequentialMethodsTest {
  static LongStream seeds() {
    return LongStream.range(0, 8);
  }

  static Stream<String> methods() {
    return Stream.of("augmented-lagrangian", "cone-complementarity", "vk-iteration");
  }

  private static Problem plant(String a, String b, String c, String d) {
    return new GeneralizedProblem(
        new GeneralizedPlant(
            new StateSpace(
                Fixtures.matrix(a), Fixtures.matrix(b), Fixtures.matrix(c), Fixtures.matrix(d)),
            1,
            1));
  }

  /**
   * With ẋ = x + w + u, z = (x, u) and u = −k x, the norm is √(1 + k²)/(k − 1), which falls to 1. A
   * D22 changes only the gain.
   */
  private static Problem scalar(double feedthrough) {
    return plant("1", "1 1", "1; 0; 1", "0 0; 0 1; 0 " + feedthrough);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void inequalitiesAndRiccatiEquationsAgree(long seed) {
    Request request =
        Request.fullOrder(new GeneralizedProblem(new RandomSystems(seed).generalized(4)));
    assertThat(Fixtures.design(request.withMethod("lmi")).value())
        .isCloseTo(Fixtures.design(request).value(), withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"four-disk, 1.1267", "two-mass, 1.7781"})
  void fullOrderReachesThePublishedOptimum(String name, double optimum) {
    assertThat(
            Fixtures.design(
                    Request.fullOrder(Fixtures.sharedProblem("problems/" + name)).withMethod("lmi"))
                .value())
        .isBetween(0.9999 * optimum, 1.01 * optimum);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void aSingularPlantNeedsNoRegularization(double feedthrough) {
    Design design = Fixtures.design(Request.fullOrder(scalar(feedthrough)).withMethod("lmi"));
    assertThat(design.value()).isBetween(1.0, 1.01);
    assertThat(design.notes()).isEmpty();
  }

  /** With ẋ = −x + w + u the norm is √(1 + k²)/(1 + k), whose least value is 1/√2, at k = 1. */
  @ParameterizedTest
  @MethodSource("methods")
  void eachFindsAKnownOptimumAndStreamsItsIterates(String method) {
    Task task =
        Task.of(plant("-1", "1 1", "1; 0; 1", "0 0; 0 1; 0 0.3"), Objective.HINF).atOrder(0);
    List<Iterate> iterates = new ArrayList<>();
    Solution solution = Methods.named(method).solve(task, Budget.unlimited(), iterates::add);
    assertThat(task.measure(solution.core()).value())
        .isCloseTo(Math.sqrt(0.5), withinPercentage(0.6));
    assertThat(iterates).isNotEmpty();
    assertThat(iterates)
        .allMatch(iterate -> iterate.cost() == task.measure(iterate.core().get()).cost());
  }

  @ParameterizedTest
  @CsvSource({
    "augmented-lagrangian, HE1, 0.160",
    "cone-complementarity, REA1, 0.8975",
    "vk-iteration, REA1, 1e3"
  })
  void publishedPlantsGetVerifiedDesigns(String method, String name, double most) {
    Design design =
        Fixtures.design(
            Request.fixedOrder(Fixtures.sharedProblem("compleib/" + name), 0).withMethod(method));
    assertThat(design.succeeded()).isTrue();
    assertThat(design.value()).isLessThanOrEqualTo(most);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5})
  void theAugmentedLagrangianFindsANarrowStabilizingInterval(double eta) {
    Problem problem =
        plant("1 " + (1 + eta) + "; " + -(1 + eta) + " 0", "0 0; 0 1", "0 0; 0 1", "0 0; 0 0");
    assertThat(
            Fixtures.design(Request.fixedOrder(problem, 0).withMethod("augmented-lagrangian"))
                .controller()
                .d()
                .get(0, 0))
        .isStrictlyBetween(-(1 + eta) * (1 + eta), -1.0);
  }

  /** No static gain stabilizes a double integrator, but a lead does. */
  @ParameterizedTest
  @MethodSource("methods")
  void aControllersStatesAreUsed(String method) {
    Task task =
        Task.of(
            plant("0 1; 0 0", "0 0 0; 1 0 1", "1 0; 0 0; 1 0", "0 0 0; 0 0 1; 0 1 0"),
            Objective.HINF);
    assertThat(
            Methods.named(method)
                .solve(task.atOrder(0), Budget.unlimited(), Solver.Listener.NONE)
                .stopReason())
        .isEqualTo(StopReason.NOT_STABILIZED);
    assertThat(
            task.measure(
                    Methods.named(method)
                        .solve(task.atOrder(1), Budget.unlimited(), Solver.Listener.NONE)
                        .core())
                .stable())
        .isTrue();
  }

  /** The poles are those of s² + 2s − k, which meet at −1. */
  @ParameterizedTest
  @ValueSource(strings = {"augmented-lagrangian", "cone-complementarity"})
  void theAbscissaFallsToItsLimit(String method) {
    Request request =
        Request.fixedOrder(plant("0 1; 0 -2", "0 0; 0 1", "0 0; 1 0", "0 0; 0 0"), 0)
            .withObjective(Objective.ABSCISSA);
    assertThat(Fixtures.design(request.withMethod(method)).value()).isBetween(-1.000001, -0.98);
  }

  @Test
  void alternationKeepsBoundsAndStrongStability() {
    Structure bounded =
        Structure.of(Structure.Form.GAIN)
            .with(new Parameter("K(1,1)", "", Double.NaN, -3, 0, false));
    assertThat(
            Fixtures.design(
                    Request.fixedOrder(scalar(0), 0)
                        .withStructure(bounded)
                        .withMethod("vk-iteration"))
                .value())
        .isCloseTo(Math.sqrt(10) / 2, withinPercentage(1));
    Design stable =
        Fixtures.design(
            Request.fixedOrder(scalar(0), 1)
                .withStructure(Structure.of(Structure.Form.STATE_SPACE, Structure.Trait.STABLE))
                .withMethod("vk-iteration"));
    assertThat(stable.succeeded() && Poles.areStable(stable.controller())).isTrue();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aStoppedRunKeepsItsStart(String method) {
    Task task =
        Task.of(scalar(0), Objective.HINF).atOrder(0).withStarts(List.of(StateSpace.gain(-2)));
    Budget budget = Budget.unlimited();
    Solution solution = Methods.named(method).solve(task, budget, iterate -> budget.cancel());
    assertThat(solution.stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(task.measure(solution.core()).value()).isCloseTo(Math.sqrt(5), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "lmi, riccati",
    "augmented-lagrangian, nonsmooth",
    "cone-complementarity, nonsmooth",
    "vk-iteration, nonsmooth"
  })
  void aLargePlantIsRefusedWithItsCostAndAMethodThatFits(String method, String instead) {
    Task task =
        Task.of(new GeneralizedProblem(new RandomSystems(1).generalized(150)), Objective.HINF);
    assertThat(
            Methods.named(method)
                .objection(method.equals("lmi") ? task : task.atOrder(0))
                .orElseThrow())
        .contains("150 states", "would take about", instead);
  }
}
