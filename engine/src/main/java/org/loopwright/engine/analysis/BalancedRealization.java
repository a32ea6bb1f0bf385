package org.loopwright.engine.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.StateSpace;

/**
 * The coordinates in which two Gramians are equal and diagonal, and the smaller systems that come
 * of dropping the weakest states. Uses the square-root method of Tombs and Postlethwaite (1987), in
 * O(n³). States whose value is lost in rounding are dropped from the start.
 */
public final class BalancedRealization {
  private static final double NEGLIGIBLE = 1e-12;

  private final StateSpace balanced;
  private final List<Double> values;

  private BalancedRealization(StateSpace balanced, List<Double> values) {
    this.balanced = balanced;
    this.values = values;
  }

  /** Balances a stable system by its own Gramians. */
  public static BalancedRealization of(StateSpace stable) {
    StateSpace scaled = stable.balanced();
    return of(scaled, Gramians.of(scaled));
  }

  /** Balances a system by any pair of Gramians for its states, such as those within a loop. */
  public static BalancedRealization of(StateSpace system, Gramians gramians) {
    Matrix reach = factor(gramians.controllability());
    Matrix sight = factor(gramians.observability());
    Svd svd = Svd.of(sight.transposed().times(reach));
    int rank = svd.rank(NEGLIGIBLE * svd.value(0));
    Matrix weights =
        Matrix.diagonal(
            IntStream.range(0, rank).mapToDouble(i -> 1 / Math.sqrt(svd.value(i))).toArray());
    Matrix left = sight.times(svd.u().columnRange(0, rank)).times(weights).transposed();
    Matrix right = reach.times(svd.v().columnRange(0, rank)).times(weights);
    return new BalancedRealization(
        system.transformed(left, right),
        IntStream.range(0, system.order()).mapToObj(svd::value).toList());
  }

  /** Factors a Gramian at unit diagonal, so that weakly excited states keep their digits. */
  private static Matrix factor(Matrix gramian) {
    int n = gramian.rows();
    double floor = Math.max(Double.MIN_NORMAL, 1e-14 * gramian.norm());
    double[] scales =
        IntStream.range(0, n)
            .mapToDouble(i -> Math.sqrt(Math.max(floor, gramian.get(i, i))))
            .toArray();
    Matrix unit = Matrix.build(n, n, (i, j) -> gramian.get(i, j) / scales[i] / scales[j]);
    return Matrix.diagonal(scales).times(SymmetricEigen.of(unit).factor());
  }

  /** The Hankel singular values, descending. */
  public List<Double> values() {
    return values;
  }

  /** Drops all but the strongest states, which keeps the gain at high frequency. */
  public StateSpace truncate(int order) {
    int r = Math.min(order, balanced.order());
    return new StateSpace(
        balanced.a().block(0, r, 0, r),
        balanced.b().rowRange(0, r),
        balanced.c().columnRange(0, r),
        balanced.d(),
        balanced.sampleTime());
  }

  /**
   * Holds the weakest states at their equilibrium, which keeps the steady-state gain.
   *
   * @throws NumericalException if they have no equilibrium
   */
  public StateSpace residualize(int order) {
    int n = balanced.order();
    int r = Math.min(order, n);
    Matrix a = balanced.a();
    Matrix equilibrium =
        a.block(r, n, r, n)
            .shifted(balanced.isSampled() ? -1 : 0)
            .solve(Matrix.beside(a.block(r, n, 0, r), balanced.b().rowRange(r, n)));
    Matrix correction =
        Matrix.above(a.block(0, r, r, n), balanced.c().columnRange(r, n)).times(equilibrium);
    return StateSpace.unpacked(truncate(r).packed().minus(correction), r)
        .withSampleTime(balanced.sampleTime());
  }
}
