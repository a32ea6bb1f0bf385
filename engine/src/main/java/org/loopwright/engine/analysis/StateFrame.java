package org.loopwright.engine.analysis;

import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.StateSpace;

/**
 * A change of state coordinates, and about its inverse, in which a matrix inequality is well
 * scaled.
 */
public record StateFrame(Matrix forward, Matrix backward) {
  /** A system in these coordinates. A plain product would lose too many digits. */
  public StateSpace of(StateSpace system) {
    return StateSpace.unpacked(
        Enclosure.product(
                Matrix.blockDiagonal(forward, Matrix.identity(system.outputs())),
                system.packed(),
                Matrix.blockDiagonal(backward, Matrix.identity(system.inputs())))
            .middle(),
        system.order());
  }

  /** The coordinates in which a matrix is I; nothing unless it is positive definite. */
  public Optional<StateFrame> whitening(Matrix x) {
    return Cholesky.of(x)
        .map(factor -> factor.lower().transposed())
        .map(root -> new StateFrame(root.times(forward), backward.times(root.inverse())));
  }

  /** Nearly balanced coordinates of a stable system, which exist even where it is not minimal. */
  public static StateFrame balancing(StateSpace system) {
    int n = system.order();
    StateFrame unit = new StateFrame(Matrix.identity(n), Matrix.identity(n));
    Schur schur = Schur.of(system.a());
    Matrix driven = system.b().timesOwnTranspose();
    Matrix seen = system.c().transposed().timesOwnTranspose();
    SymmetricEigen reach =
        SymmetricEigen.of(Sylvester.lyapunov(schur, driven.shifted(1e-8 * driven.norm() + 1e-100)));
    Matrix sight = Sylvester.dualLyapunov(schur, seen.shifted(1e-8 * seen.norm() + 1e-100));
    Matrix root = reach.apply(value -> Math.sqrt(Math.abs(value)));
    Matrix inverse = reach.apply(value -> 1 / Math.sqrt(Math.abs(value)));
    Matrix mean =
        inverse
            .times(
                SymmetricEigen.of(root.times(sight).times(root))
                    .apply(value -> Math.sqrt(Math.abs(value))))
            .times(inverse);
    return unit.whitening(mean.symmetrized()).orElse(unit);
  }

  /** The scaling of the states and inputs under which fast and slow modes weigh alike. */
  public static Matrix signalScales(StateSpace system) {
    Matrix a = system.a();
    return Matrix.blockDiagonal(
        Matrix.diagonal(
            IntStream.range(0, a.rows())
                .mapToDouble(
                    i ->
                        1 / Math.sqrt(a.rowRange(i, i + 1).norm() + a.columnRange(i, i + 1).norm()))
                .toArray()),
        Matrix.identity(system.inputs()));
  }
}
