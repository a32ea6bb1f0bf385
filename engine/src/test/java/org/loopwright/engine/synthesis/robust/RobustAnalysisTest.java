package org.loopwright.engine.synthesis.robust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.synthesis.robust.Guarantee.Coverage.CONSTANT;
import static org.loopwright.engine.synthesis.robust.Guarantee.Coverage.TIME_VARYING;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.model.Uncertainty;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.RobustFigures;
import org.loopwright.engine.synthesis.Verifier;

/** Worst cases and their certified bounds. */
class RobustAnalysisTest {
  private static RobustReport analyse(Problem problem, StateSpace controller) {
    return RobustAnalysis.of(problem, controller, Map.of(), Budget.unlimited(), report -> {});
  }

  private static Problem sensitivity(Model plant) {
    return Fixtures.weighted(plant, Scheme.MIXED_SENSITIVITY, "W1", "1");
  }

  /**
   * Under a gain of 3, S = (s + a)/(s + a + 3) peaks at |a|/(a + 3) or 1, and the loop is stable
   * for a > −3.
   */
  @Test
  void oneRealPoleGivesTheExactBounds() {
    RobustReport report =
        analyse(sensitivity(Fixtures.model("1/(s+a) where a = -2..0")), StateSpace.gain(3));
    assertThat(report.worst().measurement().value()).isCloseTo(2, within(1e-6));
    assertThat(report.worst().sample().values()).containsEntry("a", -2.0);
    assertThat(report.instability().orElseThrow().scale()).isCloseTo(2, withinPercentage(0.5));
    for (Guarantee guarantee : report.guarantees()) {
      assertThat(guarantee.gamma()).isBetween(2.0, 2.01);
      assertThat(guarantee.margin()).isBetween(1.96, 2.0);
    }
  }

  /**
   * By the small-gain theorem the margin is 1/‖W T‖, and T = 1/(s² + 0.6s + 1) peaks at 1/(0.6
   * √0.91).
   */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void unmodelledDynamicsHaveTheMarginOfTheSmallGainTheorem(boolean atOutput) {
    Model plant =
        Fixtures.model("1/(s(s+0.6))")
            .withUncertainty(Uncertainty.NONE.withWeight(Optional.of(Model.gain(0.25)), atOutput));
    RobustReport report = analyse(sensitivity(plant), StateSpace.gain(1));
    double margin = 4 * 0.6 * Math.sqrt(0.91);
    assertThat(report.margin(TIME_VARYING)).isBetween(0.98 * margin, margin);
    assertThat(report.instability().orElseThrow().scale()).isBetween(margin, 1.005 * margin);
  }

  /**
   * A lightly damped oscillator is stable at any stiffness, but can be pumped by one that varies.
   */
  @Test
  void aParametricResonanceIsCertifiedForConstantParametersOnly() {
    RobustReport report =
        analyse(
            sensitivity(Fixtures.model("1/(s^2+0.1s+k) where k = 0.5..1.5")), StateSpace.gain(0.1));
    assertThat(report.gamma(TIME_VARYING)).isInfinite();
    assertThat(report.gamma(CONSTANT) / report.worst().measurement().value()).isBetween(1.0, 1.05);
    assertThat(report.summary()).contains("constant parameters", "nothing if they vary");
  }

