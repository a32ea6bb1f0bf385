package org.loopwright.engine.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Start;
import org.loopwright.engine.synthesis.StaticGainCases;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.Verifier;

/** A delivered design has the value that it shows and the structure that was asked for. */
class DeliveredDesignTest {
  private static Problem loop(String plant) {
    return Fixtures.weighted(
        Fixtures.model(plant), Scheme.MIXED_SENSITIVITY, "W1", "1/(s+1)", "W2", "0.5");
  }

  private static Structure gainWithin(double lower, double upper) {
    return Structure.of(Structure.Form.GAIN)
        .with(new Parameter("K(1,1)", "", Double.NaN, lower, upper, false));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01})
  void aLowerOrderThatStandsInKeepsItsDecayRate(double sampleTime) {
    StateSpace plant = Bilinear.toSampled(Fixtures.system("1/((s+10)(s+30))"), sampleTime);
    Problem problem = Fixtures.weighted(Model.of(plant), Scheme.MIXED_SENSITIVITY, "W1", "1");
    Task task = Task.of(problem, Objective.ABSCISSA);
    Solution gain = new Solution(StateSpace.gain(100), StopReason.CONVERGED, "", List.of());
    Solved rival = Solved.bestOf(stage(task.atOrder(0)), gain, List.of());

    Design design =
        Solved.bestOf(
                stage(task.atOrder(1)), gain.withCore(Fixtures.system("1/(s+1)")), List.of(rival))
            .design();

    assertThat(design.order()).isEqualTo(1);
    assertThat(design.value()).isCloseTo(-20, within(0.2));
    assertThat(design.value())
        .isEqualTo(Verifier.measure(problem, design.controller(), Objective.ABSCISSA).value());
    assertThat(design.message()).contains("order 0, which stands in");
  }

  private static Stage stage(Task task) {
    return new Stage(
        Design.Role.OPTIMIZED,
        task,
        task.problem(),
        Methods.named("nonsmooth"),
        0,
        System.nanoTime());
  }

  @ParameterizedTest
  @ValueSource(strings = {"nonsmooth", "vk-iteration", "convex-concave"})
  void boundsHoldEvenIfOnlyGainsOutsideThemStabilize(String method) {
    // The loop is stable for gains up to 8.
    Design design =
        Fixtures.design(
            Request.fixedOrder(loop("1/(s+1)^3"), 0)
                .withMethod(method)
                .withStructure(gainWithin(20, 30)));

    assertThat(design.succeeded()).isFalse();
    assertThat(design.controller().d().get(0, 0)).isBetween(20.0, 30.0);
  }

  @Test
  void anUnstableControllerNeverPassesForAStableOne() {
    // A pole between the zeros at 1 and infinity rules out every stable controller.
    Problem problem = loop("(s-1)/((s-2)(s+3))");
    Design full = Fixtures.design(Request.fullOrder(problem));
    Outcome.Result result =
        Fixtures.run(
                Request.fixedOrder(problem, full.order())
                    .withStructure(Structure.of(Structure.Form.FREE, Structure.Trait.STABLE))
                    .startingFrom(Start.of("full order", full))
                    .withTimeLimit(1e-9))
            .results()
            .get(0);

    assertThat(result.design()).isEmpty();
    assertThat(result.message()).contains("time limit", "stable itself");
  }

  @Test
  void theH2NormDoesNotOverruleABound() {
    Problem noisy =
        new GeneralizedProblem(
            new GeneralizedPlant(
                new StateSpace(
                    Matrix.row(-1),
                    Matrix.row(1, 1),
                    Matrix.column(1, 0, 1),
                    Fixtures.matrix("0 0; 0 1; 1 0")),
                1,
                1));
    Outcome.Result result =
        Fixtures.run(
                Request.fixedOrder(noisy, 0)
                    .withObjective(Objective.H2)
                    .withStructure(gainWithin(-2, -1)))
            .results()
            .get(0);

    assertThat(result.design()).isEmpty();
    assertThat(result.message()).contains("unless K(1,1) is 0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nonsmooth",
        "clip",
        "augmented-lagrangian",
        "convex-concave",
        "cone-complementarity",
        "vk-iteration"
      })
  void everyMethodNamesAModeThatCannotBeStabilized(String method) {
    Problem hopeless = StaticGainCases.generalized("2 0; 0 -1", "1; 1", "0; 1", "1 1", "1 1", "1");

    assertThat(
            Fixtures.run(Request.fixedOrder(hopeless, 0).withMethod(method))
                .results()
                .get(0)
                .message())
        .contains("2 rad/s cannot be reached");
  }

  @Test
  void aReductionThatWasCutShortSaysSo() {
    Task task = Task.of(Fixtures.twoMasses(), Objective.HINF);
    StateSpace full =
        Methods.named("riccati").solve(task, Budget.unlimited(), Solver.Listener.NONE).core();
    Budget stopped = Budget.unlimited();
    stopped.cancel();

    assertThat(
            Methods.named("reduction")
                .solve(task.atOrder(4).withFullOrderCore(full), stopped, Solver.Listener.NONE)
                .stopReason())
        .isEqualTo(StopReason.CANCELLED);
  }

  @Test
  void aBranchOfABudgetEndsWithItsTrunkButNotTheOtherWay() {
    Budget trunk = Budget.unlimited();
    trunk.branch().cancel();
    Budget twig = trunk.branch().share(0.5);
    assertThat(twig.isSpent()).isFalse();

    trunk.cancel();
    assertThat(twig.isCancelled()).isTrue();
  }

  @Test
  void progressStaysBelowOneInTheSearchForTheLowestOrder() {
    List<Double> shares = new ArrayList<>();
    try (DesignService service = new DesignService()) {
      service
          .submit(
              Request.lowestOrderWithin(loop("1/(s+1)^3"), 1e-3),
              new JobListener() {
                @Override
                public void onProgress(Progress progress) {
                  shares.add(progress.done());
                }
              })
          .await();
    }

    assertThat(shares).hasSizeGreaterThan(3).isSorted().allMatch(share -> share < 1);
  }
}
