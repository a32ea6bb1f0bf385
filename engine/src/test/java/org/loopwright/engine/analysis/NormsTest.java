package org.loopwright.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.system;

import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.StateSpace;

class NormsTest {
  private static StateSpace randomSystem(RandomSystems random) {
    return random.stable(random.between(1, 9), random.between(1, 3), random.between(1, 3));
  }

  @Property(tries = 200, seed = "1")
  void theNormIsAttainedAndNoGridPointExceedsIt(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    double speed = random.decades(-6, 6);
    StateSpace system =
        Bilinear.toSampled(
            RandomSystems.faster(randomSystem(random), speed),
            random.chance(0.3) ? 0.3 / speed : 0);
    Peak norm = HinfNorm.of(system);
    FrequencyResponse response = FrequencyResponse.of(system);
    assertThat(
            Double.isFinite(norm.frequency())
                ? response.gainAt(norm.frequency())
                : Svd.largest(system.d()))
        .isCloseTo(norm.value(), withinPercentage(1e-6));
    double[] grid =
        FrequencyGrid.through(
            Poles.rates(Poles.of(system), system.sampleTime()),
            new FrequencyGrid.Band(1e-3 * speed, 1e3 * speed),
            150);
    assertThat(Arrays.stream(grid).map(response::gainAt).max().orElseThrow())
        .isLessThan(norm.value() * (1 + 1e-7));
  }

  @Property(tries = 200, seed = "2")
  void coordinatesUnitsAndTimeScaleChangeNoNorm(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    StateSpace given = randomSystem(random);
    StateSpace system = given.withFeedthrough(given.d().times(0));
    double speed = random.decades(-6, 6);
    double units = random.decades(-6, 6);
    StateSpace disguised = random.disguised(RandomSystems.faster(system, speed)).times(units);
    assertThat(HinfNorm.of(disguised).value() / units)
        .isCloseTo(HinfNorm.of(system).value(), withinPercentage(1e-3));
    assertThat(H2Norm.of(disguised) / units / Math.sqrt(speed))
        .isCloseTo(H2Norm.of(system), withinPercentage(1e-3));
    assertThat(BalancedRealization.of(disguised).values().get(0) / units)
        .isCloseTo(BalancedRealization.of(system).values().get(0), withinPercentage(1e-3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1e-3, 1e-7})
  void aResonanceHasItsTextbookNorms(double damping) {
    StateSpace system = system("1/(s^2+" + 2 * damping + "s+1)");
    assertThat(HinfNorm.of(system).value())
        .isCloseTo(1 / (2 * damping * Math.sqrt(1 - damping * damping)), withinPercentage(1e-6));
    assertThat(H2Norm.of(system)).isCloseTo(Math.sqrt(1 / (4 * damping)), withinPercentage(1e-6));
  }

  @Test
  void aSampledLagHasTheEnergyOfItsGeometricSeries() {
    assertThat(H2Norm.of(ExpressionParser.parse("z/(z-0.5)", 1).rational()))
        .isCloseTo(Math.sqrt(4.0 / 3), within(1e-12));
  }

  @Test
  void unstableAndDirectSystemsHaveNoFiniteNorm() {
    assertThat(HinfNorm.of(system("1/(s-1)")).value()).isInfinite();
    assertThat(HinfNorm.of(system("1/(s^2+1)")).value()).isInfinite();
    assertThat(H2Norm.of(system("s/(s+1)"))).isInfinite();
  }
}
