package org.loopwright.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.loopwright.engine.Fixtures.model;
import static org.loopwright.engine.Fixtures.system;

import java.util.Collections;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.Pade;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;

/** Poles, zeros, minimal realizations and the root locus. */
class StructureTest {
  @Property(tries = 300, seed = "1")
  void integratorsSurviveAnyCoordinates(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    ZeroPoleGain loop = random.openLoop(random.decades(-6, 6));
    assertThat(Collections.frequency(Poles.of(random.disguised(loop.toStateSpace())), Complex.ZERO))
        .isEqualTo(Collections.frequency(loop.poles(), Complex.ZERO));
  }

  @Property(tries = 200, seed = "2")
  void theSystemLosesRankAtEachZero(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    StateSpace system = random.stable(5, 2, 2);
    List<Complex> zeros = Zeros.of(random.disguised(system));
    assertThat(zeros).hasSize(system.d().norm() > 0 ? 5 : 3);
    for (Complex zero : zeros) {
      double[] values = FrequencyResponse.evaluate(system, zero).singularValues();
      assertThat(values[1]).isLessThan(1e-6 * values[0]);
    }
  }

  @Test
  void transmissionZerosAreThoseOfTheWholeMatrix() {
    // The determinant is (1 − s)/((s + 1)²(s + 3)), although no entry has a zero.
    assertThat(Zeros.of(system("[1/(s+1), 2/(s+3); 1/(s+1), 1/(s+1)]")))
        .singleElement()
        .satisfies(zero -> assertThat(zero.re()).isCloseTo(1, within(1e-10)));
    assertThat(Zeros.of(system("[(s-2)/(s+1); (s-2)/(s+5)]")))
        .singleElement()
        .satisfies(zero -> assertThat(zero.re()).isCloseTo(2, within(1e-10)));
    assertThat(Zeros.of(system("[(s-2)/(s+1), (s-3)/(s+5)]"))).isEmpty();
  }

  @Test
  void aMinimalRealizationDropsHiddenModesOnly() {
    StateSpace minimal =
        Staircase.minimal(
            system("1/((s+1)(s+2))").then(system("(s+1)/(s+3)")).plus(system("1/(s-4)").times(0)));
    assertThat(Poles.of(minimal).stream().mapToDouble(Complex::re).toArray())
        .containsExactly(new double[] {-2, -3}, within(1e-9));
    assertThat(FrequencyResponse.dcGain(minimal).get(0, 0)).isCloseTo(1.0 / 6, within(1e-12));
  }

  @Test
  void hankelSingularValuesOfALagAndOfAnAllPass() {
    assertThat(BalancedRealization.of(system("6/(s+2)")).values().get(0))
        .isCloseTo(1.5, within(1e-12));
    assertThat(BalancedRealization.of(Pade.of(1, 3)).values())
        .hasSize(3)
        .allSatisfy(value -> assertThat(value).isCloseTo(1, within(1e-10)));
  }

  @Test
  void aSteadyGainIsInfiniteOnlyWhereTheSystemIntegrates() {
    Matrix gain = FrequencyResponse.dcGain(system("[-1/s, 3/(s+2)]"));
    assertThat(gain.get(0, 0)).isNegative().isInfinite();
    assertThat(gain.get(0, 1)).isCloseTo(1.5, within(1e-10));
  }

  @Test
  void thePhaseStartsAtItsLowFrequencyAsymptote() {
    assertThat(SisoResponse.of(model("1/s^3")).phaseDegrees(1)).isCloseTo(-270, within(1e-10));
    assertThat(SisoResponse.of(model("1/(s-1)")).phaseDegrees(1)).isCloseTo(-135, within(1e-10));
    assertThat(SisoResponse.of(model("(1-s)/(1+s) exp(-10s)")).phaseDegrees(1))
        .isCloseTo(-90 - Math.toDegrees(10), within(1e-9));
    assertThat(SisoResponse.of(ExpressionParser.parse("z^-3", 1)).phaseDegrees(8))
        .isCloseTo(-Math.toDegrees(24), within(1e-9));
  }

  @Test
  void branchesPassSmoothlyThroughABreakPoint() {
    // The poles of k/(s(s + 2)) are −1 ± √(1 − k).
    RootLocus locus = RootLocus.of(system("1/(s(s+2))"));
    assertThat(locus.gains().get(locus.gains().size() - 1)).isGreaterThan(100);
    for (List<Complex> branch : locus.branches()) {
      for (int i = 1; i < branch.size(); i++) {
        Complex pole = branch.get(i);
        assertThat(
                pole.times(pole.plus(Complex.real(2)))
                    .plus(Complex.real(locus.gains().get(i)))
                    .abs())
            .isLessThan(1e-9 * (1 + locus.gains().get(i)));
        if (pole.abs() < 20) {
          assertThat(pole.minus(branch.get(i - 1)).abs()).isLessThan(0.05 * (pole.abs() + 0.2));
        }
      }
    }
  }

  /** Sampling sends a fast pole to z = 0, where its digits are lost. */
  @ParameterizedTest
  @CsvSource({
    "1e5(s+3)/((s+1)(s+1e5))",
    "1e9(s+3)/((s^2+s+7)(s+1e6))",
    "1e9(s+2)/((s+1)(s+3e4)(s+1e5))"
  })
  void factoringAHeldSystemKeepsItsGain(String text) {
    StateSpace given = ExpressionParser.parse(text, 0).finitePart();
    Matrix mixing =
        Matrix.build(given.order(), given.order(), (i, j) -> i == j ? 1 : 0.3 + 0.1 * i);
    LinearSystem held =
        Sampling.zeroOrderHold(Model.of(given.transformed(mixing, mixing.inverse())), 0.01)
            .rational();
    // A hold keeps the steady-state gain.
    assertThat(
            FrequencyResponse.dcGain(Zeros.factor(held)).get(0, 0)
                / FrequencyResponse.dcGain(given).get(0, 0))
        .isBetween(1 - 1e-6, 1 + 1e-6);
  }
}
