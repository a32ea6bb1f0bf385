package org.loopwright.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.model;

import java.util.List;
import java.util.function.DoubleFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;

class MarginsTest {
  private static Margins margins(String loop) {
    return Margins.of(SisoResponse.of(model(loop)));
  }

  private static StateSpace randomLoop(RandomSystems random) {
    double scale = random.decades(-6, 6);
    Model loop = Model.of(random.openLoop(scale));
    return (random.chance(0.3)
            ? Sampling.zeroOrderHold(loop, random.decades(-2, -1.2) / scale)
            : loop)
        .finitePart();
  }

  private static List<Complex> closedLoopRates(StateSpace loop, double gain) {
    return Poles.rates(
        Eigen.valuesOf(loop.times(gain).feedback(StateSpace.identity(1)).a()), loop.sampleTime());
  }

  private static long unstable(List<Complex> rates) {
    return rates.stream().filter(rate -> rate.re() > 0).count();
  }

  @Property(tries = 1000, seed = "1")
  void theNyquistCountAgreesWithTheClosedLoopPoles(@ForAll long seed) {
    StateSpace loop = randomLoop(new RandomSystems(seed));
    Margins margins = Margins.of(SisoResponse.of(loop));
    long closed = unstable(closedLoopRates(loop, 1));
    assertThat(margins.encirclements())
        .hasValue((int) (closed - unstable(Poles.rates(Poles.of(loop), loop.sampleTime()))));
    assertThat(margins.closedLoopStable()).isEqualTo(closed == 0);
  }

  @Property(tries = 500, seed = "2")
  void eachMarginPutsAPoleOnTheBoundary(@ForAll long seed) {
    StateSpace loop = randomLoop(new RandomSystems(seed));
    Margins margins = Margins.of(SisoResponse.of(loop));
    // A pole of the loop under the gain k lies where 1 + k L vanishes.
    DoubleFunction<Complex> response =
        w ->
            Double.isInfinite(w)
                ? Complex.real(loop.d().get(0, 0))
                : FrequencyResponse.evaluate(
                        loop,
                        loop.isSampled()
                            ? Complex.polar(1, w * loop.sampleTime())
                            : new Complex(0, w))
                    .get(0, 0);
    for (Margins.GainMargin margin : margins.gainMargins()) {
      assertThat(response.apply(margin.frequency()).times(margin.ratio()).plus(Complex.ONE).abs())
          .isLessThan(1e-4);
    }
    for (Margins.PhaseMargin margin : margins.phaseMargins()) {
      assertThat(
              response
                  .apply(margin.frequency())
                  .times(Complex.polar(1, -Math.toRadians(margin.degrees())))
                  .plus(Complex.ONE)
                  .abs())
          .isLessThan(1e-4);
    }
  }

  @Property(tries = 500, seed = "3")
  void stabilityChangesAtNoGainThatIsNotListed(@ForAll long seed) {
    StateSpace loop = randomLoop(new RandomSystems(seed));
    List<Margins.GainMargin> listed = Margins.of(SisoResponse.of(loop)).gainMargins();
    for (double gain = 1e-2; gain < 1e2; gain *= 1.7) {
      double from = gain;
      if (listed.stream()
          .noneMatch(margin -> margin.ratio() > from && margin.ratio() < 1.7 * from)) {
        assertThat(unstable(closedLoopRates(loop, 1.7 * gain)))
            .isEqualTo(unstable(closedLoopRates(loop, gain)));
      }
    }
  }

  @Property(tries = 300, seed = "4")
  void coordinatesAndTimeScaleChangeNoMargin(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    ZeroPoleGain loop = random.openLoop(1);
    double speed = random.decades(-6, 6);
    Margins plain = Margins.of(SisoResponse.of(loop));
    Margins disguised =
        Margins.of(
            SisoResponse.of(random.disguised(RandomSystems.faster(loop.toStateSpace(), speed))));
    assertThat(disguised.closedLoopStable()).isEqualTo(plain.closedLoopStable());
    assertThat(disguised.encirclements()).isEqualTo(plain.encirclements());
    assertThat(disguised.phaseMargins()).hasSameSizeAs(plain.phaseMargins());
    for (int i = 0; i < plain.phaseMargins().size(); i++) {
      assertThat(disguised.phaseMargins().get(i).degrees())
          .isCloseTo(plain.phaseMargins().get(i).degrees(), within(1e-2));
      assertThat(disguised.phaseMargins().get(i).frequency() / speed)
          .isCloseTo(plain.phaseMargins().get(i).frequency(), withinPercentage(1e-2));
    }
  }

