package org.loopwright.engine.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.design;
import static org.loopwright.engine.Fixtures.model;
import static org.loopwright.engine.Fixtures.weighted;

import java.util.Collections;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.ScalarSearch;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.nonsmooth.NonsmoothSynthesis;

class FullOrderTest {
  private static double optimum(GeneralizedPlant plant) {
    return design(Request.fullOrder(new GeneralizedProblem(plant))).value();
  }

  @Test
  void theTwoMassExampleReachesItsPublishedOptimumWithAnIntegrator() {
    Design design = design(Request.fullOrder(Fixtures.twoMasses()));
    assertThat(design.value()).isBetween(1.7780, 1.7781 * 1.002);
    assertThat(design.order()).isEqualTo(7);
    assertThat(Poles.of(design.controller())).containsOnlyOnce(Complex.ZERO);
  }

  @Property(tries = 25, seed = "1")
  void noDirectSearchBeatsTheRiccatiOptimum(@ForAll long seed) {
    GeneralizedPlant plant = new RandomSystems(seed).generalized(2);
    // The search gets no start from the Riccati design, so the two methods share nothing.
    Task task = Task.of(new GeneralizedProblem(plant), Objective.HINF).atOrder(2);
    double searched =
        task.measure(
                new NonsmoothSynthesis()
                    .solve(task, Budget.unlimited(), Solver.Listener.NONE)
                    .core())
            .value();
    assertThat(optimum(plant)).isLessThan(searched * 1.003);
  }

  @Property(tries = 60, seed = "2")
  void coordinatesUnitsAndTimeScaleChangeNoOptimum(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    GeneralizedPlant plant = random.generalized(random.between(1, 5));
    GeneralizedPlant disguised =
        plant
            .with(random.disguised(RandomSystems.faster(plant.system(), random.decades(-6, 6))))
            .wrapped(
                StateSpace.gain(random.scaling(plant.controls(), 6)),
                StateSpace.gain(random.scaling(plant.measurements(), 6)));
    assertThat(optimum(disguised)).isCloseTo(optimum(plant), withinPercentage(0.2));
  }

  @Property(tries = 60, seed = "3")
  void aSampledProblemHasTheOptimumOfItsBilinearImage(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    GeneralizedPlant plant = random.generalized(random.between(1, 5));
    assertThat(optimum(plant.with(Bilinear.toSampled(plant.system(), random.decades(-2, -0.5)))))
        .isCloseTo(optimum(plant), withinPercentage(0.2));
  }

  @Test
  void aRightHalfPlaneZeroSetsTheOptimumOfASingularProblem() {
    // S is 1 at the zero s = 2, so no controller gets ‖W1 S‖ below W1(2) = 1.5/2.1.
    Design design =
        design(
            Request.fullOrder(
                weighted(
                    model("(2-s)/((s+1)(s+3))"),
                    Scheme.MIXED_SENSITIVITY,
                    "W1",
                    "(0.25s+1)/(s+0.1)")));
    assertThat(design.value()).isBetween(1.5 / 2.1, 1.01 * 1.5 / 2.1);
    assertThat(design.message()).contains("singular", "D12", "regularized");
  }

  @Test
  void aDelayIsApproximatedAndThenMeasuredExactly() {
    Model plant = model("1/(s(s+1)) exp(-s)");
    WeightedProblem delayed = Fixtures.byRecipe(plant, Scheme.FOUR_BLOCK, 0.5);
    Design design = design(Request.fullOrder(delayed));
    assertThat(design.value())
        .isCloseTo(
            design(
                    Request.fullOrder(
                        new WeightedProblem(Model.of(plant.withPade(10)), delayed.weights())))
                .value(),
            withinPercentage(0.6));
    assertThat(design.message()).contains("Padé");
  }

  @Test
  void thePadeOrderKeepsRisingWhileAHigherOneMayPay() {
    Model plant = model("1/(s+1) exp(-s)");
    WeightedProblem delayed =
        weighted(plant, Scheme.MIXED_SENSITIVITY, "W1", "(0.5s+1)/(s+0.001)", "W2", "0.1");
    Design rational =
        design(
            Request.fullOrder(
                new WeightedProblem(Model.of(plant.withPade(10)), delayed.weights())));
    assertThat(design(Request.fullOrder(delayed)).value())
        .isCloseTo(rational.value(), withinPercentage(3));
  }

