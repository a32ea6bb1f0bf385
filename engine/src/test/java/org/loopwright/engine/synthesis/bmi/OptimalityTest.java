package org.loopwright.engine.synthesis.bmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.bmi.Optimality.Verdict;

class OptimalityTest {
  private static final List<Goal> NORM = List.of(Objective.HINF.goal());

  private static Optimality test(Problem problem, Structure structure, StateSpace controller) {
    return Optimality.of(problem, NORM, structure, controller, Budget.unlimited());
  }

  @Test
  void acceptsTheKnownOptimumOfTheFourthOrderPlantAndRejectsItsNeighbours() {
    Problem problem = Fixtures.sharedProblem("problems/fourth-order");
    Matrix optimum = Matrix.column(-35.9155, -26.8404);

    assertThat(test(problem, Structure.FREE, StateSpace.gain(optimum)).verdict())
        .isEqualTo(Verdict.LOCAL_OPTIMUM);
    for (Matrix offset :
        List.of(
            Matrix.column(0.01, 0),
            Matrix.column(0, -0.01),
            Matrix.column(-0.4, -0.3),
            Matrix.column(-2.0845, -1.1596))) {
      assertThat(test(problem, Structure.FREE, StateSpace.gain(optimum.plus(offset))).verdict())
          .isEqualTo(Verdict.NOT_OPTIMAL);
    }
  }

  @Test
  void aBoundMakesAnOptimumOfAPointThatIsNoneWithoutIt() {
    Problem problem = CurvedLineSearchTest.firstOrder();
    Structure bounded =
        Structure.of(Structure.Form.GAIN)
            .with(new Parameter("K(1,1)", "", Double.NaN, -3, 5, false));

    assertThat(test(problem, bounded, StateSpace.gain(-3)).reason())
        .contains("strict local minimum", "1 bound");
    assertThat(test(problem, Structure.FREE, StateSpace.gain(-3)).verdict())
        .isEqualTo(Verdict.NOT_OPTIMAL);
    assertThat(test(problem, bounded, StateSpace.gain(-4)).reason()).contains("outside its bounds");
  }

  /** With T = 1/(s + 1) + k1 k2/(s + 1)² the gradient vanishes at K = 0. */
  @Test
  void theSecondOrderTestRejectsASaddle() {
    Problem problem =
        new GeneralizedProblem(
            new GeneralizedPlant(
                new StateSpace(
                    Matrix.diagonal(-1, -1),
                    Fixtures.matrix("1 0 0; 0 1 0"),
                    Fixtures.matrix("1 0; 1 0; 0 1"),
                    Fixtures.matrix("0 0 1; 0 0 0; 0 0 0")),
                2,
                2));
    Structure diagonal =
        Structure.of(Structure.Form.GAIN)
            .with(new Parameter("K(1,2)", "", 0, -1, 1, true))
            .with(new Parameter("K(2,1)", "", 0, -1, 1, true));

    assertThat(test(problem, diagonal, StateSpace.gain(Matrix.zeros(2, 2))).verdict())
        .isEqualTo(Verdict.NOT_OPTIMAL);
  }

  @Test
  void seesThroughTheCoordinatesOfADynamicController() {
    Problem problem = Fixtures.twoMasses();
    Request request = Request.fixedOrder(problem, 4);

    assertThat(test(problem, Structure.FREE, Fixtures.design(request).controller()).verdict())
        .isEqualTo(Verdict.LOCAL_OPTIMUM);
    assertThat(
            test(
                    problem,
                    Structure.FREE,
                    Fixtures.design(request.withMethod("reduction")).controller())
                .verdict())
        .isEqualTo(Verdict.NOT_OPTIMAL);
  }

  @Test
  void readsTheParametersOfASeriesBack() {
    Task task =
        Task.of(
            Fixtures.twoMasses(),
            NORM,
            Structure.series(Block.PID, Block.NOTCH, Block.LEAD, Block.LOW_PASS));
    double[] values = {12, 3, 0.8, 90, 55, 0.1, 0.7, 20, 4, 400, 0.6};

    double[] read =
        ParameterFit.of(task, StateSpace.unpacked(task.layout().packed(values), task.coreOrder()))
            .orElseThrow();

    assertThat(read).containsExactly(values, within(1e-6));
  }

  @Test
  void theHessianOfASinglePeakIsThatOfTheNorm() {
    for (int seed = 0; seed < 5; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      Layout layout = Layout.of(Structure.FREE, new Layout.Size(2, 2, 2, 0));
      GeneralizedPlant plant = RandomLoops.plant(random, 3).withStatesOf(2);
      GainMap map = GainMap.of(layout);
      LoopSample loop = LoopSample.of(plant, map, RandomLoops.gentle(random, layout)).orElseThrow();
      LocalCoordinates coordinates = LocalCoordinates.at(loop, map, 2, Matrix.zeros(0, 2));
      PeakConstraint peak =
          new PeakConstraint(
              loop,
              coordinates.gainChanges(loop.parameters()).stream().map(LoopSample::doubled).toList(),
              loop.peaks().get(0).frequency(),
              1);
      Matrix direction = RandomLoops.matrix(random, coordinates.size(), 1);
      Matrix d = direction.times(2e-3 / coordinates.steps().times(direction).norm());
      double ahead =
          LoopSample.of(plant, map, coordinates.moved(loop.parameters(), d)).orElseThrow().norm();
      double behind =
          LoopSample.of(plant, map, coordinates.moved(loop.parameters(), d.negated()))
              .orElseThrow()
              .norm();

      double slope = Stacked.rows(peak.slopes()).dot(d);
      double bend = peak.curvature(Matrix.identity(1), coordinates, true).times(d).dot(d);

      assertThat(coordinates.size()).isEqualTo(16 - 4);
      assertThat((ahead - behind) / 2).isCloseTo(slope, within(1e-3 * Math.abs(slope)));
      assertThat(ahead + behind - 2 * loop.norm()).isCloseTo(bend, within(1e-2 * Math.abs(bend)));
    }
  }

  @Test
  void whatIsNotCoveredIsUndecidedWithTheReason() {
    Problem problem = CurvedLineSearchTest.firstOrder();
    StateSpace gain = StateSpace.gain(-3);
    Budget stopped = Budget.unlimited();
    stopped.cancel();

    Map.of(
            "unstable",
            test(problem, Structure.FREE, StateSpace.gain(0)),
            "set of 2",
            test(problem.joinedBy(List.of(problem)), Structure.FREE, gain),
            "inputs, outputs",
            test(problem, Structure.FREE, StateSpace.identity(2)),
            "only goal",
            Optimality.of(
                problem, List.of(Objective.H2.goal()), Structure.FREE, gain, Budget.unlimited()),
            "stopped",
            Optimality.of(problem, NORM, Structure.FREE, gain, stopped))
        .forEach(
            (words, found) -> {
              assertThat(found.verdict()).isEqualTo(Verdict.UNDECIDED);
              assertThat(found.reason()).contains(words);
            });
  }
}
