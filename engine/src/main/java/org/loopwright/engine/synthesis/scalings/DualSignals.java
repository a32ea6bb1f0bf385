package org.loopwright.engine.synthesis.scalings;

import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.sdp.LmiSolution;

/**
 * Reads {@link Trajectories} off the multiplier of one inequality, and corrects them until they can
 * be proved. Nothing here need be exact.
 */
final class DualSignals {
  /** How far U stays inside the unit ball. */
  private static final double[] MARGINS = {1e-8, 1e-5};

  private static final int MOST_CORRECTIONS = 10;

  /**
   * Silencing a block can move the signals' rates, so its first corrections change U as readily as
   * F.
   */
  private static final int FREE_CORRECTIONS = 3;

  /** The check grows with the cube of this number of entries in F. */
  private static final int MOST_ENTRIES = 500;

  private final GeneralizedPlant plant;
  private final Channels channels;
  private final Inequalities.Side side;
  private final SymmetricEigen multiplier;

  DualSignals(
      GeneralizedPlant plant, Channels channels, Inequalities.Side side, LmiSolution solution) {
    this.plant = plant;
    this.channels = channels;
    this.side = side;
    int size = side.unseen().columns();
    multiplier =
        SymmetricEigen.of(solution.dual(side.constraint()).block(0, size, 0, size).symmetrized());
  }

  /** The multiplier's largest eigenvalue. */
  double size() {
    int size = side.unseen().columns();
    return size == 0 ? 0 : multiplier.value(size - 1);
  }

  /** How many of its eigenvalues exceed a threshold, as far as they can be checked. */
  int rank(double threshold) {
    long rank =
        IntStream.range(0, side.unseen().columns())
            .filter(i -> multiplier.value(i) > threshold)
            .count();
    return (int) Math.min(rank, MOST_ENTRIES / side.unseen().rows());
  }

  private Matrix factor(int rank) {
    int size = side.unseen().columns();
    return side.unseen()
        .times(
            Matrix.build(
                size,
                rank,
                (i, j) ->
                    multiplier.vectors().get(i, size - 1 - j)
                        * Math.sqrt(multiplier.value(size - 1 - j) / size())));
  }

  /**
   * Exact signals next to the multiplier's strongest ones, or else none at all.
   *
   * @param whole the multiplier counts in this unit
   */
  Trajectories.Exact exact(int rank, double whole, Set<Integer> silent) {
    Matrix f = factor(rank);
    Matrix change = side.change().times(Math.sqrt(Math.max(0, size()) / whole));
    Matrix signals = change.times(f);
    double rate =
        side.rows().times(Matrix.beside(plant.a(), plant.b1()).times(signals)).norm()
            / side.rows().times(signals.rowRange(0, plant.order())).norm();
    Trajectories equations =
        new Trajectories(
            plant,
            channels,
            side.rows(),
            change,
            rate > 0 && Double.isFinite(rate) ? rate : 1,
            silent);
    for (int i = 0; i < MARGINS.length && rank > 0; i++) {
      Optional<Trajectories.Exact> found =
          corrected(equations, f, MARGINS[i], silent.isEmpty() ? 0 : FREE_CORRECTIONS);
      if (found.isPresent()) {
        return found.get();
      }
    }
    return equations.none();
  }

  /** Fits U, and takes Newton steps of least norm. */
  private static Optional<Trajectories.Exact> corrected(
      Trajectories equations, Matrix start, double margin, int freeSteps) {
    int k = start.columns();
    int height = start.rows();
    Matrix p = equations.plus.middle().times(start);
    Matrix normal = p.transposed().times(p);
    Matrix f = start;
    Matrix u =
        contraction(
            normal
                .shifted(1e-14 * normal.norm() + 1e-100)
                .solve(p.transposed().times(equations.minus.middle().times(start))),
            margin);
    for (int step = 0; step < MOST_CORRECTIONS; step++) {
      Matrix residual = equations.residual(f, u).middle();
      if (residual.norm() < 1e-14) {
        break;
      }
      double freedom = step < freeSteps ? 1 / Trajectories.TURN : 1;
      Matrix slopes = equations.jacobian(f, u).middle();
      Matrix jacobian =
          Matrix.build(
              slopes.rows(),
              slopes.columns(),
              (i, j) -> slopes.get(i, j) * (j < k * height ? 1 : freedom));
      Optional<Cholesky> gram = Cholesky.of(jacobian.timesOwnTranspose());
      if (gram.isEmpty()) {
        return Optional.empty();
      }
      Matrix change = jacobian.transposed().times(gram.get().solve(residual));
      f = f.minus(Matrix.build(height, k, (i, j) -> change.get(j * height + i, 0)));
      u =
          u.minus(
              Matrix.build(
                  k,
                  k,
                  (i, j) -> freedom * Trajectories.TURN * change.get(k * height + j * k + i, 0)));
      if (!f.isFinite() || !u.isFinite()) {
        return Optional.empty();
      }
      u = Svd.largest(u) > 1 - margin / 2 ? contraction(u, margin) : u;
    }
    return equations.near(f, u);
  }

  private static Matrix contraction(Matrix u, double margin) {
    Svd svd = Svd.of(u);
    return svd.u()
        .times(
            Matrix.build(
                u.rows(), u.rows(), (i, j) -> i == j ? Math.min(svd.value(i), 1 - margin) : 0))
        .times(svd.v().transposed());
  }
}
