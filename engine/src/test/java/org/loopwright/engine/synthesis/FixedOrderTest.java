package org.loopwright.engine.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.design;

import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.service.Request;

class FixedOrderTest {
  @Test
  void theTwoMassExampleReachesItsPublishedValueAtOrderFour() {
    Design design = design(Request.fixedOrder(Fixtures.twoMasses(), 4));
    assertThat(design.value()).isBetween(1.7780, 1.79);
    assertThat(design.order()).isEqualTo(4);
  }

  @Test
  void aStaticGainReachesItsOptimumInClosedForm() {
    // Under u = −k x, x' = −x + w + u and z = (x, u) have the norm √(1 + k²)/(1 + k), least at k =
    // 1.
    StateSpace system =
        new StateSpace(
            Matrix.row(-1),
            Matrix.row(1, 1),
            Matrix.column(1, 0, 1),
            Fixtures.matrix("0 0; 0 1; 0 0"));
    Design design =
        design(Request.fixedOrder(new GeneralizedProblem(new GeneralizedPlant(system, 1, 1)), 0));
    assertThat(design.value()).isCloseTo(Math.sqrt(0.5), within(1e-6));
    assertThat(design.controller().d().get(0, 0)).isCloseTo(-1, within(1e-2));
  }

  @Test
  void theThreadsChangeNoResult() {
    Request request = Request.fixedOrder(Fixtures.twoMasses(), 3).withSeed(7);
    assertThat(design(request.withThreads(3)).controller())
        .isEqualTo(design(request.withThreads(1)).controller());
  }

  @Test
  void aSweepNeverRisesAndNeverLosesToReduction() {
    List<Design> designs = Fixtures.run(Request.comparison(Fixtures.twoMasses(), 2, 8)).designs();
    List<Design> optimized =
        designs.stream().filter(design -> design.role() == Design.Role.OPTIMIZED).toList();
    assertThat(optimized).extracting(Design::order).containsExactly(2, 3, 4, 5, 6, 7, 8);
    assertThat(optimized).extracting(Design::value).isSortedAccordingTo(Comparator.reverseOrder());
    designs.stream()
        .filter(design -> design.role() == Design.Role.REDUCED)
        .forEach(
            reduced ->
                assertThat(optimized.get(reduced.order() - 2).value())
                    .isLessThanOrEqualTo(reduced.value()));
    assertThat(designs)
        .anyMatch(design -> design.role() == Design.Role.REDUCED && !design.measurement().stable());
  }

  @Test
  void aPlantThatNoGainStabilizesIsReportedSo() {
    Design design =
        design(
            Request.fixedOrder(
                Fixtures.weighted(Fixtures.model("1/(s^2-1)"), Scheme.MIXED_SENSITIVITY, "W1", "1"),
                0));
    assertThat(design.succeeded()).isFalse();
    assertThat(design.stopReason()).isEqualTo(StopReason.NOT_STABILIZED);
  }

  @Test
  void theOrderMustHoldTheIntegrator() {
    assertThatThrownBy(() -> design(Request.fixedOrder(Fixtures.twoMasses(), 0)))
        .hasMessageContaining("at least 1");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.02})
  void delayedAndSampledPlantsComeNearTheirFullOrderOptimum(double sampleTime) {
    Model plant = Fixtures.model("50/(s(s+5)) exp(-0.02s)");
    List<Design> designs =
        Fixtures.run(
                Request.comparison(
                    Fixtures.byRecipe(
                        sampleTime == 0 ? plant : Sampling.zeroOrderHold(plant, sampleTime),
                        Scheme.FOUR_BLOCK,
                        8),
                    4,
                    4))
            .designs();
    assertThat(designs.get(2).value()).isCloseTo(designs.get(0).value(), withinPercentage(2));
    assertThat(designs).allMatch(design -> design.controller().sampleTime() == sampleTime);
  }
}
