package org.loopwright.engine.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.system;

import java.util.Arrays;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.CoprimeFactors;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.reduction.Reduction;
import org.loopwright.engine.synthesis.reduction.Reduction.Cut;

class ReductionTest {
  @Property(tries = 100, seed = "1")
  void theBalancedErrorLiesBetweenItsBounds(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    StateSpace system = Bilinear.toSampled(random.stable(7, 2, 2), random.chance(0.3) ? 0.1 : 0);
    Reduction reduction = Reduction.balanced(system);
    int order = random.between(0, 6);
    double tail = reduction.values().subList(order, 7).stream().mapToDouble(value -> value).sum();
    double noise = 1e-7 * reduction.values().get(0);
    for (Cut cut : Cut.values()) {
      assertThat(Reduction.error(system, reduction.toOrder(order, cut)))
          .isBetween(reduction.values().get(order) - noise, 2 * tail + noise);
    }
    assertThat(
            FrequencyResponse.dcGain(reduction.toOrder(order, Cut.RESIDUALIZATION))
                .minus(FrequencyResponse.dcGain(system))
                .norm())
        .isLessThan(noise);
  }

  @ParameterizedTest
  @EnumSource(Reduction.Method.class)
  void everyMethodKeepsIntegratorsAndUnstablePoles(Reduction.Method method) {
    Model plant = Fixtures.model("1e6 (s+2)/(s(s-1)(s+50)(s^2+20s+40000))");
    Reduction reduction = Reduction.ofPlant(method, plant, Optional.of(system("10")));
    StateSpace reduced = reduction.toOrder(3, Cut.RESIDUALIZATION);
    assertThat(Poles.of(reduced))
        .hasSize(3)
        .contains(Complex.ZERO)
        .anyMatch(pole -> pole.minus(Complex.ONE).abs() < 1e-9);
    assertThat(FrequencyResponse.of(reduced).gainAt(3))
        .isCloseTo(FrequencyResponse.of(plant).gainAt(3), withinPercentage(1));
    assertThatThrownBy(() -> reduction.toOrder(1, Cut.TRUNCATION))
        .hasMessageContaining("at least 2");
  }

  @Test
  void aWeightDecidesWhichResonanceIsKept() {
    StateSpace system = system("1/(s^2+0.02s+1) + 3000/(s^2+2s+10000)");
    StateSpace unit = StateSpace.identity(1);
    assertThat(Poles.of(Reduction.balanced(system).toOrder(2, Cut.TRUNCATION)).get(0).abs())
        .isCloseTo(1, within(0.01));
    assertThat(
            Poles.of(
                    Reduction.frequencyWeighted(system, system("s/(s+100)"), unit)
                        .toOrder(2, Cut.TRUNCATION))
                .get(0)
                .abs())
        .isCloseTo(100, within(1.0));
  }

  @Property(tries = 50, seed = "2")
  void normalizedCoprimeFactorsKeepEnergyAndDivideToTheSystem(@ForAll long seed) {
    StateSpace system = new RandomSystems(seed).generalized(4).p22();
    StateSpace stacked = CoprimeFactors.of(system).orElseThrow().stacked();
    assertThat(Arrays.stream(FrequencyResponse.of(stacked).at(0.7).singularValues()))
        .allSatisfy(value -> assertThat(value).isCloseTo(1, within(1e-6)));
    assertThat(
            FrequencyResponse.of(CoprimeFactors.quotient(stacked))
                .at(0.7)
                .minus(FrequencyResponse.of(system).at(0.7))
                .gain())
        .isLessThan(1e-7);
  }

  @Test
  void theTwoMassControllerReducesAsPublished() {
    Design reduced =
        Fixtures.design(
            Request.fixedOrder(Fixtures.twoMasses(), 4).withMethod("reduction-closed-loop"));
    assertThat(reduced.value()).isCloseTo(1.84, within(0.005));
    assertThat(Poles.of(reduced.controller())).hasSize(4).contains(Complex.ZERO);
  }
}