  @Test
  void anOptimumThatNeedsTheExactDelayIsApproachedAndTheShortfallIsReported() {
    // For exp(−s) and W1 = 1/(s + 1), the optimum is 1/√(1 + y²), where tan y = −y (Foias,
    // Tannenbaum and Zames 1986).
    double y = ScalarSearch.root(x -> Math.tan(x) + x, 1.6, 3);
    Design design =
        design(
            Request.fullOrder(
                weighted(
                    model("1/(s+1) exp(-s)"),
                    Scheme.MIXED_SENSITIVITY,
                    "W1",
                    "1/(s+1)",
                    "W2",
                    "1e-4")));
    assertThat(design.value()).isBetween(1 / Math.hypot(1, y), 1.0);
    assertThat(design.message()).contains("regularized", "promise");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1/s^2",
        "1/(s(s+1))",
        "(s^2+4)/((s^2+1)(s+1))",
        "1/(s-1)",
        "(s+1)/(s+2)",
        "5",
        "[1/(s+1), 2/(s+3); 1/(s+1), 1/s]",
        "[1/(s+1), 1/(s+2)]"
      })
  void everySchemeGivesADesignForAwkwardPlants(String plant) {
    for (Scheme scheme : Scheme.values()) {
      Outcome.Result result =
          Fixtures.run(Request.fullOrder(Fixtures.byRecipe(model(plant), scheme, 0.3)))
              .results()
              .get(0);
      assertThat(result.design().map(Design::value).orElse(Double.NaN))
          .as("%s, %s: %s", plant, scheme, result.message())
          .isBetween(0.1, 1e3);
    }
  }

  @Test
  void aDoubleIntegratorInTheWeightGoesIntoTheController() {
    Design design =
        design(
            Request.fullOrder(
                weighted(
                    model("1/(s+1)"),
                    Scheme.MIXED_SENSITIVITY,
                    "W1",
                    "0.5(s+1)^2/s^2",
                    "W2",
                    "0.1")));
    assertThat(Collections.frequency(Poles.of(design.controller()), Complex.ZERO)).isEqualTo(2);
    assertThat(design.value()).isLessThan(1);
  }

  @Test
  void problemsWithoutASolutionAreRefusedInPhysicalTerms() {
    StateSpace hidden = Fixtures.system("1/(s+1)").plus(Fixtures.system("1/(s-3)").times(0));
    assertRefused(
        weighted(Model.of(hidden), Scheme.MIXED_SENSITIVITY, "W1", "1"),
        "plant",
        "the unstable mode at 3 rad/s cannot be seen in the measurement");
    assertRefused(
        weighted(Model.of(hidden.transposed()), Scheme.MIXED_SENSITIVITY, "W1", "1"),
        "plant",
        "the unstable mode at 3 rad/s cannot be reached by the control");
    assertRefused(
        weighted(model("s/(s+1)^2"), Scheme.MIXED_SENSITIVITY, "W1", "1/s"),
        "weights.W1",
        "the mode at 0 rad/s of the weight cannot be stabilized");
    assertThatThrownBy(
            () -> weighted(model("1/s"), Scheme.MIXED_SENSITIVITY, "W1", "1", "W3", "s+1"))
        .hasMessageContaining("W3 is improper: add a pole");
  }

  private static void assertRefused(Problem problem, String place, String reason) {
    Outcome.Result result = Fixtures.run(Request.fullOrder(problem)).results().get(0);
    assertThat(result.design()).isEmpty();
    assertThat(result.place()).isEqualTo(place);
    assertThat(result.message()).startsWith(reason);
  }

  @ParameterizedTest
  @CsvSource({"1/s, 2", "1/s^2, 6.828427125"})
  void loopShapingReachesTheKnownMarginsOfIntegrators(String plant, double squaredOptimum) {
    Design design = design(Request.fullOrder(weighted(model(plant), Scheme.LOOP_SHAPING)));
    assertThat(design.method()).isEqualTo("glover-mcfarlane");
    assertThat(design.value())
        .isBetween(Math.sqrt(squaredOptimum) * 0.99999, Math.sqrt(squaredOptimum) * 1.002);
  }

  @Property(tries = 30, seed = "4")
  void theCoprimeFormulaAgreesWithTheGeneralSearch(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    Request request =
        Request.fullOrder(
            weighted(
                Model.of(random.generalized(3).p22()),
                Scheme.LOOP_SHAPING,
                "W1",
                "2/(s+3)",
                "W2",
                "(s+2)/(s+0.1)"));
    assertThat(design(request).value())
        .isCloseTo(design(request.withMethod("riccati")).value(), withinPercentage(0.2));
  }

  @Test
  void theH2OptimumOfAnIntegratorIsTwo() {
    // With unit weights X = Y = 1, and the squared optimum is B1ᵀ X B1 + F Y Fᵀ.
    StateSpace system =
        new StateSpace(
            Matrix.row(0),
            Matrix.row(1, 0, 1),
            Matrix.column(1, 0, 1),
            Fixtures.matrix("0 0 0; 0 0 1; 0 1 0"));
    assertThat(
            design(
                    Request.fullOrder(new GeneralizedProblem(new GeneralizedPlant(system, 1, 1)))
                        .withObjective(Objective.H2))
                .value())
        .isCloseTo(Math.sqrt(2), within(1e-10));
  }

  @Property(tries = 40, seed = "5")
  void noChangeImprovesAnH2Design(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    GeneralizedPlant given = random.generalized(3);
    double sampleTime = random.chance(0.5) ? 0.3 : 0;
    Matrix d = Matrix.blocks(given.d11().times(0), given.d12(), given.d21(), given.d22());
    Problem problem =
        new GeneralizedProblem(
            given.with(Bilinear.toSampled(given.system().withFeedthrough(d), sampleTime)));
    Design design = design(Request.fullOrder(problem).withObjective(Objective.H2));
    for (double size : new double[] {1e-4, -1e-4}) {
      RandomSystems same = new RandomSystems(seed + 1);
      StateSpace change = same.stable(1, given.controls(), given.measurements());
      StateSpace changed =
          design
              .controller()
              .plus(
                  Bilinear.toSampled(
                          change.withFeedthrough(change.d().times(sampleTime)), sampleTime)
                      .times(size));
      assertThat(Verifier.measure(problem, changed, Objective.H2).value())
          .isGreaterThan(design.value() * (1 - 1e-9));
    }
  }
}
