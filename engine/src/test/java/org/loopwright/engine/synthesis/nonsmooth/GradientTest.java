package org.loopwright.engine.synthesis.nonsmooth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Vectors;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Goal.Kind;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.problem.Structure.Form;
import org.loopwright.engine.problem.Structure.Trait;
import org.loopwright.engine.synthesis.Task;

/**
 * For every structure and goal, gradients against finite differences and values against the
 * verifier.
 */
class GradientTest {
  private static final List<Structure> STRUCTURES =
      List.of(
          Structure.FREE,
          Structure.of(Form.GAIN),
          Structure.of(Form.STATE_SPACE),
          Structure.of(Form.STATE_SPACE, Trait.INTEGRATOR, Trait.STRICTLY_PROPER),
          Structure.of(Form.TRANSFER_FUNCTION, Trait.INTEGRATOR, Trait.STABLE),
          Structure.series(Block.PID, Block.NOTCH),
          Structure.series(Block.PI, Block.LEAD, Block.LOW_PASS),
          Structure.series(Block.GAIN, Block.LAG));

  private static final List<Goal> GOALS =
      Stream.concat(
              Arrays.stream(Kind.values())
                  .filter(kind -> kind != Kind.GAIN_COUNT && kind != Kind.PSEUDOSPECTRAL_DECAY)
                  .map(Goal::objective),
              Stream.of(
                  Goal.objective(Kind.HINF)
                      .on(Goal.Signal.of(Channel.KS))
                      .over(new FrequencyGrid.Band(0.5, 2)),
                  Goal.objective(Kind.HINF)
                      .on(new Goal.Signal(Optional.empty(), List.of(0), List.of())),
                  Goal.objective(Kind.H2).on(Goal.Signal.of(Channel.SG)),
                  Goal.limit(Kind.BANDWIDTH, 0.7),
                  Goal.limit(Kind.GAIN_MARGIN, 30),
                  Goal.limit(Kind.DAMPING, 0.9)))
          .toList();

  static Stream<Arguments> cases() {
    return STRUCTURES.stream()
        .flatMap(structure -> GOALS.stream().map(goal -> Arguments.of(structure, goal)));
  }

  /**
   * A stable plant of one or two loops, continuous or sampled, that a small controller keeps
   * stable.
   */
  private static Problem problem(RandomSystems random) {
    int loops = random.between(1, 2);
    StateSpace coupling =
        new StateSpace(
            random.matrix(3, 3).times(0.4).shifted(-2),
            random.matrix(3, loops).times(0.3),
            random.matrix(loops, 3).times(0.3),
            Matrix.zeros(loops, loops));
    Model plant = Model.of(Fixtures.system("2/(s^2+s+2)").repeated(loops).plus(coupling));
    return Fixtures.weighted(
        random.chance(0.3) ? Sampling.tustin(plant, 0.1, 0) : plant,
        Scheme.MIXED_SENSITIVITY,
        "W1",
        "3/(s+0.5)",
        "W3",
        "0.5");
  }

  @ParameterizedTest
  @MethodSource("cases")
  void gradientsAndValuesAreRight(Structure structure, Goal goal) {
    int checked = 0;
    for (int seed = 0; seed < 40 && checked < 3; seed++) {
      RandomSystems random =
          new RandomSystems(
              100L * STRUCTURES.indexOf(structure) + 1000L * GOALS.indexOf(goal) + seed);
      Task task = Task.of(problem(random), List.of(goal), structure).withSeed(seed).atOrder(4);
      StartingPoints starts = new StartingPoints(task, task.layout());
      Criteria criteria = new Criteria(task, task.layout(), starts);
      Merits merits = new Merits(criteria);
      Merit merit = criteria.hasLimits() ? merits.feasibility() : merits.performance(1);
      double[] start = criteria.parametrization.variables(starts.values(seed % 4), Math.log(0.5));
      if (Double.isFinite(merit.evaluate(start).value())) {
        merit.audit(criteria.parametrization.candidate(start));
      }
      Merit.Point point = merit.evaluate(start);
      if (Double.isFinite(point.value()) && Math.abs(point.value()) < 100) {
        checked +=
            checkGradient(merit, point, random, structure + ", " + goal + ", seed " + seed) ? 1 : 0;
        if (!criteria.hasLimits()) {
          assertThat(point.value())
              .as("%s, %s, seed %d", structure, goal, seed)
              .isCloseTo(
                  task.measure(point.candidate().controller()).cost(),
                  within(1e-5 * Math.max(1, Math.abs(point.value()))));
        }
      }
    }
    assertThat(checked).isPositive();
  }

  /**
   * The model of the pieces must predict the merit both ways. Returns false at a kink that they
   * hide.
   */
  private static boolean checkGradient(
      Merit merit, Merit.Point point, RandomSystems random, String name) {
    double[] sizes = merit.parametrization.sizes(point.candidate());
    double[] x = point.candidate().variables;
    Matrix noise = random.matrix(x.length, 1);
    double[] step =
        IntStream.range(0, x.length)
            .mapToDouble(
                k ->
                    Math.min(
                                x[k] - merit.parametrization.lower(k),
                                merit.parametrization.upper(k) - x[k])
                            < 1e-3
                        ? 0
                        : 1e-4 * sizes[k] * noise.get(k, 0))
            .toArray();
    double up = merit.evaluate(Vectors.sum(x, 1, step)).value();
    double down = merit.evaluate(Vectors.sum(x, -1, step)).value();
    if (Math.abs(up + down - 2 * point.value()) > 0.003 * Math.abs(up - down) + 1e-9) {
      return false;
    }
    TangentProgram model =
        new TangentProgram(new Metric(Matrix.identity(x.length)), merit.pieces(point));
    assertThat(model.model(step) - model.model(Vectors.scaled(-1, step)))
        .as(name)
        .isCloseTo(
            up - down,
            within(1e-2 * Math.abs(up - down) + 1e-7 * Math.max(1, Math.abs(point.value()))));
    return true;
  }
}
