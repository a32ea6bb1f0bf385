package org.loopwright.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.model;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.Model;

class TimeDomainTest {
  private static StepResponse.Figures figures(String expression) {
    return StepResponse.of(model(expression), 0).figures(0).orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "3/(2s+1), 3, 2, 0",
    "-3/(2e-6s+1), -3, 2e-6, 0",
    "1/(1e5s+1) exp(-4e4s), 1, 1e5, 4e4",
    "1/((1000s+1)(1e-6s+1)), 1, 1000, 0"
  })
  void aLagHasItsTextbookFigures(
      String expression, double gain, double timeConstant, double delay) {
    StepResponse.Figures step = figures(expression);
    assertThat(step.finalValue()).isCloseTo(gain, withinPercentage(1e-8));
    assertThat(step.riseTime()).isCloseTo(timeConstant * Math.log(9), withinPercentage(0.05));
    assertThat(step.settlingTime())
        .isCloseTo(delay + timeConstant * Math.log(50), withinPercentage(0.05));
    assertThat(step.overshootPercent()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"0.5, 1", "0.1, -2", "0.001, 1"})
  void overshootFollowsTheDamping(double damping, double gain) {
    assertThat(figures(gain + "/(s^2+" + 2 * damping + "s+1)").overshootPercent())
        .isCloseTo(
            100 * Math.exp(-Math.PI * damping / Math.sqrt(1 - damping * damping)),
            withinPercentage(0.005));
  }

  @Test
  void aSlowTailDecidesTheSettlingTime() {
    assertThat(figures("0.9/(0.001s+1) + 0.1/(1000s+1)").settlingTime())
        .isCloseTo(1000 * Math.log(5), withinPercentage(0.05));
  }

  @Test
  void aResponseThatReturnsToZeroHasNoRise() {
    StepResponse.Figures step = figures("s/(s+1)");
    assertThat(step.finalValue()).isZero();
    assertThat(step.riseTime()).isNaN();
    assertThat(step.settlingTime()).isCloseTo(Math.log(50), withinPercentage(0.05));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1/s", "1/(s^2+1)", "1/(s-1)"})
  void aResponseThatNeverSettlesHasNoFigures(String expression) {
    assertThat(StepResponse.of(model(expression), 0).figures(0)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.2, 0.23})
  void aZeroOrderHoldKeepsTheStepResponseAtTheSamples(double delay) {
    StepResponse step =
        StepResponse.of(
            Sampling.zeroOrderHold(new Model(model("(s+2)/(s+1)").rational(), delay, ""), 0.1), 0);
    for (int i = 1; i < 30; i++) {
      assertThat(step.values(0)[i]).isCloseTo(2 - Math.exp(delay - step.times()[i]), within(1e-12));
    }
  }

  @Test
  void prewarpingMakesTustinExactAtOneFrequency() {
    Model plant = model("(s+1)/(s^2+0.1s+9)");
    assertThat(
            FrequencyResponse.of(Sampling.tustin(plant, 0.5, 3))
                .at(3)
                .minus(FrequencyResponse.of(plant).at(3))
                .gain())
        .isLessThan(1e-11);
  }

  @Test
  void matchingMapsTheRootsAndKeepsTheLowFrequencyGain() {
    Model plant = model("5(s+2)/(s(s+1)(s+4))");
    Model sampled = Sampling.matched(plant, 0.1);
    assertThat(Poles.of(sampled.rational()).stream().mapToDouble(Complex::re).toArray())
        .containsExactly(new double[] {Math.exp(-0.4), Math.exp(-0.1), 1}, within(1e-12));
    assertThat(Zeros.of(sampled.rational()).stream().mapToDouble(Complex::re).toArray())
        .containsExactly(new double[] {Math.exp(-0.2), -1}, within(1e-12));
    assertThat(SisoResponse.of(sampled).magnitude(1e-5))
        .isCloseTo(SisoResponse.of(plant).magnitude(1e-5), withinPercentage(1e-6));
  }
}