  @Property(tries = 200, seed = "5")
  void theDelayMarginSeparatesStableDelaysFromUnstableOnes(@ForAll long seed) {
    ZeroPoleGain loop = new RandomSystems(seed).openLoop(1);
    double margin = Margins.of(SisoResponse.of(loop)).delayMargin();
    if (margin > 0 && Double.isFinite(margin)) {
      assertThat(
              Margins.of(SisoResponse.of(new Model(loop, 0.999 * margin, ""))).closedLoopStable())
          .isTrue();
      assertThat(
              Margins.of(SisoResponse.of(new Model(loop, 1.001 * margin, ""))).closedLoopStable())
          .isFalse();
    }
  }

  @Test
  void aThirdOrderLagHasItsTextbookMargins() {
    Margins margins = margins("2/(s+1)^3");
    assertThat(margins.gainMargins())
        .singleElement()
        .satisfies(
            margin -> {
              assertThat(margin.ratio()).isCloseTo(4, within(1e-10));
              assertThat(margin.frequency()).isCloseTo(Math.sqrt(3), within(1e-10));
            });
    assertThat(margins.phaseMargins().get(0).degrees())
        .isCloseTo(180 - 3 * Math.toDegrees(Math.atan(Math.sqrt(Math.cbrt(4) - 1))), within(1e-9));
  }

  @Test
  void anIntegratorHasEveryMarginInClosedForm() {
    Margins margins = margins("5/s");
    assertThat(margins.gainMargins()).isEmpty();
    assertThat(margins.delayMargin()).isCloseTo(Math.PI / 10, within(1e-10));
    assertThat(margins.modulusMargin()).isCloseTo(1, within(1e-10));
    assertThat(margins.bandwidth()).isCloseTo(5, within(1e-9));
    assertThat(margins.diskMargin().phaseDegrees()).isCloseTo(90, within(1e-8));
  }

  @Test
  void theDiskMarginIsThatOfSeilerPackardAndGahinet() {
    // Their first example: 25/(s³ + 10 s² + 10 s + 10) has α = 0.46.
    assertThat(margins("25/(s^3+10s^2+10s+10)").diskMargin().alpha())
        .isCloseTo(0.46, within(0.005));
  }

  @Test
  void marginsAtBothEndsOfTheAxisAreListed() {
    assertThat(margins("2/(s-1)").gainMargins())
        .singleElement()
        .satisfies(
            margin -> {
              assertThat(margin.ratio()).isCloseTo(0.5, within(1e-12));
              assertThat(margin.frequency()).isZero();
            });
    assertThat(Margins.of(SisoResponse.of(ExpressionParser.parse("0.5/(z-1)", 0.1))).gainMargins())
        .singleElement()
        .satisfies(
            margin -> {
              assertThat(margin.ratio()).isCloseTo(4, within(1e-12));
              assertThat(margin.frequency()).isCloseTo(10 * Math.PI, within(1e-12));
            });
  }

  @ParameterizedTest
  @CsvSource({
    "1/s^2, false",
    "-1/(s+1), false",
    "8/(s+1)^3, false",
    "1/s exp(-1.57s), true",
    "1/s exp(-1.58s), false",
    "s/(s^2+1), true",
    "1/((s^2+1)(s+1)), false",
    "2(s+1)/(s+3) exp(-0.01s), false",
    "0, true"
  })
  void borderlineLoopsAreJudgedByTheCount(String loop, boolean stable) {
    assertThat(margins(loop).closedLoopStable()).isEqualTo(stable);
  }

  @Test
  void aCancelledPoleStillCounts() {
    assertThat(
            Margins.of(
                    SisoResponse.of(model("1/(s-1)")).times(SisoResponse.of(model("(s-1)/(s+2)"))))
                .closedLoopStable())
        .isFalse();
    assertThat(
            Margins.of(SisoResponse.of(model("1/s")).times(SisoResponse.of(model("s/(s+2)"))))
                .closedLoopStable())
        .isFalse();
  }

  @Test
  void loopsThatDoNotInteractKeepTheirOwnMargins() {
    List<Margins> loops =
        FeedbackLoop.of(model("diag(2/(s+1)^3, 1/(s+1)^3)"), StateSpace.identity(2)).margins();
    assertThat(loops.get(0).gainMargins().get(0).ratio()).isCloseTo(4, within(1e-8));
    assertThat(loops.get(1).gainMargins().get(0).ratio()).isCloseTo(8, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"1.56, true", "1.58, false"})
  void aDelayedMimoLoopIsStableUpToItsDelayMargin(double delay, boolean stable) {
    assertThat(
            FeedbackLoop.of(
                    new Model(model("diag(1/s, 0.5/s)").rational(), delay, ""),
                    StateSpace.identity(2))
                .isStable())
        .isEqualTo(stable);
  }
}
