package org.loopwright.engine.synthesis.bmi;

import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.problem.Parameter;

/**
 * The logarithmic barrier of H∞ synthesis for a static gain u = K y (Hol 2006, section 7.1.1):
 *
 * <pre>
 * φ = γ/μ − log det 𝓑(γ, X, K) − log det X − log det(ρx I − X) − log(ρk² − ‖K‖²),
 * 𝓑 = −[AᵀX + XA, XB, Cᵀ; BᵀX, −γI, Dᵀ; C, D, −γI] for the closed loop (A, B, C, D).
 * </pre>
 *
 * <p>Each bound on a parameter adds a logarithm. A controller that must be stable adds the
 * inequalities A_KᵀY + Y A_K ≺ 0 and 0 ≺ Y ≺ I (section 2.4.3).
 *
 * @param plant with the controller's states first and D22 = 0
 * @param shift poles must lie to the left of this; 0 except while a stabilizing gain is sought
 * @param fixedStates the size of the leading block of X that stays as it is
 * @param tether with the price, gives the further terms tether · ‖K‖² + ⟨price, X⟩. The logarithms
 *     alone reward size, and would carry both to their bounds, where the path is narrow.
 * @param structured whether steps come from Sylvester equations (section 7.2.4). These admit no
 *     logarithms in X alone, so both are left out. X ≻ 0 stays a constraint.
 */
record Barrier(
    GeneralizedPlant plant,
    GainMap map,
    double shift,
    double lyapunovBound,
    double gainBound,
    double tether,
    Matrix price,
    int fixedStates,
    boolean structured) {

  /** Evaluates φ, which is infinite outside the feasible set. */
  Evaluator evaluator() {
    return new Evaluator(this);
  }

  Barrier with(double newLyapunovBound, double newTether, Matrix newPrice) {
    return new Barrier(
        plant,
        map,
        shift,
        newLyapunovBound,
        gainBound,
        newTether,
        newPrice,
        fixedStates,
        structured);
  }

  /** −A_KᵀY − Y A_K, for a gain or a change in it. */
  static Matrix controllerDecay(Matrix y, Matrix gain, double shift) {
    int order = y.rows();
    return Stacked.plusTranspose(y.times(gain.block(0, order, 0, order).shifted(-shift))).negated();
  }

  /** The barrier with the plant's blocks at hand, for the many evaluations of a search. */
  static final class Evaluator {
    private final Barrier barrier;
    private final Matrix open;
    private final Matrix actuators;
    private final Matrix sensors;

    private Evaluator(Barrier barrier) {
      this.barrier = barrier;
      GeneralizedPlant plant = barrier.plant;
      open = Matrix.blocks(plant.a().shifted(-barrier.shift), plant.b1(), plant.c1(), plant.d11());
      actuators = Matrix.above(plant.b2(), plant.d12());
      sensors = Matrix.beside(plant.c2(), plant.d21());
    }

    /** The shifted closed loop, packed as [A B; C D]. */
    Matrix closed(Matrix gain) {
      return open.plus(actuators.times(gain).times(sensors));
    }

    /** The matrix 𝓑. */
    Matrix boundedReal(BarrierPoint point, Matrix closed) {
      int n = point.x().rows();
      int width = closed.columns();
      int size = width + closed.rows() - n;
      Matrix top = point.x().times(closed.rowRange(0, n));
      Matrix.Entries half =
          (i, j) ->
              j >= width
                  ? 0
                  : i < n ? top.get(i, j) : i >= width ? closed.get(n + i - width, j) : 0;
      return Matrix.build(
          size,
          size,
          (i, j) -> (i == j && i >= n ? point.gamma() : 0) - half.at(i, j) - half.at(j, i));
    }

    double value(BarrierPoint point, double mu) {
      double[] values = point.values();
      Matrix gain = barrier.map.at(values);
      double sum =
          point.gamma() / mu
              + barrier.tether * gain.dot(gain)
              + minusLog(barrier.gainBound * barrier.gainBound - gain.dot(gain));
      for (int i = 0; i < values.length; i++) {
        Parameter bounds = barrier.map.parameter(i);
        sum += minusLog(values[i] - bounds.lower()) + minusLog(bounds.upper() - values[i]);
      }
      sum += Double.isFinite(sum) ? minusLogDet(boundedReal(point, closed(gain))) : 0;
      if (!Double.isFinite(sum)) {
        return Double.POSITIVE_INFINITY;
      }
      sum += barrier.price.dot(point.x());
      double inner = minusLogDet(point.x());
      if (!barrier.structured || Double.isInfinite(inner)) {
        sum += inner + minusLogDet(point.x().negated().shifted(barrier.lyapunovBound));
      }
      return point.y().isEmpty()
          ? sum
          : sum
              + minusLogDet(controllerDecay(point.y(), gain, barrier.shift))
              + minusLogDet(point.y())
              + minusLogDet(point.y().negated().shifted(1));
    }

    /** An infinite slack is a bound that is absent. */
    private static double minusLog(double slack) {
      return slack == Double.POSITIVE_INFINITY
          ? 0
          : slack > 0 ? -Math.log(slack) : Double.POSITIVE_INFINITY;
    }

    private static double minusLogDet(Matrix matrix) {
      return matrix.isFinite()
          ? Cholesky.of(matrix)
              .map(factor -> -factor.logDeterminant())
              .orElse(Double.POSITIVE_INFINITY)
          : Double.POSITIVE_INFINITY;
    }
  }
}
