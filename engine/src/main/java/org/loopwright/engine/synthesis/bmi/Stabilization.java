package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solver;

/**
 * Finds a gain that stabilizes, for the methods that must start from one.
 *
 * <p>Cone complementarity comes first. A structure that it cannot respect is then restored by
 * alternating between a Lyapunov matrix of the shifted loop and the gain that is best for it.
 */
final class Stabilization {
  private static final int STARTS = 6;
  private static final int MOST_ROUNDS = 80;

  /**
   * Beyond so many states cone complementarity takes longer than the methods that it would serve.
   */
  private static final int MOST_STATES = 40;

  private Stabilization() {}

  static Optional<Matrix> find(StaticForm form, Budget budget) {
    List<Matrix> starts = new ArrayList<>(Starts.given(form));
    if (form.plant().order() <= MOST_STATES) {
      StaticForm free = form.unstructured();
      Incumbent found = new Incumbent(free, Solver.Listener.NONE);
      new RankSearch(free, budget, found).stabilize(ConeComplementarity.attempt(budget));
      found
          .stabilizing()
          .map(free::coreOf)
          .flatMap(form::gainOf)
          .ifPresent(gain -> starts.add(0, gain));
    }
    Matrix idle = Starts.idle(form).orElse(form.offset());
    starts.add(idle);
    SplittableRandom random = new SplittableRandom(form.task().seed());
    while (starts.size() < STARTS) {
      double[] values = form.parametersOf(idle);
      starts.add(
          form.gain(
              IntStream.range(0, values.length)
                  .mapToDouble(
                      i -> form.tunedParameters().get(i).clamp(values[i] + random.nextGaussian()))
                  .toArray()));
    }
    return starts.stream().flatMap(start -> alternate(form, start, budget).stream()).findFirst();
  }

  private static Optional<Matrix> alternate(StaticForm form, Matrix start, Budget budget) {
    GeneralizedPlant plant = form.plant();
    double pace = FrequencyGrid.Band.of(Poles.of(plant.system())).low();
    Matrix gain = start;
    for (int round = 0; round < MOST_ROUNDS && !budget.isSpent(); round++) {
      if (form.allows(gain) && form.task().isStabilizedBy(form.coreOf(gain))) {
        return Optional.of(gain);
      }
      Lmi lmi = new Lmi();
      Affine next = form.gainVariable(lmi);
      Affine rate = lmi.scalar();
      List<Affine> loops =
          new ArrayList<>(
              List.of(next.premultipliedBy(plant.b2()).times(plant.c2()).plus(plant.a())));
      List<Matrix> present = new ArrayList<>(List.of(form.close(gain).a()));
      if (form.mustBeStable()) {
        loops.add(next.block(0, form.order(), 0, form.order()));
        present.add(form.dynamics(gain));
      }
      double abscissa =
          present.stream()
              .flatMap(a -> Eigen.valuesOf(a).stream())
              .mapToDouble(Complex::re)
              .max()
              .orElse(0);
      double room = Math.max(Math.abs(abscissa) / 2, 0.01 * pace);
      for (int i = 0; i < loops.size(); i++) {
        lmi.require(
            inUnitFrame(loops.get(i), present.get(i), abscissa + room)
                .times(1 / room)
                .minus(rate.scaling(Matrix.identity(present.get(i).rows())))
                .negativeSemidefinite());
      }
      lmi.require(rate.shifted(1).positiveSemidefinite());
      lmi.minimize(rate);
      holdBack(
          lmi,
          plant,
          next.minus(gain),
          Matrix.identity(plant.order()).times(1 / Math.sqrt(room + present.get(0).norm())),
          1e-4);
      LmiSolution solution = lmi.solve(budget::isSpent, 1e-4);
      if (!solution.isUsable()) {
        break;
      }
      gain = solution.value(next);
    }
    return Optional.empty();
  }

  /**
   * A matrix in the coordinates in which I is a Lyapunov matrix of a present one, less a shift
   * beyond its abscissa.
   */
  static Affine inUnitFrame(Affine matrix, Matrix present, double shift) {
    SymmetricEigen x =
        SymmetricEigen.of(
            Sylvester.solve(
                present.shifted(-shift).transposed(),
                present.shifted(-shift),
                Matrix.identity(present.rows()).negated()));
    double floor = 1e-14 * x.value(present.rows() - 1);
    return matrix
        .premultipliedBy(x.apply(value -> Math.sqrt(Math.max(floor, value))))
        .times(x.apply(value -> 1 / Math.sqrt(Math.max(floor, value))));
  }

  /**
   * Puts a price on the change that a step of the gain makes to A, between two scalings of the
   * states.
   */
  static void holdBack(Lmi lmi, GeneralizedPlant plant, Affine step, Matrix scales, double price) {
    lmi.penalize(
        price, step.premultipliedBy(scales.times(plant.b2())).times(plant.c2().times(scales)));
  }
}
