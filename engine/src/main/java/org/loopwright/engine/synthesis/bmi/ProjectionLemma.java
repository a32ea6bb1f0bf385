package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.linalg.SymmetricEigen;

/**
 * Solves Q + B K Cᵀ + C Kᵀ Bᵀ ≺ 0 for K in closed form (Iwasaki and Skelton 1994), in O(n³).
 *
 * <p>A solution exists exactly if Q is negative definite on the complements of the ranges of B and
 * of C. Where it is not, Q is first lowered by a little more than the least multiple of I that
 * makes it so.
 */
final class ProjectionLemma {
  private static final double RANK_TOLERANCE = 1e-13;

  /**
   * The range of a matrix M.
   *
   * @param inverse the N for which M N is the orthonormal basis
   */
  record Range(Matrix basis, Matrix complement, Matrix inverse) {
    static Range of(Matrix matrix) {
      Matrix units = Matrix.unitColumnScale(matrix);
      Svd svd = Svd.of(matrix.times(units));
      int rank = svd.rank(RANK_TOLERANCE);
      return new Range(
          svd.u().columnRange(0, rank),
          svd.u().columnRange(rank, matrix.rows()),
          units.times(
              Matrix.build(matrix.columns(), rank, (i, j) -> svd.v().get(i, j) / svd.value(j))));
    }

    private double largestOutside(Matrix q) {
      return complement.columns() == 0
          ? -1
          : -SymmetricEigen.smallest(
              complement.transposed().times(q).times(complement).symmetrized().negated());
    }
  }

  private ProjectionLemma() {}

  /** A solution; nothing if rounding prevents one. */
  static Optional<Matrix> solve(Matrix q, Matrix b, Matrix c) {
    Range drives = Range.of(b);
    Range reads = Range.of(c);
    double worst = Math.max(drives.largestOutside(q), reads.largestOutside(q));

    Matrix lowered = q.shifted(-Math.max(0, 1.2 * worst + 1e-13 * q.norm()));
    Matrix inside = drives.basis;
    Matrix outside = drives.complement;
    Matrix coupling = outside.transposed().times(lowered).times(inside);
    return Cholesky.of(outside.transposed().times(lowered).times(outside).negated())
        .flatMap(
            negative -> {
              // In the basis [inside, outside], B R Bᵀ − Q factors as L diag(room, negative) Lᵀ.
              Matrix solved = negative.solve(coupling);
              Matrix needed =
                  inside
                      .transposed()
                      .times(lowered)
                      .times(inside)
                      .plus(coupling.transposed().times(solved));
              SymmetricEigen eigen = SymmetricEigen.of(needed);
              DoubleUnaryOperator room = value -> 0.5 * Math.abs(value) + 0.1;
              Matrix far = outside.transposed().times(reads.basis);
              Matrix near =
                  inside.transposed().times(reads.basis).plus(solved.transposed().times(far));
              Matrix weighted = eigen.apply(value -> 1 / room.applyAsDouble(value)).times(near);
              Matrix pushed =
                  eigen.apply(value -> 1 + value / room.applyAsDouble(value)).times(near);
              return Cholesky.of(
                      near.transposed()
                          .times(weighted)
                          .plus(far.transposed().times(negative.solve(far))))
                  .map(gram -> gram.solve(pushed.transposed()).transposed().negated());
            })
        .map(k -> drives.inverse.times(k).times(reads.inverse.transposed()))
        .filter(Matrix::isFinite);
  }
}
