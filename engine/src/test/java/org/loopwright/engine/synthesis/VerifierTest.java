package org.loopwright.engine.synthesis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.loopwright.engine.Fixtures.model;
import static org.loopwright.engine.Fixtures.system;
import static org.loopwright.engine.Fixtures.weighted;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.synthesis.fullorder.RiccatiSynthesis;

class VerifierTest {
  private static Measurement measure(String plant, String w1, String controller) {
    return Verifier.measure(
        weighted(model(plant), Scheme.MIXED_SENSITIVITY, "W1", w1),
        system(controller),
        Objective.HINF);
  }

  @Test
  void anIntegratorInTheWeightNeedsOneInTheLoop() {
    // With L = 4/s, W1 S = 1/(s + 4), whichever of G and K integrates.
    assertThat(measure("2", "1/s", "2/s").value()).isCloseTo(0.25, within(1e-9));
    assertThat(measure("2/s", "1/s", "2").value()).isCloseTo(0.25, within(1e-9));
    assertThat(measure("2/(s+1)", "1/s", "2"))
        .satisfies(
            found -> assertThat(found.stable()).isTrue(),
            found -> assertThat(found.value()).isInfinite());
  }

  @Test
  void cancellingAnUnstablePoleIsNotStability() {
    assertThat(measure("1/(s-1)", "1", "(s-1)/(s+1)").stable()).isFalse();
  }

  @Test
  void aLoopWithoutASolutionIsNotStable() {
    assertThat(measure("(s+2)/(s+1)", "1", "-1").stable()).isFalse();
  }

  @Test
  void aDelayIsExact() {
    // |S| peaks at 1/(1 − 0.5) wherever the delay has turned L = 0.5 around.
    assertThat(measure("0.5 exp(-3s)", "1", "1").value()).isCloseTo(2, within(1e-8));
    assertThat(measure("1/s exp(-1.58s)", "1", "1").stable()).isFalse();
  }

  @Property(tries = 40, seed = "1")
  void theStandardFormHasTheNormOfTheOriginalProblem(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    Model plant = Model.of(random.stable(3, 2, 2));
    Task task =
        Task.of(
            Fixtures.byRecipe(
                random.chance(0.5) ? plant : Sampling.zeroOrderHold(plant, 0.05),
                Scheme.values()[random.between(0, 2)],
                0.5),
            Objective.HINF);
    StateSpace core =
        new RiccatiSynthesis().solve(task, Budget.unlimited(), Solver.Listener.NONE).core();
    assertThat(task.measure(core).value())
        .isCloseTo(HinfNorm.of(task.form().plant().close(core)).value(), withinPercentage(0.01));
  }
}
