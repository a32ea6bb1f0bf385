package org.loopwright.engine.synthesis.fullorder;

import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * A regular plant in the coordinates that the Riccati formulas assume: D12 = [0; I], D21 = [0 I]
 * and D22 = 0. Only rotations act on w and z, so norms are unchanged (Zhou, Doyle and Glover 1996,
 * sections 17.2 and 17.3).
 */
record NormalizedPlant(
    GeneralizedPlant plant, Matrix controlScale, Matrix measurementScale, Matrix d22) {
  private static final double RANK_TOLERANCE = 1e-10;

  /** Requires {@link #hasFullColumnRank} of D12 and of D21ᵀ. */
  static NormalizedPlant of(GeneralizedPlant given) {
    Side control = Side.of(given.d12());
    Side measurement = Side.of(given.d21().transposed());
    Matrix out =
        Matrix.blockDiagonal(control.rotation.transposed(), measurement.scale.transposed());
    Matrix in = Matrix.blockDiagonal(measurement.rotation, control.scale);
    Matrix d =
        Matrix.blocks(
            control.rotation.transposed().times(given.d11()).times(measurement.rotation),
            control.normal(),
            measurement.normal().transposed(),
            given.d22().times(0));
    StateSpace system =
        new StateSpace(given.a(), given.system().b().times(in), out.times(given.system().c()), d);
    return new NormalizedPlant(
        given.with(system.balanced()), control.scale, measurement.scale.transposed(), given.d22());
  }

  static boolean hasFullColumnRank(Matrix d) {
    return Svd.of(d.times(Matrix.unitColumnScale(d))).rank(RANK_TOLERANCE) == d.columns();
  }

  /** The controller for the given plant that acts like one for this plant. */
  StateSpace restore(StateSpace controller) {
    return StateSpace.gain(measurementScale)
        .then(controller)
        .then(StateSpace.gain(controlScale))
        .feedback(StateSpace.gain(d22));
  }

  /** The transformations with rotationᵀ · D · scale = [0; I]. */
  private record Side(Matrix rotation, Matrix scale) {
    static Side of(Matrix d) {
      int m = d.columns();
      Matrix units = Matrix.unitColumnScale(d);
      Svd svd = Svd.of(d.times(units));
      Matrix inverse =
          Matrix.diagonal(IntStream.range(0, m).mapToDouble(i -> 1 / svd.value(i)).toArray());
      return new Side(
          Matrix.beside(svd.u().columnRange(m, d.rows()), svd.u().columnRange(0, m)),
          units.times(svd.v()).times(inverse));
    }

    Matrix normal() {
      return Matrix.above(
          Matrix.zeros(rotation.rows() - scale.rows(), scale.rows()),
          Matrix.identity(scale.rows()));
    }
  }
}
