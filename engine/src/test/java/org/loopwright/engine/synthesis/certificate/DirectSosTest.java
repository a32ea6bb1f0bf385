package org.loopwright.engine.synthesis.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.Verifier;

class DirectSosTest {
  private static final Relaxation DIRECT = Relaxations.named("direct-sos");

  /** The inquiry for static gains, with the two ends of each range in turn. */
  private static Inquiry gains(GeneralizedPlant plant, double... ends) {
    return Inquiries.ofGain(plant.system(), plant.controls(), ends).withRelaxation(DIRECT);
  }

  private static Relaxation.Bound bound(Inquiry inquiry, int degree) {
    return DIRECT.bound(BoxedLoop.of(inquiry), degree, () -> false);
  }

  private static double bestOnAGrid(GeneralizedPlant plant, double low, double high) {
    return IntStream.rangeClosed(0, 400)
        .mapToDouble(
            i -> HinfNorm.of(plant.close(StateSpace.gain(low + (high - low) * i / 400))).value())
        .min()
        .orElseThrow();
  }

  private static GeneralizedPlant plant(String a, String b, String c, String d, int controls) {
    return new GeneralizedPlant(
        new StateSpace(
            Fixtures.matrix(a), Fixtures.matrix(b), Fixtures.matrix(c), Fixtures.matrix(d)),
        controls,
        1);
  }

  /** The four-block optimum for 1/(s − 1) is at the gain −(1 + √2). Part of the box is unstable. */
  @Test
  void anExactRelaxationGivesTheOptimumAndItsGain() {
    Inquiry inquiry = gains(plant("1", "1 0 1", "1; 0; 1", "0 1 0; 0 0 1; 0 1 0", 1), -5, 0);
    double gain = 1 + Math.sqrt(2);
    Relaxation.Bound bound = bound(inquiry, 2);
    assertThat(bound.gamma() / Math.hypot(1, gain)).isBetween(0.9999, 1.0);
    assertThat(inquiry.box().at(bound.optimizer().get(0))[0]).isCloseTo(-gain, within(0.01));
  }

  /** Hol (2006), equation (5.32), whose optimum in this box is 0.1832. */
  @Test
  void branchAndBoundClosesTheGapOnTheFourthOrderPlant() {
    Certificate certificate =
        BranchAndBound.run(
            Inquiries.fourthOrder(5).withRelaxation(DIRECT).withGap(0.012),
            Budget.unlimited(),
            partial -> {});
    assertThat(certificate.lowerBound().orElseThrow()).isBetween(0.181, 0.18321);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void theBoundRisesWithTheDegreeAndStaysBelowADenseGrid(long seed) {
    GeneralizedPlant plant = withoutFeedthrough(new RandomSystems(seed).stable(3, 3, 3));
    Inquiry inquiry = gains(plant, -1, 1);
    double best = bestOnAGrid(plant, -1, 1);
    double first = bound(inquiry, 1).gamma();
    double second = bound(inquiry, 2).gamma();
    assertThat(first).isLessThanOrEqualTo(1.0001 * second);
    assertThat(second).isBetween(0.9 * best, best);
  }

  private static GeneralizedPlant withoutFeedthrough(StateSpace system) {
    int last = system.inputs() - 1;
    return new GeneralizedPlant(
        system.withFeedthrough(
            Matrix.build(
                system.outputs(),
                system.inputs(),
                (i, j) -> i == last && j == last ? 0 : system.d().get(i, j))),
        1,
        1);
  }

  @Test
  void aModeThatWCannotExciteIsHandledByTransposing() {
    GeneralizedPlant plant = plant("-1 0; 0 -2", "1 1; 0 0", "1 1; 1 0", "0 0; 0 0", 1);
    // The loop is 1/(s + 1 − K).
    assertThat(bound(gains(plant, -3, -2.9), 2).gamma()).isBetween(0.249, 0.25);
  }

  @Test
  void aPiControllerIsBoundedJustBelowAGrid() {
    Task task =
        Inquiries.task(
            Fixtures.weighted(
                Fixtures.model("1/(s^2+3s+2)"),
                Scheme.MIXED_SENSITIVITY,
                "W1",
                "(0.5s+1)/s",
                "W2",
                "0.1"),
            Structure.series(Block.PI));
    double best = Double.POSITIVE_INFINITY;
    for (double kp = 3; kp <= 4; kp += 0.125) {
      for (double ki = 2; ki <= 2.5; ki += 0.125) {
        StateSpace controller =
            new StateSpace(Matrix.row(0), Matrix.row(1), Matrix.row(ki), Matrix.row(kp));
        best = Math.min(best, Verifier.measure(task.problem(), controller, Objective.HINF).value());
      }
    }
    assertThat(bound(Inquiries.of(task, 3, 4, 2, 2.5), 1).gamma()).isBetween(0.98 * best, best);
  }

  @Test
  void aPlantWithoutStatesIsBounded() {
    GeneralizedPlant plant =
        new GeneralizedPlant(StateSpace.gain(Fixtures.matrix("3 1; 1 0")), 1, 1);
    assertThat(bound(gains(plant, -1, 1), 1).gamma()).isBetween(1.999, 2.0);
  }

  @Test
  void aLargePlantIsRefusedWithItsSize() {
    assertThat(
            gains(withoutFeedthrough(new RandomSystems(1).stable(30, 2, 2)), -1, 1)
                .objection()
                .orElseThrow())
        .containsPattern("30 states make \\d+ variables");
  }
}
