package org.loopwright.engine.synthesis.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;

/** Each relaxation alone, on one box. */
class PartialDualizationTest {
  private static double bound(String family, BoxedLoop loop, int degree) {
    assertThat(Relaxations.named(family).objection(loop, degree)).isEmpty();
    return Relaxations.named(family).bound(loop, degree, () -> false).gamma();
  }

  /** Table 5.1 has 0.1811 for a basis of about this size. The optimum is 0.183199. */
  @Test
  void sumsOfSquaresReachThePublishedBoundAndFindTheOptimizer() {
    Inquiry inquiry = Inquiries.fourthOrder(5);
    Relaxation.Bound bound = new PartialSos().bound(BoxedLoop.of(inquiry), 2, () -> false);
    assertThat(bound.gamma()).isBetween(0.1811, 0.1832);
    assertThat(inquiry.box().at(bound.optimizer().get(0), bound.optimizer().get(1)))
        .containsExactly(new double[] {-35.9155, -26.8404}, within(0.01));
  }

  /** Section 5.5.1 has 0.3882 for this box. */
  @ParameterizedTest
  @CsvSource({"s-procedure, 1", "partial-sos, 0", "partial-sos, 1"})
  void aSmallBoxGetsThePublishedBound(String family, int degree) {
    Inquiry inquiry = Inquiries.fourthOrder(0.1);
    assertThat(bound(family, BoxedLoop.of(inquiry), degree))
        .isBetween(0.3882, Inquiries.leastOnGrid(inquiry, inquiry.box(), 5));
  }

  @Test
  void theSProcedureIsExactOnTheWholeBoxWithThePeaksOfTheOptimum() {
    Inquiry inquiry = Inquiries.fourthOrder(5);
    Champion champion = new Champion(new Loops(inquiry), inquiry.box());
    champion.offer(new double[] {-35.9155, -26.8404});
    BoxedLoop loop = new BoxedLoop(new Loops(inquiry), inquiry.box(), champion.target());
    assertThat(bound("s-procedure", loop, 4)).isBetween(0.1831, 0.1832);
  }

  @ParameterizedTest
  @CsvSource({"s-procedure, 3, true", "partial-sos, 1, false"})
  void noBoundExceedsAValueInItsBox(String family, int degree, boolean feedthrough) {
    int tight = 0;
    for (int seed = 0; seed < 12; seed++) {
      Inquiry whole = Inquiries.random(seed, 3, 1 + seed % 2, feedthrough);
      double reach = seed < 8 ? 0.02 : 0.5;
      Inquiry inquiry =
          Inquiries.of(
              whole.task(),
              Arrays.copyOf(new double[] {-reach, reach, -reach, reach}, 2 * whole.box().size()));
      double least = Inquiries.leastOnGrid(inquiry, inquiry.box(), 5);
      double bound = bound(family, BoxedLoop.of(inquiry), degree);
      assertThat(bound).as("seed " + seed).isLessThanOrEqualTo(least);
      tight += bound > 0.8 * least ? 1 : 0;
    }
    assertThat(tight).as("bounds that say something").isGreaterThanOrEqualTo(8);
  }

  /** The norm is |1 + k|, so 1 at least for k from 0 to 2. Then 2 + q is z, with q = δ. */
  @Test
  void theCheckTakesATrueClaimAndNoFalseOne() {
    BoxedLoop loop =
        BoxedLoop.of(Inquiries.ofGain(StateSpace.gain(Fixtures.matrix("1 1; 1 0")), 1, 0, 2));
    ProbeForms forms = new ProbeForms(loop, loop.probes(1, () -> false));
    for (double scaling : new double[] {-1, 0, 0.5, 1, 2, 100}) {
      ProbeForms.Multipliers multipliers =
          new ProbeForms.Multipliers(
              List.of(1.0),
              List.of(Matrix.identity(2).times(scaling)),
              List.of(Matrix.zeros(2, 2)));
      assertThat(forms.proves(1 + 1e-12, multipliers)).isFalse();
      assertThat(forms.proves(0.999, multipliers)).isEqualTo(scaling == 1);
    }
    assertThat(bound("partial-sos", loop, 0)).isBetween(0.999, 1.0);
  }

  @Test
  void theProgramsGrowAtMostWithTheSquareOfTheStates() {
    BoxedLoop small = BoxedLoop.of(Inquiries.random(1, 20, 2, false));
    BoxedLoop large = BoxedLoop.of(Inquiries.random(1, 40, 2, false));
    assertThat(new PartialSos().unknowns(large, 2) / new PartialSos().unknowns(small, 2))
        .isBetween(3.0, 4.0);
    assertThat(new SProcedure().unknowns(large, 3)).isEqualTo(new SProcedure().unknowns(small, 3));
    assertThat(new PartialSos().objection(large, 4).orElseThrow())
        .contains("40 states", "variables", "s-procedure");
  }

  /** The mode at 1 + k is neither excited by w nor seen in z. */
  @Test
  void aHiddenUnstableModeIsProvedOnlyWhereItIsUnstableThroughout() {
    StateSpace system =
        new StateSpace(
            Fixtures.matrix("1 0; 0 -1"),
            Fixtures.matrix("0 1; 1 0"),
            Fixtures.matrix("0 1; 1 0"),
            Matrix.zeros(2, 2));
    assertThat(Instability.isProved(BoxedLoop.of(Inquiries.ofGain(system, 1, -0.2, 0.6)))).isTrue();
    assertThat(Instability.isProved(BoxedLoop.of(Inquiries.ofGain(system, 1, -1.001, 3))))
        .isFalse();
    assertThat(Instability.isProved(BoxedLoop.of(Inquiries.ofGain(system, 1, -3, -2)))).isFalse();
  }

  /** Kd multiplies the filter, so their product is a fifth coordinate. */
  @Test
  void theCoordinatesOfAPidHoldEveryControllerOfItsBox() {
    Inquiry inquiry =
        Inquiries.of(
            Inquiries.task(
                Fixtures.weighted(Fixtures.model("1/(s+1)^3"), Scheme.MIXED_SENSITIVITY, "W1", "1"),
                Structure.series(Block.PID)),
            0.1,
            3,
            0.2,
            1,
            -0.3,
            2,
            5,
            70);
    BoxedLoop loop = BoxedLoop.of(inquiry);
    assertThat(loop.coordinates()).isEqualTo(5);
    double[] delta = {0.3, -0.7, 0.9, -0.4, 0.9 * -0.4};
    Matrix gain =
        loop.centre()
            .middle()
            .plus(loop.spread().times(Matrix.diagonal(delta)).times(loop.gather()));
    assertThat(gain.minus(loop.loops.gainAt(inquiry.box().at(delta))).norm()).isLessThan(1e-12);
    assertThat(loop.centre().radius().norm()).isLessThan(1e-11);
  }
}
