package org.loopwright.engine.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.design;
import static org.loopwright.engine.Fixtures.matrix;
import static org.loopwright.engine.Fixtures.model;
import static org.loopwright.engine.synthesis.StaticGainCases.generalized;
import static org.loopwright.engine.synthesis.StaticGainCases.output;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Margins;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Goal.Kind;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.problem.Structure.Form;
import org.loopwright.engine.problem.Structure.Trait;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.nonsmooth.NonsmoothSynthesis;

/** Structures, goals and sets of plants, against publications and closed forms. */
class TuningTest {
  private static Problem loop(String plant) {
    return Fixtures.weighted(model(plant), Scheme.MIXED_SENSITIVITY, "W1", "1");
  }

  private static double parameter(Design design, String name) {
    return design.insight().parameters().stream()
        .filter(found -> found.name().equals(name))
        .findFirst()
        .orElseThrow()
        .value();
  }

  @Test
  void theMixedCaseOfTranDinhIsMatched() {
    Problem problem = StaticGainCases.MIXED;
    Design design =
        design(
            Request.fixedOrder(problem, 0)
                .withGoals(
                    List.of(
                        Goal.objective(Kind.H2).on(output(1)),
                        Goal.limit(Kind.HINF, 2).on(output(0)))));
    assertThat(design.value()).isCloseTo(0.7489, within(5e-5));
    assertThat(design.measurement().readings().get(1).status())
        .isEqualTo(Measurement.Status.BINDING);
  }

  @Test
  void theSparseCaseOfTranDinhIsBeaten() {
    Problem problem = StaticGainCases.SPARSE;
    Design fewest =
        design(
            Request.fixedOrder(problem, 0)
                .withGoals(
                    List.of(Goal.objective(Kind.GAIN_COUNT), Goal.limit(Kind.DECAY_RATE, 1.4071))));
    assertThat(fewest.succeeded()).isTrue();
    assertThat(fewest.value()).isLessThanOrEqualTo(3);
    // The paper's own cost, at its published gain.
    double published = -3 * 1.4071 + 0.6540 + 0.4872 + 1.1280;
    assertThat(
            design(
                    Request.fixedOrder(problem, 0)
                        .withGoals(
                            List.of(
                                Goal.objective(Kind.DECAY_RATE).weighted(3),
                                Goal.objective(Kind.SPARSITY))))
                .value())
        .isLessThan(published);
  }

