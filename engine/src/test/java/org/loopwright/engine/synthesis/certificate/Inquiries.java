package org.loopwright.engine.synthesis.certificate;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Task;

/** Inquiries that the tests share, and the verifier's values inside their boxes. */
final class Inquiries {
  private Inquiries() {}

  static Task task(Problem problem, Structure structure) {
    return Task.of(problem, List.of(Objective.HINF.goal()), structure);
  }

  /** The inquiry with pairs of ends for the first parameters, in order. */
  static Inquiry of(Task task, double... ends) {
    List<Parameter> all = task.layout().parameters();
    return Inquiry.of(
        task,
        new Box(
            IntStream.range(0, ends.length / 2)
                .mapToObj(i -> new Box.Range(all.get(i).name(), ends[2 * i], ends[2 * i + 1]))
                .toList()));
  }

  static Inquiry ofGain(StateSpace system, int controls, double... ends) {
    return of(
        task(
            new GeneralizedProblem(new GeneralizedPlant(system, controls, 1)),
            Structure.of(Structure.Form.GAIN)),
        ends);
  }

  /** Hol (2006), equation (5.32), within a distance of the gain (−38, −28). */
  static Inquiry fourthOrder(double reach) {
    StateSpace system =
        new StateSpace(
            Fixtures.matrix("-7 4 0 0.2; -0.5 -2 0 0; 3 4 -0.5 0; 3 4 2 -1"),
            Fixtures.matrix("0.9 0.2 0; 2 0.2 0; 0.1 0.1 0; -4 0 -0.2"),
            Fixtures.matrix("0 -10 -3 0; 0.8 0.1 0 0"),
            Fixtures.matrix("0 3 -4; 0.3 0 0"));
    return ofGain(system, 2, -38 - reach, -38 + reach, -28 - reach, -28 + reach);
  }

  /** Gains from −3 to 3 on a plant that is stable without them, and usually not with all. */
  static Inquiry random(long seed, int states, int gains, boolean feedthrough) {
    RandomSystems random = new RandomSystems(seed);
    Matrix a = random.matrix(states, states);
    double growth = Eigen.valuesOf(a).stream().mapToDouble(Complex::re).max().orElseThrow();
    Matrix d = random.matrix(3, 2 + gains);
    return ofGain(
        new StateSpace(
            a.shifted(-growth - 0.2),
            random.matrix(states, 2 + gains),
            random.matrix(3, states),
            Matrix.build(
                3, 2 + gains, (i, j) -> i == 2 && j >= 2 && !feedthrough ? 0 : 0.3 * d.get(i, j))),
        gains,
        Arrays.copyOf(new double[] {-3, 3, -3, 3}, 2 * gains));
  }

  /** The least γ on a grid with so many points along each range, corners included. */
  static double leastOnGrid(Inquiry inquiry, Box box, int points) {
    Loops loops = new Loops(inquiry);
    double least = Double.POSITIVE_INFINITY;
    for (int index = 0; index < Math.pow(points, box.size()); index++) {
      double[] coordinates = new double[box.size()];
      for (int i = 0, rest = index; i < box.size(); i++, rest /= points) {
        coordinates[i] = -1 + 2.0 * (rest % points) / (points - 1);
      }
      least = Math.min(least, Champion.Trial.at(loops, box.at(coordinates)).gamma());
    }
    return least;
  }
}
