package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * The closed-loop poles of one plant as functions of a controller of fixed order. The controller's
 * states join the plant, which makes the packed controller a static gain. Thread-safe.
 */
final class LoopDynamics {
  /** A pole this slow beside the fastest could not be told from an unstable one afterwards. */
  private static final double LEAST_DECAY = 1e-11;

  private final StateSpace augmented;
  private final boolean direct;

  /** Prepares for a plant given as the map from the controller's outputs to its inputs. */
  LoopDynamics(StateSpace plant, int order) {
    augmented =
        new GeneralizedPlant(plant, plant.inputs(), plant.outputs()).withStatesOf(order).p22();
    direct = augmented.d().norm() > 0;
  }

  /**
   * Closes the loop, in O(n³).
   *
   * @throws NumericalException if it is ill-posed or overflows
   */
  Closed close(Matrix packed) {
    return new Closed(packed);
  }

  /** One closed loop. */
  final class Closed {
    private final Matrix packed;
    private final Matrix a;

    /** A change Δ in the packed controller changes A by input · Δ · output. */
    private final Matrix input;

    private final Matrix output;
    private final List<Complex> poles;
    private @Nullable Eigen vectors;

    private Closed(Matrix packed) {
      this.packed = packed;
      input =
          direct
              ? augmented.b().times(packed.times(augmented.d()).negated().shifted(1).inverse())
              : augmented.b();
      output =
          direct
              ? augmented.d().times(packed).negated().shifted(1).solve(augmented.c())
              : augmented.c();
      a = augmented.a().plus(input.times(packed.times(augmented.c())));
      poles = Eigen.valuesOf(a);
    }

    List<Complex> poles() {
      return poles;
    }

    /** The magnitude of the fastest pole. */
    double speed() {
      double fastest = 0;
      for (Complex pole : poles) {
        fastest = Math.max(fastest, pole.abs());
      }
      return fastest;
    }

    /** The loop gain at infinite frequency, which can run away while every pole stays slow. */
    double directGain() {
      return direct
          ? Eigen.valuesOf(augmented.d().times(packed)).stream()
              .mapToDouble(Complex::abs)
              .max()
              .orElse(0)
          : 0;
    }

    /** The real part that a pole must stay below to count as stable. */
    double boundary() {
      return -LEAST_DECAY * speed();
    }

    boolean isStable() {
      double boundary = boundary();
      return poles.stream().allMatch(pole -> pole.re() < boundary);
    }

    Complex nearest(Complex point) {
      return Collections.min(poles, Comparator.comparingDouble(pole -> pole.minus(point).abs()));
    }

    /** The gradient of Re(direction · λ) for a pole λ. */
    double[] gradient(Complex pole, Complex direction) {
      Eigen eigen = vectors == null ? Eigen.of(a) : vectors;
      vectors = eigen;
      int index =
          eigen
              .values()
              .indexOf(
                  Collections.min(
                      eigen.values(),
                      Comparator.comparingDouble(value -> value.minus(pole).abs())));
      ComplexMatrix left = eigen.leftVector(index).adjoint();
      ComplexMatrix right = eigen.rightVector(index);
      Complex overlap = left.times(right).get(0, 0);
      ComplexMatrix row =
          left.times(ComplexMatrix.of(input))
              .times(direction.dividedBy(overlap.abs() > 1e-30 ? overlap : Complex.real(1e-30)));
      ComplexMatrix column = ComplexMatrix.of(output).times(right);
      int width = column.rows();
      return IntStream.range(0, row.columns() * width)
          .mapToDouble(k -> row.get(0, k / width).times(column.get(k % width, 0)).re())
          .toArray();
    }
  }
}
