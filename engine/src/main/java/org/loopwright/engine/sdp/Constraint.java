package org.loopwright.engine.sdp;

/**
 * A demand on an {@link Affine} matrix. It counts once an {@link Lmi} requires it, and then names
 * its multiplier.
 */
public final class Constraint {
  enum Kind {
    SEMIDEFINITE,
    NONNEGATIVE,
    ZERO
  }

  final Affine matrix;
  final Kind kind;

  Constraint(Affine matrix, Kind kind) {
    this.matrix = matrix;
    this.kind = kind;
  }
}
