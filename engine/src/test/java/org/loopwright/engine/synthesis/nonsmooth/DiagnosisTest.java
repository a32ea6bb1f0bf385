package org.loopwright.engine.synthesis.nonsmooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.loopwright.engine.Fixtures.design;
import static org.loopwright.engine.Fixtures.model;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Goal.Kind;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;

/** What a design says about how its search ended, on problems whose optimum is known. */
class DiagnosisTest {
  private static final String TWO_LAGS = "1/((s+1)(s+2))";
  private static final List<Goal> BANDWIDTH = List.of(Goal.objective(Kind.BANDWIDTH));

  private static Request request(String plant, int order) {
    return Request.fixedOrder(
        Fixtures.weighted(
            model(plant), Scheme.MIXED_SENSITIVITY, "W1", "(0.5s+1)/(s+0.01)", "W2", "0.1"),
        order);
  }

  /** A PID can put all four poles at −10, with its filter at 37 rad/s. */
  @Test
  void aSearchReachesTheOptimumOrSaysThatItStalled() {
    Design design =
        design(
            request(TWO_LAGS, 2)
                .withStructure(Structure.series(Block.PID))
                .withObjective(Objective.ABSCISSA));
    assertThat(design.value() < -10 || design.message().contains("stalled"))
        .as(design.message())
        .isTrue();
  }

  /** The poles of s² + 3s + 2 + k sum to −3, and those under a PI too. */
  @Test
  void polesThatMeetAtTheOptimumAreNoStall() {
    Design gain = design(request(TWO_LAGS, 0).withObjective(Objective.ABSCISSA));
    assertThat(gain.value()).isCloseTo(-1.5, within(1e-3));
    assertThat(gain.notes()).isEmpty();
    Design pi =
        design(
            request(TWO_LAGS, 1)
                .withStructure(Structure.series(Block.PI))
                .withObjective(Objective.ABSCISSA));
    assertThat(pi.value()).isCloseTo(-1, within(1e-2));
    assertThat(pi.notes()).isEmpty();
  }

  /** The loop is stable for every Kp > Ki/3, and its crossover grows as √Kp. */
  @Test
  void aBandwidthThatGrowsWithTheGainIsUnbounded() {
    Request request = request(TWO_LAGS, 1).withGoals(BANDWIDTH);
    assertThat(design(request.withStructure(Structure.series(Block.PI))).message())
        .contains("seems unbounded");
    // 100/|(jω + 1)(jω + 2)| is 1 at ω² = (√40009 − 5)/2.
    Design bounded =
        design(
            request.withStructure(
                Structure.series(Block.GAIN)
                    .with(new Parameter("k", Parameter.GAIN, 50, 10, 100, false))));
    assertThat(bounded.value()).isCloseTo(Math.sqrt((Math.sqrt(40009) - 5) / 2), within(1e-2));
    assertThat(bounded.notes()).isEmpty();
  }

  @Test
  void aBandwidthAloneEndsAtTheEdgeOfStability() {
    assertThat(design(request("1/(s(s+1)^2)", 0).withGoals(BANDWIDTH)).message())
        .contains("Bandwidth is the only goal");
  }

  @Test
  void anOrdinaryDesignHasNoNote() {
    assertThat(design(request(TWO_LAGS, 2).withStructure(Structure.series(Block.PID))).notes())
        .isEmpty();
    assertThat(design(Request.fixedOrder(Fixtures.twoMasses(), 3)).notes()).isEmpty();
  }

  /** The one closed-loop pole can lie anywhere, and the plant's speed counts as 1 rad/s. */
  @ParameterizedTest
  @ValueSource(strings = {"nonsmooth", "mds"})
  void anUnboundedAbscissaIsCapped(String method) {
    Design design = design(request("2", 1).withObjective(Objective.ABSCISSA).withMethod(method));
    assertThat(design.value()).isBetween(-1e12, -1e6);
    assertThat(design.message()).contains("seems unbounded");
  }

  /** γ = √(100² + (0.1 k)²)/(1 + 2k) is flat near 0.05, and within 1 % of it from k = 7,050. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aDirectGainThatRunsAwayGetsABoundedDesign(boolean asBlock) {
    Outcome.Result result =
        Fixtures.run(
                request("2", 0)
                    .withStructure(asBlock ? Structure.series(Block.GAIN) : Structure.FREE))
            .results()
            .get(0);
    assertThat(result.design().orElseThrow().value()).isCloseTo(0.05, within(1e-5));
    assertThat(result.message()).contains("run to infinity");
    assertThat(result.bounded().orElseThrow().controller().d().get(0, 0)).isBetween(7e3, 1.5e4);
  }

  @Test
  void aLoopWithoutPolesHasNoAbscissa() {
    Outcome.Result result =
        Fixtures.run(request("2", 0).withObjective(Objective.ABSCISSA)).results().get(0);
    assertThat(result.design()).isEmpty();
    assertThat(result.message()).contains("no poles");
  }
}