  @Test
  void anUnstableMemberIsFoundAndNothingIsCertified() {
    RobustReport report =
        analyse(sensitivity(Fixtures.model("k/(s+1)^3 where k = 1..9")), StateSpace.gain(1));
    assertThat(report.summary()).startsWith("The loop is unstable at k = ");
    assertThat(report.gamma(CONSTANT)).isInfinite();
    assertThat(report.instability().orElseThrow().sample().values().get("k"))
        .isCloseTo(8, withinPercentage(0.5));
    assertThat(report.margin(CONSTANT)).isBetween(0.73, 0.75);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void noSampleExceedsAGuarantee(long seed) {
    RandomSystems random = new RandomSystems(seed);
    StateSpace system = random.stable(4, 5, 5);
    UncertainSystem family =
        new UncertainSystem(system, List.of(Delta.real("a", 2, -1, 1), Delta.real("b", 1, -1, 1)));
    double radius = 0.8 / HinfNorm.of(family.loop().system()).value();
    UncertainSystem scaled = family.within(new double[2], new double[] {radius, radius});
    Problem problem = GeneralizedProblem.of(scaled, 1, 1);
    RobustReport report = RobustAnalysis.ofGain(problem, StateSpace.gain(0), Budget.unlimited());
    double sampled =
        IntStream.range(0, 121)
            .mapToDouble(
                i ->
                    HinfNorm.of(scaled.at(i / 11 / 5.0 - 1, i % 11 / 5.0 - 1).block(0, 1, 0, 1))
                        .value())
            .max()
            .orElseThrow();
    assertThat(report.worst().measurement().value()).isGreaterThanOrEqualTo(sampled * (1 - 1e-4));
    assertThat(report.guarantees())
        .hasSize(3)
        .allMatch(
            guarantee ->
                guarantee.isCertified()
                    && guarantee.gamma() >= report.worst().measurement().value());
    assertThat(report.notes()).isEmpty();

    assertThat(report.guarantees().get(1).gamma())
        .isLessThan(1.002 * report.guarantees().get(0).gamma());
  }

  @Test
  void aFalseClaimIsRejected() {
    UncertainSystem loop = new UncertainSystem(Fixtures.system("1/(s+1)"), List.of());
    Matrix one = Matrix.identity(1);
    assertThat(new Dissipation(one, one, one, List.of(), List.of(), 1 + 1e-9).holdsFor(loop))
        .isTrue();
    assertThat(new Dissipation(one, one, one, List.of(), List.of(), 1).holdsFor(loop)).isFalse();
    assertThat(
            new Dissipation(one, one, one.negated(), List.of(), List.of(), 9)
                .holdsFor(loop.with(Fixtures.system("1/(s-1)"))))
        .isFalse();
  }

  @ParameterizedTest
  @EnumSource(
      value = Scheme.class,
      names = {"FOUR_BLOCK", "MIXED_SENSITIVITY", "LOOP_SHAPING"})
  void theOpenLoopOfDeltaClosesToTheMeasuredNorm(Scheme scheme) {
    Problem problem =
        Fixtures.byRecipe(
            Fixtures.model("k/(s^2+2s+a) exp(-0.01s) where k = 8..12, a = 3..5"), scheme, 5);
    StateSpace controller = Fixtures.design(Request.fullOrder(problem)).controller();
    double measured =
        Verifier.measure(
                problem.at(StateSpace.gain(problem.family().diagonal(0.7, -0.4))),
                controller,
                Objective.HINF)
            .value();
    assertThat(
            HinfNorm.of(UncertainLoop.weighted(problem, controller).orElseThrow().at(0.7, -0.4))
                .value())
        .isCloseTo(measured, withinPercentage(0.1));
    StandardForm form = StandardForm.of(problem).withUncertainty();
    assertThat(
            HinfNorm.of(
                    problem
                        .family()
                        .with(form.plant().close(form.coreOf(controller).orElseThrow()))
                        .at(0.7, -0.4))
                .value())
        .isCloseTo(measured, withinPercentage(0.1));
  }

  @Test
  void tuningOnWorstCasesSucceedsWhereTheNominalDesignFails() {
    Problem problem =
        Fixtures.byRecipe(
            Fixtures.model("(s+k)/(2s^2(s^2+s+k)) where k = 1200..4800"), Scheme.FOUR_BLOCK, 12);
    Design robust = Fixtures.design(Request.fixedOrder(problem, 4).withMethod("worst-case"));
    RobustFigures figures = robust.insight().robust().orElseThrow();
    double nominal =
        WorstCase.search(
                problem,
                Fixtures.design(Request.fullOrder(problem)).controller(),
                robust.measurement().goals(),
                Budget.unlimited())
            .measurement()
            .value();
    assertThat(figures.worstFound()).isLessThan(nominal / 1.1);
    assertThat(figures.guaranteed() / figures.worstFound()).isBetween(1.0, 1.01);
    assertThat(robust.notes()).anyMatch(note -> note.contains("is certified"));
  }

  /**
   * The nominal loop has no gain at all, but at k = ±80 it has 8/9 where the delay lags by 30 rad.
   */
  @Test
  void theDelayIsApproximatedAsWellAsEveryMemberNeeds() {
    Problem problem = sensitivity(Fixtures.model("k/(s^2+3s+900) exp(-1s) where k = -80..80"));
    StateSpace unit = StateSpace.gain(1);
    UncertainSystem loop = UncertainLoop.weighted(problem, unit).orElseThrow();
    for (double end : new double[] {-1, 1}) {
      assertThat(HinfNorm.of(loop.at(end)).value())
          .isCloseTo(
              Verifier.measure(problem.at(StateSpace.gain(end)), unit, Objective.HINF).value(),
              withinPercentage(0.1));
    }
    assertThat(DelayedFamily.hasUnstableMember(problem, unit, 1.1)).isFalse();
    assertThat(DelayedFamily.hasUnstableMember(problem, unit, 1.2)).isTrue();
  }

  /** At |k| = 95 the resonance encircles −1, which an approximation for |k| ≤ 10 does not show. */
  @Test
  void noMarginReachesBeyondWhatTheExactDelayAllows() {
    RobustReport report =
        analyse(
            sensitivity(Fixtures.model("k/(s^2+3s+900) exp(-1s) where k = -10..10")),
            StateSpace.gain(1));
    assertThat(report.margin(CONSTANT)).isBetween(1.0, 9.5);
    assertThat(report.gamma(CONSTANT)).isGreaterThanOrEqualTo(report.worst().measurement().value());
    assertThat(report.notes()).anyMatch(note -> note.contains("Padé"));
  }

  @Test
  void aFastPoleDoesNotHideThatTheShapingWeightHasChanged() {
    Model plant = Fixtures.model("k/(s+1) where k = 1..2");
    Problem problem = Fixtures.weighted(plant, Scheme.LOOP_SHAPING, "W1", "1/(s+0.1)");
    StateSpace controller =
        StandardForm.of(problem)
            .deliver(
                new StateSpace(Matrix.row(-1e7), Matrix.row(1e7), Matrix.row(0.2), Matrix.row(0)));
    assertThat(UncertainLoop.weighted(problem, controller)).isPresent();
    assertThat(
            UncertainLoop.weighted(
                Fixtures.weighted(plant, Scheme.LOOP_SHAPING, "W1", "1/(s+0.5)"), controller))
        .isEmpty();
  }

  @Test
  void aStoppedAnalysisSaysSoAndClaimsNothing() {
    Budget budget = Budget.unlimited();
    RobustReport report =
        RobustAnalysis.of(
            sensitivity(Fixtures.model("1/(s+a) where a = -2..0")),
            StateSpace.gain(3),
            Map.of(),
            budget,
            partial -> budget.cancel());
    assertThat(report.guarantees()).isEmpty();
    assertThat(report.notes()).anyMatch(note -> note.startsWith("The analysis was stopped"));
  }

  /** The pole at δ = 1 is on the axis, so the part at that end is halved as often as is allowed. */
  @Test
  void aNarrowRangeCanBeHalvedToTheEnd() {
    UncertainSystem loop =
        new UncertainSystem(
            new StateSpace(
                Matrix.row(-1), Matrix.row(1, 1), Matrix.column(1, 1), Matrix.zeros(2, 2)),
            List.of(Delta.real("k", 1, 1e6, 1e6 + 1e-6)));
    assertThat(new Subdivision(loop, Budget.unlimited()).isStable(1)).isFalse();
  }

  @Test
  void aSampledLoopWithFeedthroughAndADelayIsBoundedFromAbove() {
    UncertainSystem given =
        new UncertainSystem(
            Bilinear.toSampled(new RandomSystems(0).stable(2, 3, 3), 0.3),
            List.of(Delta.real("a", 1, -1, 1)));
    UncertainSystem family =
        given.within(
            new double[1], new double[] {0.5 / HinfNorm.of(given.loop().system()).value()});
    Problem problem =
        sensitivity(
            new Model(family.centre(), 0.3, "")
                .withUncertainty(Uncertainty.NONE.withFractional(Optional.of(family))));
    StateSpace controller =
        StateSpace.identity(2)
            .times(0.3 / HinfNorm.of(family.centre()).value())
            .withSampleTime(0.3);
    double proved =
        MultiplierAnalysis.gamma(
            UncertainLoop.weighted(problem, controller).orElseThrow(),
            Multipliers.SCALINGS,
            Budget.unlimited());
    double sampled =
        IntStream.rangeClosed(-5, 5)
            .mapToDouble(
                i ->
                    Verifier.measure(
                            problem.at(StateSpace.gain(i / 5.0).withSampleTime(0.3)),
                            controller,
                            Objective.HINF)
                        .value())
            .max()
            .orElseThrow();
    assertThat(proved / sampled).isBetween(1.0, 1.1);
  }
}