  @ParameterizedTest
  @ValueSource(strings = {"nonsmooth", "mds", "mds-intervention"})
  void theDoublePoleOfTheRootLocusExampleIsFound(String method) {
    Problem problem =
        generalized(
            "-4.8 -1.6875 -0.2875; 4 0 0; 0 2 0",
            "0; 0; 0",
            "-1; 0; 0",
            "0 0 0",
            "1 0.25 0.15625",
            "");
    Design design =
        design(Request.fixedOrder(problem, 0).withObjective(Objective.ABSCISSA).withMethod(method));
    assertThat(design.value()).isCloseTo(-0.922, within(5e-4));
    assertThat(design.controller().d().get(0, 0)).isCloseTo(0.5321, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mds", "mds-intervention"})
  void multidirectionalSearchReachesItsPublishedValue(String method) {
    assertThat(
            design(Request.fixedOrder(Fixtures.sharedProblem("compleib/HE1"), 0).withMethod(method))
                .value())
        .isLessThan(0.190);
  }

  @Test
  void stateFeedbackReachesTheH2OptimumOfTheRiccatiEquation() {
    // For a double integrator with unit weights, trace(X) is 2√3.
    assertThat(
            design(
                    Request.fixedOrder(
                            generalized(
                                "0 1; 0 0",
                                "1 0; 0 1",
                                "0; 1",
                                "1 0; 0 1; 0 0",
                                "1 0; 0 1",
                                "0; 0; 1"),
                            0)
                        .withObjective(Objective.H2))
                .value())
        .isCloseTo(Math.sqrt(2 * Math.sqrt(3)), within(1e-6));
  }

  @Test
  void theHighestBandwidthUnderADampingLimitIsTheTextbookOne() {
    // k/(s(s + 2)) has the damping 1/√k, so k = 4, which crosses over at √(√20 − 2).
    Design design =
        design(
            Request.fullOrder(loop("1/(s(s+2))"))
                .withStructure(Structure.of(Form.GAIN))
                .withGoals(List.of(Goal.objective(Kind.BANDWIDTH), Goal.limit(Kind.DAMPING, 0.5))));
    assertThat(parameter(design, "K(1,1)")).isCloseTo(4, within(1e-3));
    assertThat(design.value()).isCloseTo(Math.sqrt(Math.sqrt(20) - 2), within(1e-3));
  }

  @Test
  void marginLimitsGuaranteeTheClassicalMargins() {
    Model plant = model("1/(s+1)^2 exp(-0.3s)");
    Design design =
        design(
            Request.fullOrder(loop(plant.expression()))
                .withStructure(Structure.series(Block.PID))
                .withGoals(
                    List.of(
                        Goal.objective(Kind.BANDWIDTH),
                        Goal.limit(Kind.PHASE_MARGIN, 45),
                        Goal.limit(Kind.GAIN_MARGIN, 6))));
    Margins margins = FeedbackLoop.of(plant, design.controller()).margins().get(0);
    assertThat(design.message()).contains("Binding: Phase margin");
    assertThat(margins.phaseMargins())
        .isNotEmpty()
        .allMatch(margin -> Math.abs(margin.degrees()) >= 45);
    assertThat(margins.gainMargins())
        .isNotEmpty()
        .allMatch(margin -> Math.abs(margin.decibels()) >= 6);
  }

  @Test
  void oneGainServesASetOfPlantsAtItsWorstMember() {
    // The poles are 1 − k and −7 + k, so the best worst case is −3 at k = 4.
    Design design =
        design(
            Request.fixedOrder(loop("1/(s-1)").joinedBy(List.of(loop("-1/(s+7)"))), 0)
                .withObjective(Objective.ABSCISSA));
    assertThat(design.value()).isCloseTo(-3, within(1e-5));
  }

  @Test
  void locksBoundsAndPatternsHold() {
    Structure structure =
        Structure.of(Form.GAIN)
            .with(new Parameter("K(1,2)", "", 0, -1, 1, true))
            .with(new Parameter("K(1,1)", "", Double.NaN, -2, 2, false));
    Design design =
        design(
            Request.fullOrder(generalized("1 1; 0 -9", "0; 0", "1; 0", "0 0", "1 0; 0 1", ""))
                .withStructure(structure)
                .withObjective(Objective.ABSCISSA));
    assertThat(design.controller().d().toArray()[0])
        .containsExactly(new double[] {-2, 0}, within(1e-9));
  }

  @Test
  void everyStructureOfEnoughFreedomReachesThePublishedTwoMassValue() {
    for (Structure structure :
        List.of(
            Structure.of(Form.STATE_SPACE),
            Structure.of(Form.TRANSFER_FUNCTION, Trait.STABLE),
            Structure.series(Block.PID, Block.LOW_PASS))) {
      Design design = design(Request.fixedOrder(Fixtures.twoMasses(), 4).withStructure(structure));
      assertThat(design.value()).as(structure.summary()).isLessThan(1.79);
      // A controller of order 4 with an integrator has 8 degrees of freedom.
      assertThat(design.insight().parameters().size()).isLessThanOrEqualTo(8);
      assertThat(design.insight().stationarity()).isLessThan(0.05);
      assertThat(design.aboveFullOrder()).isBetween(0.0, 0.01);
    }
  }

  @Test
  void traitsShapeTheController() {
    StateSpace controller =
        design(
                Request.fixedOrder(Fixtures.twoMasses(), 7)
                    .withStructure(
                        Structure.of(Form.STATE_SPACE, Trait.STABLE, Trait.STRICTLY_PROPER)))
            .controller();
    assertThat(controller.d().norm()).isZero();
    assertThat(Poles.of(controller))
        .containsOnlyOnce(Complex.ZERO)
        .allMatch(pole -> pole.re() <= 0);
  }

  @Test
  void aDecentralizedControllerHasNoCrossTerms() {
    Problem problem =
        Fixtures.byRecipe(model("[1/(s+1), 0.4/(s+2); 0.3/(s+3), 1/(s+1)]"), Scheme.FOUR_BLOCK, 1);
    for (Structure structure :
        List.of(Structure.of(Form.TRANSFER_FUNCTION), Structure.series(Block.PI, Block.LAG))) {
      Design design = design(Request.fixedOrder(problem, 4).withStructure(structure));
      ComplexMatrix response = FrequencyResponse.of(design.controller()).at(1);
      assertThat(design.succeeded()).isTrue();
      assertThat(response.get(0, 1).abs() + response.get(1, 0).abs())
          .isLessThan(1e-12 * response.gain());
    }
  }

  @Test
  void whenNothingStabilizesTheAbscissaAndAnOrderAreGiven() {
    // 1/(s² − 2s + 5) keeps the real part 1 under any gain that leaves its poles complex.
    assertThat(
            design(
                    Request.fixedOrder(
                        Fixtures.byRecipe(model("1/(s^2-2s+5)"), Scheme.FOUR_BLOCK, 3), 1))
                .message())
        .contains("no stabilizing", "abscissa", "is known to stabilize");
    assertThat(design(Request.fixedOrder(loop("1/(s^2-2s+5)"), 0)).message())
        .contains("abscissa was 1.");
  }

  @Test
  void anOptimumAtInfiniteGainComesWithABoundedDesign() {
    // ‖(x, w/2)‖ under u = −k x falls towards ½ as k grows, and never gets there.
    StateSpace system =
        new StateSpace(
            Matrix.row(-1), Matrix.row(1, 1), Matrix.column(1, 0, 1), matrix("0 0; 0.5 0; 0 0"));
    Outcome.Result result =
        Fixtures.run(
                Request.fixedOrder(new GeneralizedProblem(new GeneralizedPlant(system, 1, 1)), 0))
            .results()
            .get(0);
    Design bounded = result.bounded().orElseThrow();
    assertThat(result.message()).contains("infinity");
    assertThat(bounded.value()).isBetween(0.5, 0.506);
    assertThat(bounded.controller().d().norm())
        .isLessThan(0.25 * result.design().orElseThrow().controller().d().norm());
  }

  @Property(tries = 20, seed = "1")
  void coordinatesAndUnitsChangeNoStartAndNoAnswer(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    GeneralizedPlant plant = new GeneralizedPlant(random.stable(3, 3, 4), 2, 1);
    GeneralizedPlant disguised =
        plant
            .with(random.disguised(plant.system()))
            .wrapped(StateSpace.gain(random.scaling(2, 5)), StateSpace.gain(random.scaling(1, 5)));
    assertThat(firstValuesAndResult(disguised))
        .zipSatisfy(
            firstValuesAndResult(plant),
            (found, expected) -> assertThat(found).isCloseTo(expected, withinPercentage(0.5)));
  }

  private static List<Double> firstValuesAndResult(GeneralizedPlant plant) {
    Task task = Task.of(new GeneralizedProblem(plant), Objective.HINF).atOrder(0);
    Map<Integer, Double> first = new ConcurrentHashMap<>();
    Solution solution =
        new NonsmoothSynthesis()
            .solve(
                task,
                Budget.unlimited(),
                iterate -> first.putIfAbsent(iterate.start(), iterate.cost()));
    return List.of(
        first.get(0),
        first.get(1),
        first.get(2),
        first.get(3),
        task.measure(solution.core()).value());
  }

  @Test
  void aPidWithThreeNotchesServesAllTenDiskDrives() {
    List<Problem> heads =
        IntStream.rangeClosed(1, 10)
            .mapToObj(
                i ->
                    ProjectFile.read(
                            Fixtures.shared(
                                "problems/disk-drive/head-" + (i < 10 ? "0" : "") + i + ".json"))
                        .problem())
            .toList();
    StateSpace controller =
        design(
                Request.fullOrder(heads.get(0).joinedBy(heads.subList(1, 10)))
                    .withStructure(
                        Structure.series(Block.PID, Block.NOTCH, Block.NOTCH, Block.NOTCH))
                    .withGoals(
                        List.of(
                            Goal.limit(Kind.BANDWIDTH, 2000 * Math.PI),
                            Goal.limit(Kind.PEAK_SENSITIVITY, 6))))
            .controller();
    assertThat(
            heads.stream()
                .map(head -> FeedbackLoop.of(head.loopPlant(), controller).margins().get(0)))
        .allSatisfy(
            margins -> {
              assertThat(margins.closedLoopStable()).isTrue();
              assertThat(margins.peakSensitivity().value()).isLessThan(Math.pow(10, 0.3));
              assertThat(margins.phaseMargins().get(0).frequency()).isGreaterThan(2000 * Math.PI);
            });
  }
}
