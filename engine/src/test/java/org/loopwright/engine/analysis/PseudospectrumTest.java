package org.loopwright.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.StateSpace;

/** The pseudospectral abscissa against closed forms and its definition. */
class PseudospectrumTest {
  private static double abscissa(String a, double sampleTime, double epsilon) {
    Matrix dynamics = Fixtures.matrix(a);
    int n = dynamics.rows();
    return Pseudospectrum.abscissa(
        new StateSpace(dynamics, Matrix.zeros(n, 1), Matrix.zeros(1, n), Matrix.row(0), sampleTime),
        StateSpace.gain(0).withSampleTime(sampleTime),
        epsilon);
  }

  @Test
  void thePolesOfANormalMatrixMoveByEpsilon() {
    assertThat(abscissa("-1 5; -5 -1", 0, 0.3)).isCloseTo(-0.7, within(1e-7));
    assertThat(abscissa("2 0; 0 -4", 0, 0.3)).isCloseTo(2.3, within(1e-7));
    assertThat(abscissa("0.3 0.4; -0.4 0.3", 0.1, 0.2)).isCloseTo(10 * Math.log(0.7), within(1e-6));
  }

  @Test
  void aJordanBlockHasADiscOfKnownRadius() {
    // The least singular value of [r −c; 0 r] is ε where r² = ε² + ε c.
    assertThat(abscissa("-2 50; 0 -2", 0, 0.01)).isCloseTo(-2 + Math.sqrt(0.5001), within(1e-7));
  }

  @Property(tries = 10, seed = "1")
  void theControllersCoordinatesDoNotMatterAndNoPerturbationGoesFurther(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    StateSpace plant = random.stable(3, 1, 1).withFeedthrough(Matrix.row(0));
    StateSpace controller = random.stable(2, 1, 1);
    double found = Pseudospectrum.abscissa(plant, controller, 0.1);
    assertThat(Pseudospectrum.abscissa(plant, random.disguised(controller), 0.1))
        .isCloseTo(found, within(1e-5));
    Matrix change = random.stable(3, 1, 1).a();
    StateSpace moved =
        new StateSpace(
            plant.a().plus(change.times(0.1 / Svd.largest(change))),
            plant.b(),
            plant.c(),
            plant.d());
    assertThat(Poles.abscissa(moved.feedback(controller))).isLessThanOrEqualTo(found);
  }
}
