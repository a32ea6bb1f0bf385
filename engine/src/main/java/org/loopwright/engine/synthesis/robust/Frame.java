package org.loopwright.engine.synthesis.robust;

import java.util.Optional;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.StateSpace;

/** A change of state coordinates, and about its inverse. */
record Frame(Matrix forward, Matrix backward) {
  /** A system in these coordinates. A plain product would lose too many digits. */
  StateSpace of(StateSpace system) {
    return StateSpace.unpacked(
        Enclosure.product(
                Matrix.blockDiagonal(forward, Matrix.identity(system.outputs())),
                system.packed(),
                Matrix.blockDiagonal(backward, Matrix.identity(system.inputs())))
            .middle(),
        system.order());
  }

  /** The coordinates in which a matrix is I; nothing unless it is positive definite. */
  Optional<Frame> whitening(Matrix x) {
    return Cholesky.of(x)
        .map(factor -> factor.lower().transposed())
        .map(root -> new Frame(root.times(forward), backward.times(root.inverse())));
  }

  /** Nearly balanced coordinates, which exist even where the loop is not minimal. */
  static Frame balancing(StateSpace system) {
    int n = system.order();
    Frame unit = new Frame(Matrix.identity(n), Matrix.identity(n));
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
}
