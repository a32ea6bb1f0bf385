package org.loopwright.engine.linalg;

import java.util.Optional;
import java.util.function.Predicate;

/**
 * The stabilizing solution of Aᵀ X + X A − X G X + Q = 0, for symmetric G and Q of any sign.
 *
 * <p>Laub's Schur method (1979) on the Hamiltonian matrix, after a diagonal scaling that keeps it
 * Hamiltonian. Costs about 200 n³ operations.
 */
public final class Riccati {
  /** How far, relative to its size, rounding may move a simple eigenvalue off the axis. */
  private static final double AXIS_TOLERANCE = 1e-13;

  /** A stable subspace is Lagrangian; one that wrongly took eigenvalues on the axis is not. */
  private static final double LAGRANGIAN_TOLERANCE = 1e-6;

  private Riccati() {}

  /**
   * Returns the X for which A − G X is stable, or nothing if there is none: the Hamiltonian has
   * eigenvalues on the imaginary axis, or its stable subspace is not a graph.
   */
  public static Optional<Matrix> stabilizingSolution(Matrix a, Matrix g, Matrix q) {
    int n = a.rows();
    if (n == 0) {
      return Optional.of(a);
    }
    Matrix hamiltonian = Matrix.blocks(a, g.negated(), q.negated(), a.transposed().negated());
    double[] scales = Balancing.symplecticScales(hamiltonian);
    Schur schur = Schur.of(Balancing.apply(hamiltonian, scales));
    double floor = 1e-16 * schur.t().norm();
    Predicate<Complex> stable = value -> value.re() < -AXIS_TOLERANCE * value.abs() - floor;
    if (schur.values().stream().filter(stable).count() != n) {
      return Optional.empty();
    }
    try {
      Matrix basis = schur.reordered(stable).z();
      Matrix topTransposed = basis.block(0, n, 0, n).transposed();
      Matrix bottom = basis.block(n, 2 * n, 0, n);
      Matrix product = topTransposed.times(bottom);
      if (product.minus(product.transposed()).norm() > LAGRANGIAN_TOLERANCE) {
        return Optional.empty();
      }
      Matrix x = topTransposed.solve(bottom.transposed()).symmetrized();
      return Optional.of(Matrix.build(n, n, (i, j) -> x.get(i, j) / (scales[i] * scales[j])));
    } catch (NumericalException inseparableOrSingular) {
      return Optional.empty();
    }
  }
}
