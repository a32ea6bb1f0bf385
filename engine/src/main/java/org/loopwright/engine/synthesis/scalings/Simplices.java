package org.loopwright.engine.synthesis.scalings;

import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;

/**
 * The simplicial partition of Apkarian and Tuan (1998, section 5.1). A column is a vertex (s, 1),
 * and the minorant agrees with f at the vertices. Edges are measured in ratios, since scalings span
 * decades.
 */
final class Simplices implements Partition {
  /** A simplex that holds a box. */
  static Matrix around(double[] low, double[] high) {
    int d = low.length;
    return Matrix.build(
        d + 1, d + 1, (i, j) -> i == d ? 1 : low[i] + (i == j ? d * (high[i] - low[i]) : 0));
  }

  @Override
  public Matrix inequalities(Matrix cell) {
    int d = cell.rows() - 1;
    Matrix inverse = cell.inverse();
    Matrix weights =
        Matrix.beside(
            inverse.columnRange(0, d), Matrix.zeros(d + 1, 1), inverse.columnRange(d, d + 1));
    Matrix heights = Matrix.build(1, d + 1, (i, j) -> Partition.height(cell.columnRange(j, j + 1)));
    return Matrix.above(
        weights, heights.times(weights).minus(Matrix.identity(d + 2).rowRange(d, d + 1)));
  }

  @Override
  public Matrix column(Matrix combination) {
    return combination.times(1 / combination.get(combination.rows() - 1, 0));
  }

  @Override
  public double length(Matrix from, Matrix to) {
    return Math.abs(widest(from, to));
  }

  /** The geometric mean of the scaling that changes most. */
  @Override
  public double midway(Matrix from, Matrix to) {
    return 1 / (1 + Math.exp(widest(from, to) / 2));
  }

  private static double widest(Matrix from, Matrix to) {
    return IntStream.range(0, from.rows())
        .mapToDouble(j -> Math.log(to.get(j, 0) / from.get(j, 0)))
        .reduce(0, (one, other) -> Math.abs(one) > Math.abs(other) ? one : other);
  }
}
