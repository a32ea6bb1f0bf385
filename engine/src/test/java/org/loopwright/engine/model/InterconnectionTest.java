package org.loopwright.engine.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;

class InterconnectionTest {
  private static final Complex POINT = new Complex(0.3, 1.7);

  private static ComplexMatrix at(StateSpace system) {
    return FrequencyResponse.evaluate(system, POINT);
  }

  private static void assertSame(ComplexMatrix actual, ComplexMatrix expected) {
    assertThat(actual.minus(expected).gain()).isLessThan(1e-8 * expected.gain());
  }

  @Property(tries = 100, seed = "1")
  void connectionsObeyTheirFormulas(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    StateSpace g = random.stable(3, 2, 3);
    StateSpace h = random.stable(2, 3, 2);
    assertSame(at(g.then(h)), at(h).times(at(g)));
    assertSame(at(g.plus(h.transposed().times(0))), at(g));
    assertSame(at(g.feedback(h)), ComplexMatrix.identity(2).plus(at(g).times(at(h))).solve(at(g)));
  }

  @Property(tries = 100, seed = "2")
  void closingALoopIsTheLinearFractionalTransformation(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    GeneralizedPlant plant = random.generalized(4);
    StateSpace k = random.stable(2, plant.controls(), plant.measurements());
    ComplexMatrix through =
        at(k)
            .times(
                ComplexMatrix.identity(plant.measurements())
                    .minus(at(plant.p22()).times(at(k)))
                    .solve(at(plant.p21())));
    assertSame(
        at(plant.close(k)),
        at(plant.system())
            .block(0, plant.errors(), 0, plant.disturbances())
            .plus(at(plant.p12()).times(through)));
  }

  @Property(tries = 200, seed = "3")
  void everyRealizationHasTheFactoredResponse(@ForAll long seed) {
    ZeroPoleGain factored = new RandomSystems(seed).openLoop(1);
    Complex value = Complex.real(factored.gain());
    for (Complex zero : factored.zeros()) {
      value = value.times(POINT.minus(zero));
    }
    for (Complex pole : factored.poles()) {
      value = value.dividedBy(POINT.minus(pole));
    }
    ComplexMatrix expected = ComplexMatrix.identity(1).times(value);
    assertSame(at(factored.toStateSpace()), expected);
    assertSame(at(factored.toTransferFunction().toStateSpace()), expected);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 7, 10, 11, 25})
  void aPadeApproximationIsAllPassWithTheDelaysPhase(int order) {
    SisoResponse response = SisoResponse.of(Pade.of(0.5, order));
    assertThat(FrequencyResponse.of(Pade.of(0.5, order)).gainAt(37)).isCloseTo(1, within(1e-10));
    assertThat(Math.toRadians(response.phaseDegrees(0.1 * order)))
        .isCloseTo(-0.05 * order, within(2e-5));
  }

  @Test
  void sizesThatDoNotFitAreNamed() {
    assertThatThrownBy(
            () ->
                new StateSpace(
                    Matrix.identity(2), Matrix.column(1, 2, 3), Matrix.row(1, 0), Matrix.row(0)))
        .hasMessageContaining("B: is 3×1 but must be 2×1");
  }
}
