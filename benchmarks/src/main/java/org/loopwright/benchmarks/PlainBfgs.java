package org.loopwright.benchmarks;

import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.LargestSingularValue;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.synthesis.Budget;

/**
 * The baseline, after HIFOO's first phase: BFGS with a weak Wolfe line search from three standard
 * normal starts, first on the abscissa and then with a Hamiltonian norm at every trial point. It
 * runs on one thread, for at most 1000 iterations a phase and 5 seconds in all.
 */
final class PlainBfgs {
  private static final int ITERATIONS = 1000;
  private static final double SECONDS = 5;

  record Result(double value, double seconds) {}

  private record Point(Matrix gain, double value, Matrix gradient) {}

  private final GeneralizedPlant plant;
  private final Budget budget = new Budget(SECONDS, 1);

  private PlainBfgs(GeneralizedPlant plant) {
    this.plant = plant;
  }

  /** Solves a problem whose D22 is zero. */
  static Result solve(Problem problem, int order, long seed) {
    PlainBfgs run = new PlainBfgs(StandardForm.of(problem).plant().withStatesOf(order));
    SplittableRandom random = new SplittableRandom(seed);
    double best = Double.POSITIVE_INFINITY;
    for (int start = 0; start < 3; start++) {
      Matrix gain =
          Matrix.build(
              run.plant.controls() * run.plant.measurements(), 1, (i, j) -> random.nextGaussian());
      Point stable = run.minimize(run::abscissa, gain, 0);
      best =
          Math.min(best, stable.value < 0 ? run.minimize(run::norm, stable.gain, 0).value : best);
    }
    return new Result(best, run.budget.elapsedSeconds());
  }

  private Point minimize(Function<Matrix, Point> function, Matrix start, double target) {
    Point point = function.apply(start);
    Matrix inverse = Matrix.identity(start.rows());
    for (int i = 0;
        i < ITERATIONS
            && Double.isFinite(point.value)
            && point.value >= target
            && point.gradient.norm() > 1e-6
            && !budget.isSpent();
        i++) {
      Matrix direction = inverse.times(point.gradient).negated();
      double slope = dot(point.gradient, direction);
      double low = 0;
      double high = Double.POSITIVE_INFINITY;
      double length = 1;
      Point next = null;
      for (int trial = 0; trial < 40 && next == null && !budget.isSpent(); trial++) {
        Point tried = function.apply(point.gain.plus(direction.times(length)));
        if (!(tried.value < point.value)) {
          high = length;
        } else if (dot(tried.gradient, direction) < 0.5 * slope && tried.value >= target) {
          low = length;
        } else {
          next = tried;
        }
        length = Double.isFinite(high) ? 0.5 * (low + high) : 2 * length;
      }
      if (next == null) {
        break;
      }
      Matrix step = next.gain.minus(point.gain);
      Matrix change = next.gradient.minus(point.gradient);
      double curvature = dot(step, change);
      Matrix image = inverse.times(change);
      inverse =
          inverse
              .minus(step.times(image.transposed()).symmetrized().times(2 / curvature))
              .plus(
                  step.timesOwnTranspose().times((1 + dot(change, image) / curvature) / curvature));
      point = next;
    }
    return point;
  }

  private static double dot(Matrix a, Matrix b) {
    return a.transposed().times(b).get(0, 0);
  }

  private GeneralizedPlant closed(Matrix gain) {
    return plant.withFeedback(
        Matrix.build(
            plant.controls(),
            plant.measurements(),
            (i, j) -> gain.get(i * plant.measurements() + j, 0)));
  }

  private Point abscissa(Matrix gain) {
    try {
      Eigen eigen = Eigen.of(closed(gain).a());
      int top =
          IntStream.range(0, plant.order())
              .boxed()
              .max(Comparator.comparingDouble(i -> eigen.values().get(i).re()))
              .orElseThrow();
      ComplexMatrix left = eigen.leftVector(top).adjoint();
      ComplexMatrix right = eigen.rightVector(top);
      return new Point(
          gain,
          eigen.values().get(top).re(),
          outer(
              left.times(right).solve(left).times(ComplexMatrix.of(plant.b2())),
              ComplexMatrix.of(plant.c2()).times(right)));
    } catch (NumericalException overflow) {
      return new Point(gain, Double.POSITIVE_INFINITY, gain);
    }
  }

  private Point norm(Matrix gain) {
    try {
      StateSpace loop = closed(gain).system();
      int z = plant.errors();
      int w = plant.disturbances();
      Peak peak = HinfNorm.of(loop.block(0, z, 0, w));
      if (!Double.isFinite(peak.value())) {
        return new Point(gain, peak.value(), gain);
      }
      ComplexMatrix all =
          Double.isFinite(peak.frequency())
              ? FrequencyResponse.evaluate(loop, new Complex(0, peak.frequency()))
              : ComplexMatrix.of(loop.d());
      ZMatrixRMaj map = new ZMatrixRMaj(z, w);
      IntStream.range(0, z * w)
          .forEach(
              k -> map.set(k / w, k % w, all.get(k / w, k % w).re(), all.get(k / w, k % w).im()));
      ZMatrixRMaj left = new ZMatrixRMaj(z, 1);
      ZMatrixRMaj right = new ZMatrixRMaj(w, 1);
      new LargestSingularValue(z, w).withVectors(map, left, right);
      return new Point(
          gain,
          peak.value(),
          outer(
              column(left).adjoint().times(all.block(0, z, w, all.columns())),
              all.block(z, all.rows(), 0, w).times(column(right))));
    } catch (NumericalException overflow) {
      return new Point(gain, Double.POSITIVE_INFINITY, gain);
    }
  }

  private static ComplexMatrix column(ZMatrixRMaj raw) {
    return ComplexMatrix.build(
        raw.numRows, 1, (i, j) -> new Complex(raw.getReal(i, 0), raw.getImag(i, 0)));
  }

  private static Matrix outer(ComplexMatrix row, ComplexMatrix column) {
    return Matrix.build(
        row.columns() * column.rows(),
        1,
        (k, j) -> row.get(0, k / column.rows()).times(column.get(k % column.rows(), 0)).re());
  }
}
