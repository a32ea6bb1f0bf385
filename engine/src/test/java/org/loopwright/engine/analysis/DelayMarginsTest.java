package org.loopwright.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.model;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.analysis.Margins.GainMargin;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

class DelayMarginsTest {
  private static FeedbackLoop loop(StateSpace plant, double delay) {
    return FeedbackLoop.of(new Model(plant, delay, ""), StateSpace.identity(2));
  }

  /** The 2 by 2 plant with the same model in every entry. */
  private static StateSpace everywhere(String entry) {
    return StateSpace.gain(Matrix.row(1, 1))
        .then(model(entry).finitePart())
        .then(StateSpace.gain(Matrix.row(1, 1).transposed()));
  }

  /** Where exp(−τs)/(s + 1) lags by 180° and so many whole turns. */
  private static double phaseCrossover(double delay, int turns) {
    DoubleUnaryOperator lag = w -> Math.atan(w) + delay * w;
    double low = 0;
    double high = (2 * turns + 1) * Math.PI / delay;
    for (int i = 0; i < 100; i++) {
      double middle = (low + high) / 2;
      if (lag.applyAsDouble(middle) < (2 * turns + 1) * Math.PI) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static void assertMargin(GainMargin margin, double ratio, double frequency) {
    assertThat(margin.ratio()).isCloseTo(ratio, withinPercentage(1e-5));
    assertThat(margin.frequency()).isCloseTo(frequency, withinPercentage(1e-5));
  }

  /** With g in every entry, each loop is g/(1 + g), whose margins are those of g less 1. */
  @ParameterizedTest
  @ValueSource(doubles = {0.001, 1, 3, 100})
  void coupledLoopsHaveTheMarginsOfTheExactDelay(double delay) {
    for (Margins margins : loop(everywhere("0.4/(s+1)"), delay).margins()) {
      assertThat(margins.closedLoopStable()).isTrue();
      List<GainMargin> listed = margins.gainMargins();
      assertThat(listed).hasSizeGreaterThanOrEqualTo(4);
      for (int k = 0; k < listed.size(); k++) {
        double w = phaseCrossover(delay, k);
        assertMargin(listed.get(k), Math.hypot(1, w) / 0.4 - 1, w);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2/(s+1)^6, 0.001",
    "(s+0.1)/(s^2(s+3)), 0.5",
    "0.3s/((s^2+4)(s+1)), 1",
    "(s^2+9)/(s+2)^3, 1",
    "2/(s-1), 0.2",
    "0.5(s+3)/(s+2), 1"
  })
  void aLoopThatDoesNotInteractIsTheSisoLoop(String entry, double delay) {
    SisoResponse alone = SisoResponse.of(new Model(model(entry).rational(), delay, ""));
    Margins expected = Margins.of(alone);
    FeedbackLoop loop = loop(model("diag(" + entry + ", 0.1/(s+1))").finitePart(), delay);
    Margins margins = loop.margins().get(0);
    for (int k = 0; k < 4; k++) {
      GainMargin margin = expected.gainMargins().get(k);
      assertMargin(margins.gainMargins().get(k), margin.ratio(), margin.frequency());
    }
    assertThat(margins.closedLoopStable()).isEqualTo(expected.closedLoopStable());
    assertThat(margins.delayMargin()).isCloseTo(expected.delayMargin(), within(1e-7));
    assertThat(margins.modulusMargin()).isCloseTo(expected.modulusMargin(), within(1e-6));
    SisoResponse broken = loop.brokenLoops().get(0);
    for (double w = 0.013; w < 1e6; w *= 3) {
      assertThat(broken.phaseDegrees(w)).isCloseTo(alone.phaseDegrees(w), within(1e-4));
      assertThat(broken.times(alone).phaseDegrees(w))
          .isCloseTo(alone.times(alone).phaseDegrees(w), within(1e-4));
    }
  }

  /**
   * The loop is −exp(−2s)/(4 (s + 1)²), so it is real and negative where exp(−s)/(s + 1) is real.
   */
  @Test
  void aPathThroughAnotherLoopIsDelayedTwice() {
    StateSpace crossed =
        new StateSpace(
            Matrix.identity(2).negated(),
            Matrix.identity(2),
            Matrix.build(2, 2, (i, j) -> i == j ? 0 : 0.5),
            Matrix.zeros(2, 2));
    List<GainMargin> listed = loop(crossed, 1).margins().get(0).gainMargins();
    assertMargin(listed.get(0), 4, 0);
    for (int k = 0; k < 2; k++) {
      double w = phaseCrossover(1, k);
      assertMargin(listed.get(2 * k + 1), 4 * (1 + w * w), w);
    }
  }

  /** 1 + L = (1 + 2g)/(1 + g) is least where g = −0.4, and the loop is unstable if 2|g| > 1. */
  @Test
  void aDirectPathRipplesWithoutEnd() {
    Margins margins = loop(everywhere("0.4(s+1)/(s+2)"), 1).margins().get(0);
    assertThat(margins.modulusMargin()).isCloseTo(0.2 / 0.6, within(1e-6));
    assertThat(loop(everywhere("0.6"), 1).margins().get(0).closedLoopStable()).isFalse();
  }

  @Test
  void aLongListKeepsTheFirstMarginsAndThoseNearestToOne() {
    Margins margins = Margins.of(SisoResponse.of(model("1000/(s+1) exp(-100s)")));
    List<GainMargin> listed = margins.gainMargins();
    assertThat(listed).hasSize(100);
    assertThat(margins.hasMoreGainMargins()).isTrue();
    double unitGain = Math.sqrt(1000 * 1000 - 1);
    int lastBelow = (int) ((Math.atan(unitGain) + 100 * unitGain - Math.PI) / (2 * Math.PI));
    for (int k = 0; k < 100; k++) {
      double w = phaseCrossover(100, k < 98 ? k : lastBelow + k - 98);
      assertMargin(listed.get(k), Math.hypot(1, w) / 1000, w);
    }
  }

  /** The peak of 0.01/(2ζ√(1 − ζ²)) lies some 1,600 turns out, and crossovers are 0.063 apart. */
  @Test
  void theSmallestMarginMayLieAtADistantResonance() {
    Margins margins = Margins.of(SisoResponse.of(model("100/(s^2+10s+10000) exp(-100s)")));
    assertThat(margins.smallestGainMargin().orElseThrow().ratio())
        .isCloseTo(10 * Math.sqrt(1 - 0.05 * 0.05), within(3e-4));
    assertThat(margins.gainMargins().get(0).frequency()).isCloseTo(Math.PI / 100, within(1e-5));
  }

  /** 0.5 z⁻ⁿ is real and negative at each odd multiple of π/n up to π. */
  @ParameterizedTest
  @CsvSource({"200, false", "202, true", "500, true"})
  void aSampledDelayHasMoreMarginsOnlyIfTheListIsCut(int samples, boolean more) {
    Model loop = new Model(ExpressionParser.parse("0.5/z", 1).rational(), samples - 1, "");
    Margins margins = Margins.of(SisoResponse.of(loop));
    assertThat(margins.gainMargins()).hasSize(100);
    assertMargin(margins.gainMargins().get(0), 2, Math.PI / samples);
    assertThat(margins.hasMoreGainMargins()).isEqualTo(more);
  }

  /** By definition, 1/(1 + L) of a broken loop is a diagonal entry of (I + G)⁻¹. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aLoopThatNeedsAHighPadeOrderKeepsItsResponse(long seed) {
    Random random = new Random(seed);
    Matrix.Entries normal = (i, j) -> random.nextGaussian();
    StateSpace plant =
        new StateSpace(
            Matrix.build(10, 10, normal).shifted(-3.5),
            Matrix.build(10, 3, normal),
            Matrix.build(3, 10, normal).times(0.4),
            Matrix.zeros(3, 3));
    FeedbackLoop loop = FeedbackLoop.of(new Model(plant, 2, ""), StateSpace.identity(3));
    List<SisoResponse> broken = loop.brokenLoops();
    for (int i = 0; i < 3; i++) {
      for (double w = 0.001; w < 100; w *= 3) {
        Complex sensitivity = loop.at(w).closed(FeedbackLoop.Channel.S).get(i, i);
        assertThat(
                broken.get(i).at(w).plus(Complex.ONE).times(sensitivity).minus(Complex.ONE).abs())
            .isLessThan(1e-7);
      }
    }
  }

  @Test
  void aLoopWithoutGainHasNoMargins() {
    Margins margins = loop(model("diag(0, 1/(s+1))").finitePart(), 1).margins().get(0);
    assertThat(margins.gainMargins()).isEmpty();
    assertThat(margins.hasMoreGainMargins()).isFalse();
    assertThat(margins.modulusMargin()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0 1; 0 0", "0 0; 1 0", "0 1; 0 0.5", "0 1 0; -1 0 1; 0 0 0", "1 1; 0 0"})
  void aPersistentModeThatIsCutOffMakesADelayedLoopUnstable(String packed) {
    Matrix matrix = Fixtures.matrix(packed);
    assertThat(
            FeedbackLoop.of(
                    Fixtures.model("exp(-0.1s)/(s+1)"),
                    StateSpace.unpacked(matrix, matrix.rows() - 1))
                .isStable())
        .isFalse();
  }
}
