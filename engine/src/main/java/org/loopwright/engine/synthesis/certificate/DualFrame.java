package org.loopwright.engine.synthesis.certificate;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Resolvent;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.StateSpace;

/**
 * Coordinates in which the dual matrix Z and its Lyapunov form are both near the identity. They
 * only help the solver: any matrices would do for a proof.
 *
 * @param transposed whether they are for the transposed loop, which has the same norm. The dual is
 *     strictly feasible only for a controllable loop, so the transpose is taken if it is far
 *     better.
 * @param basis the T in Z = T Ẑ Tᵀ
 * @param scaling the S of the Lyapunov form Sᵀ L S
 * @param condition how controllable the worst of the loops that were tried is, up to 1
 */
record DualFrame(boolean transposed, Matrix basis, Matrix scaling, double condition) {
  private static final double FLOOR = 1e-8;
  private static final int MOST_COORDINATES = 4;

  /** The frame for the loops M₀ + Σ δᵢ Mᵢ with so many states, from their centre and corners. */
  static DualFrame of(List<Enclosure> parts, int states) {
    List<Matrix> corners = List.of(parts.get(0).middle());
    for (Enclosure part : parts.subList(1, Math.min(parts.size(), MOST_COORDINATES + 1))) {
      corners =
          corners.stream()
              .flatMap(loop -> Stream.of(loop.minus(part.middle()), loop.plus(part.middle())))
              .toList();
    }
    List<Matrix> loops = Stream.concat(Stream.of(parts.get(0).middle()), corners.stream()).toList();
    DualFrame direct = of(loops, states, false);
    DualFrame dual = of(loops.stream().map(Matrix::transposed).toList(), states, true);
    return dual.condition > 100 * Math.max(direct.condition, 1e-16) ? dual : direct;
  }

  private static DualFrame of(List<Matrix> loops, int states, boolean transposed) {
    List<Feasible> points =
        loops.stream().map(loop -> Feasible.of(StateSpace.unpacked(loop, states))).toList();
    Function<Function<Feasible, Matrix>, Matrix> mean =
        part ->
            points.stream().map(part).reduce(Matrix::plus).orElseThrow().times(1.0 / points.size());
    Matrix scaling = power(mean.apply(Feasible::form), -0.5);
    return new DualFrame(
        transposed,
        power(mean.apply(Feasible::dual), 0.5),
        scaling,
        points.stream()
            .filter(point -> states > 0)
            .mapToDouble(point -> SymmetricEigen.smallest(unitDiagonal(point.form)))
            .min()
            .orElse(1));
  }

  /** A Z that is feasible for one loop, and its L. */
  private record Feasible(Matrix dual, Matrix form) {
    /** The sum of the responses at the mirror images s of the poles has L = Σ 2 Re s x xᴴ. */
    static Feasible of(StateSpace loop) {
      int n = loop.order();
      int m = loop.inputs();
      List<Complex> poles = Eigen.valuesOf(loop.a());
      double slowest = FrequencyGrid.Band.of(poles).low();
      Resolvent states = new Resolvent(loop.a(), loop.b(), Matrix.identity(n), Matrix.zeros(n, m));
      Matrix dual = Matrix.blockDiagonal(Matrix.zeros(n, n), Matrix.identity(m));
      Matrix form = Matrix.zeros(n, n);
      for (int k = 0; k < n; k++) {
        Complex pole = poles.get(k);
        double rate = Math.max(Math.abs(pole.re()), 0.05 * Math.max(pole.abs(), slowest));
        // The factor keeps the images apart from unstable poles, and from each other.
        Complex point = new Complex(rate * (1.5 + (double) k / n), pole.im());
        ComplexMatrix x = states.at(point);
        Matrix parts =
            Matrix.build(n, 2 * m, (i, j) -> j < m ? x.get(i, j).re() : x.get(i, j - m).im());
        if (parts.isFinite()) {
          Matrix inputs = Matrix.identity(2 * m).rowRange(0, m);
          dual = dual.plus(Matrix.above(parts, inputs).timesOwnTranspose());
          form = form.plus(parts.timesOwnTranspose().times(2 * point.re()));
        }
      }
      double share = 1.0 / ((n + 1) * m);
      return new Feasible(dual.times(share), form.times(share));
    }
  }

  private static Matrix diagonalPower(Matrix matrix, double exponent) {
    return Matrix.diagonal(
        IntStream.range(0, matrix.rows())
            .mapToDouble(i -> matrix.get(i, i) > 0 ? Math.pow(matrix.get(i, i), exponent) : 1)
            .toArray());
  }

  private static Matrix unitDiagonal(Matrix matrix) {
    Matrix scales = diagonalPower(matrix, -0.5);
    return scales.times(matrix).times(scales);
  }

  /** A factor F with F Fᵀ = M for the exponent ½, or with Fᵀ M F = I for −½. */
  private static Matrix power(Matrix matrix, double exponent) {
    return matrix.isEmpty()
        ? matrix
        : diagonalPower(matrix, exponent)
            .times(
                SymmetricEigen.of(unitDiagonal(matrix))
                    .apply(value -> Math.pow(Math.max(value, FLOOR), exponent)));
  }
}
