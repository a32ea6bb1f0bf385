package org.loopwright.engine.synthesis.robust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.loopwright.engine.synthesis.robust.Guarantee.Coverage.CONSTANT;
import static org.loopwright.engine.synthesis.robust.Guarantee.Coverage.RATE_BOUNDED;
import static org.loopwright.engine.synthesis.robust.Guarantee.Coverage.TIME_VARYING;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.StateFrame;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.sdp.sos.PolynomialMatrix;
import org.loopwright.engine.synthesis.Budget;

/** Lyapunov functions that depend on the parameters. */
class ParametricAnalysisTest {
  private static final Budget BUDGET = Budget.unlimited();

  /** The largest gain on a grid over two parameters. */
  private static double sampled(UncertainSystem loop, int steps) {
    double worst = 0;
    for (int i = 0; i <= steps; i++) {
      for (int j = 0; j <= steps; j++) {
        worst =
            Math.max(worst, HinfNorm.of(loop.at(2.0 * i / steps - 1, 2.0 * j / steps - 1)).value());
      }
    }
    return worst;
  }

  /** Hol (2006), section 6.6.1: the largest size of a rational function on a rectangle. */
  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.85, 1})
  void theRationalFunctionOfTheThesisMatchesADenseSearch(double a) {
    Matrix fraction =
        Matrix.of(
            new double[][] {
              {0, 1, 0, 1, 1},
              {0.5, 0, 0.5, 0, 0},
              {2 * a, 0, a, 0, 0},
              {0, -2 * a, 0, -a, 1},
              {0, 0, 0, 1, 1}
            });
    UncertainSystem loop =
        new UncertainSystem(
                StateSpace.gain(fraction),
                List.of(Delta.real("x1", 2, -1, 1), Delta.real("x2", 2, -1, 1)))
            .within(new double[] {0.05, 0.025}, new double[] {0.75, 0.675});
    assertThat(
            new ParametricAnalysis(Variation.none(loop), 4).gamma(loop, BUDGET) / sampled(loop, 60))
        .isBetween(1.0, 1.001);
  }

  /** Hol (2006), section 6.6.2, with each parameter within ±1. */
  private static UncertainSystem helicopter() {
    return new UncertainSystem(
        new StateSpace(
            Fixtures.matrix(
                "[-0.0366 -0.096 0.018 -0.45; 0.0482 -18.2 0.0024 -4.02; 0.1 14 -0.707 1.42; 0 0 1"
                    + " 0]"),
            Fixtures.matrix("[0 0 0; 0 0 -0.0399; 0.05 0.01 0; 0 0 0]"),
            Fixtures.matrix("[0 1 0 0; 0 0 0 1; 0 1 0 0]"),
            Matrix.zeros(3, 3)),
        List.of(
            Delta.real("a1", 1, -1, 1), Delta.real("a2", 1, -1, 1), Delta.real("a3", 1, -1, 1)));
  }

  private static boolean isStableOnAGrid(UncertainSystem loop, double scale) {
    return IntStream.range(0, 729)
        .mapToObj(
            i ->
                IntStream.of(i % 9, i / 9 % 9, i / 81)
                    .mapToDouble(k -> scale * (k - 4) / 4)
                    .toArray())
        .allMatch(point -> Poles.areStable(loop.at(point)));
  }

  private static boolean isCertified(UncertainSystem loop, double scale, double rate) {
    return new ParametricAnalysis(new Variation(List.of(rate, rate, rate)), 1)
        .isStable(loop, scale, BUDGET);
  }

  @Test
  void theHelicopterIsCertifiedOnTheRangeThatSamplingAllows() {
    UncertainSystem loop = helicopter();
    double limit = MultiplierAnalysis.margin(scale -> isStableOnAGrid(loop, scale), 0, 200, BUDGET);
    assertThat(isCertified(loop, limit, 0)).isTrue();
    assertThat(isCertified(loop, 1.011 * limit, 0)).isFalse();
    assertThat(isCertified(loop, 0.9 * limit, 10)).isTrue();
    assertThat(isCertified(loop, 0.9 * limit, 1000)).isFalse();
    assertThat(MultiplierAnalysis.isStable(loop, limit / 2, Multipliers.FULL_BLOCK, BUDGET))
        .isFalse();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void noSampleExceedsABoundWhichGrowsWithTheRates(long seed) {
    UncertainSystem family =
        new UncertainSystem(
            new RandomSystems(seed).stable(3, 4, 4),
            List.of(Delta.real("a", 2, -1, 1), Delta.real("b", 1, -1, 1)));
    double radius = 0.95 / HinfNorm.of(family.loop().system()).value();
    UncertainSystem loop = family.within(new double[2], new double[] {radius, radius});
    double constant = new ParametricAnalysis(Variation.none(loop), 2).gamma(loop, BUDGET);
    double bounded =
        new ParametricAnalysis(Variation.of(loop, Map.of("a", 1.0)), 2).gamma(loop, BUDGET);
    assertThat(constant / sampled(loop, 20)).isBetween(1.0, 1.02);
    assertThat(bounded)
        .isBetween(
            constant / 1.001, 1.001 * MultiplierAnalysis.gamma(loop, Multipliers.SCALINGS, BUDGET));
  }

  private static RobustReport oscillator(Model plant, double rate) {
    return RobustAnalysis.of(
        Fixtures.weighted(plant, Scheme.MIXED_SENSITIVITY, "W1", "1"),
        StateSpace.gain(0.1),
        Map.of("k", rate),
        BUDGET,
        report -> {});
  }

  /**
   * The loop is x″ + 0.1 x′ + (k + 0.1) x = 0. By Mathieu's equation, k = 1 + ε cos 2.1t pumps it
   * once ε exceeds 0.21, which takes a rate of 0.44. That is 0.42 of the range.
   */
  @Test
  void aSlowStiffnessIsCertifiedAndOneThatCanPumpTheOscillatorIsNot() {
    Model plant = Fixtures.model("1/(s^2+0.1s+k) where k = 0.5..1.5");
    RobustReport slow = oscillator(plant, 0.05);
    assertThat(slow.gamma(TIME_VARYING)).isInfinite();
    assertThat(slow.gamma(RATE_BOUNDED) / slow.gamma(CONSTANT)).isBetween(1.0, 2.0);
    assertThat(slow.margin(RATE_BOUNDED)).isGreaterThan(1);
    assertThat(slow.summary())
        .contains("for constant parameters, γ ≤ ", "if they vary within their rate bounds");
    assertThat(slow.notes()).anyMatch(note -> note.contains("k by at most 0.05 per second"));
    RobustReport quick = oscillator(plant, 0.5);
    assertThat(quick.gamma(RATE_BOUNDED)).isInfinite();
    assertThat(quick.margin(RATE_BOUNDED)).isBetween(quick.margin(TIME_VARYING), 0.43);
    assertThat(quick.summary()).endsWith("but nothing if they vary within their rate bounds.");
  }

  /** For x′ = (δ/2 − 1) x + w and z = x, the gain is 2, which V = 2x² proves. */
  @Test
  void falseClaimsAreRejected() {
    UncertainSystem loop =
        new UncertainSystem(
            new StateSpace(
                Matrix.row(-1), Matrix.row(0.5, 1), Matrix.column(1, 1), Matrix.zeros(2, 2)),
            List.of(Delta.real("a", 1, -1, 1)));
    assertThat(claim(0, 0, 2.1).holdsFor(loop)).isTrue();
    assertThat(claim(0, 0, 1.999).holdsFor(loop)).isFalse();
    assertThat(claim(0.01, 0.1, 2.1).holdsFor(loop)).isTrue();
    assertThat(claim(0.01, 100, 2.1).holdsFor(loop)).isFalse();
    assertThat(claim(0.01, Double.POSITIVE_INFINITY, 2.1).holdsFor(loop)).isFalse();
  }

  private static ParametricDissipation claim(double slope, double rate, double gamma) {
    Variation variation = new Variation(List.of(rate));
    return new ParametricDissipation(
        new StateFrame(Matrix.identity(1), Matrix.identity(1)),
        Matrix.identity(3),
        variation,
        PolynomialMatrix.of(2).plus(PolynomialMatrix.variable(0).times(slope)),
        List.of(0.0),
        Collections.nCopies(
            variation.corners().size(),
            new ParametricDissipation.Case(
                PolynomialMatrix.of(Matrix.column(-1, -0.001, 0)), Optional.empty())),
        gamma);
  }

  @Test
  void aSampledPlantGetsANoteInPlaceOfARateBound() {
    UncertainSystem family =
        new UncertainSystem(
            new StateSpace(
                Matrix.row(0.5),
                Matrix.row(0.2, 1, 1),
                Matrix.column(1, 1, 1),
                Matrix.zeros(3, 3),
                0.1),
            List.of(Delta.real("a", 1, -1, 1)));
    RobustReport report =
        RobustAnalysis.of(
            GeneralizedProblem.of(family, 1, 1),
            StateSpace.gain(0).withSampleTime(0.1),
            Map.of("a", 1.0),
            BUDGET,
            partial -> {});
    assertThat(report.guarantees()).noneMatch(guarantee -> guarantee.coverage() == RATE_BOUNDED);
    assertThat(report.notes()).anyMatch(note -> note.contains("sampled"));
    assertThat(report.gamma(CONSTANT) * 0.3).isBetween(1.0, 1.01);
  }

  @Test
  void tooManyRatesAreSkippedWithTheirSize() {
    List<Delta> deltas =
        IntStream.range(0, 10).mapToObj(k -> Delta.real("p" + k, 1, -1, 1)).toList();
    Matrix weights = Matrix.build(1, 12, (i, j) -> 0.1);
    UncertainSystem family =
        new UncertainSystem(
            new StateSpace(Matrix.row(-1), weights, weights.transposed(), Matrix.zeros(12, 12)),
            deltas);
    Map<String, Double> rates =
        deltas.stream().collect(Collectors.toMap(Delta::name, delta -> 1.0));
    RobustReport report =
        RobustAnalysis.of(
            GeneralizedProblem.of(family, 1, 1), StateSpace.gain(0), rates, BUDGET, partial -> {});
    assertThat(report.guarantees()).noneMatch(guarantee -> guarantee.coverage() == RATE_BOUNDED);
    assertThat(report.notes())
        .anyMatch(note -> note.matches(".*degree 1 was too large.* \\d+ variables."));
  }

  /**
   * The scaling of a dynamic block is constant, so the bound is at most that of constant scalings.
   */
  @Test
  void unmodelledDynamicsAreCoveredBesideAParameter() {
    Model plant = Fixtures.model("1/(s^2+s+k) where k = 0.5..1.5");
    RobustReport report =
        oscillator(
            plant.withUncertainty(
                plant.uncertainty().withWeight(Optional.of(Model.gain(0.5)), false)),
            0.1);
    assertThat(report.guarantees())
        .filteredOn(guarantee -> guarantee.coverage() == RATE_BOUNDED)
        .singleElement()
        .matches(guarantee -> guarantee.gamma() >= report.worst().measurement().value())
        .matches(guarantee -> guarantee.gamma() < report.guarantees().get(0).gamma());
  }

  /**
   * By averaging, k = 1 + ε cos 2t takes ε/2 from the damping of one phase of the oscillation. The
   * gain at that phase is then about 1/(0.3 − ε/2), and the rate is 2ε.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3})
  void noSimulationWithinTheRateExceedsTheBound(double swing) {
    UncertainSystem loop = Fixtures.model("s/(s^2+0.3s+k) where k = 0.5..1.5").family();
    double bound =
        new ParametricAnalysis(Variation.of(loop, Map.of("k", 2 * swing)), 2).gamma(loop, BUDGET);
    double simulated =
        Math.max(pumpedGain(loop, swing, Math.PI / 4), pumpedGain(loop, swing, -Math.PI / 4));
    assertThat(bound).isFinite();
    assertThat(simulated).isBetween(0.9 / (0.3 - swing / 2), bound);
  }

  /** The gain in energy under the force sin(t + phase), by the trapezoidal rule. */
  private static double pumpedGain(UncertainSystem loop, double swing, double phase) {
    double step = 0.1;
    Matrix x = Matrix.zeros(2, 1);
    double input = 0;
    double output = 0;
    for (int i = 0; i < 3000; i++) {
      StateSpace now = Bilinear.toSampled(loop.at(2 * swing * Math.cos(2 * i * step)), step);
      double w = Math.sin(i * step + phase);
      input += w * w;
      output += Math.pow(now.c().times(x).plus(now.d().times(w)).get(0, 0), 2);
      x = now.a().times(x).plus(now.b().times(w));
    }
    return Math.sqrt(output / input);
  }
}
