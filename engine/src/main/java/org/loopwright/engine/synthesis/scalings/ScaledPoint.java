package org.loopwright.engine.synthesis.scalings;

import java.util.function.ToDoubleFunction;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.bmi.Elimination;
import org.loopwright.engine.synthesis.bmi.FullOrderLmi;

/**
 * Values of the variables of the {@link Inequalities}, which also give the units in which the next
 * program is stated.
 *
 * @param states X = Y, and the plant in the coordinates in which that is so
 * @param forward the T for which the given plant's state is T times that one
 * @param backward its inverse
 * @param w the scaling S + T
 * @param v the scaling Σ + Γ, which is its inverse exactly if a time-invariant controller goes with
 *     the point
 */
record ScaledPoint(
    Channels channels,
    Elimination states,
    Matrix forward,
    Matrix backward,
    Matrix w,
    Matrix v,
    double gamma) {
  /** A guess at the units, for a plant whose first inputs and outputs are those of Δ. */
  static ScaledPoint guess(GeneralizedPlant plant, Channels channels) {
    int q = channels.size();
    StateSpace system = plant.system();
    ToDoubleFunction<StateSpace> gain =
        part ->
            FullOrderLmi.usualGain(new GeneralizedPlant(part.append(StateSpace.identity(1)), 1, 1));
    Matrix w = Matrix.zeros(0, 0);
    for (int block = 0; block < channels.deltas().size(); block++) {
      int from = channels.offset(block);
      int to = channels.offset(block + 1);
      double drives = gain.applyAsDouble(system.block(q, system.outputs(), from, to));
      double driven = gain.applyAsDouble(system.block(from, to, q, system.inputs()));
      w = Matrix.blockDiagonal(w, Matrix.identity(to - from).times(drives / driven));
    }
    Matrix unit = Matrix.identity(plant.order());
    return new ScaledPoint(
        channels,
        Elimination.of(plant),
        unit,
        unit,
        w,
        w.inverse(),
        gain.applyAsDouble(system.block(q, plant.errors(), q, plant.disturbances())));
  }

  ScaledPoint withGamma(double other) {
    return new ScaledPoint(channels, states, forward, backward, w, v, other);
  }

  /** The point with a scaling and its inverse. */
  ScaledPoint withScaling(Matrix scaling) {
    return withScalings(scaling, channels.nearest(scaling.inverse()));
  }

  ScaledPoint withScalings(Matrix otherW, Matrix otherV) {
    return new ScaledPoint(channels, states, forward, backward, otherW, otherV, gamma);
  }

  /**
   * The R for which R⁻ᵀ S R⁻¹ = R Σ Rᵀ: the units of the channels in which neither scaling is the
   * larger.
   */
  Matrix balance() {
    Matrix root = Channels.root(w);
    Matrix ratio = root.times(v.symmetrized()).times(root.transposed());
    Matrix half =
        SymmetricEigen.of(ratio.symmetrized()).apply(value -> 1 / Math.sqrt(Math.abs(value)));
    return Channels.root(channels.nearest(root.transposed().times(half).times(root)));
  }

  /**
   * The K that minimizes ‖W − K‖² + ‖I − K V‖² in the units R of a {@link #balance}, which lies
   * between W and V⁻¹. It is the Z₃ Z₂⁻¹ of Apkarian and Tuan.
   */
  Matrix compromise(Matrix r) {
    Matrix own = r.inverse().transposed().times(w).times(r.inverse());
    Matrix dual = r.times(v).times(r.transposed());
    Matrix k = own.plus(dual.transposed()).times(dual.timesOwnTranspose().shifted(1).inverse());
    return channels.nearest(r.transposed().times(k).times(r));
  }
}
