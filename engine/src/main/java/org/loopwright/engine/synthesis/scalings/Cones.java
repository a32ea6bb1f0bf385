package org.loopwright.engine.synthesis.scalings;

import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;

/**
 * Tuy's conical partition, which Apkarian and Tuan (1998, section 5) name without its details. A
 * column is the direction of an edge from an apex at which f is positive. Each edge is followed
 * until f is zero, and by concavity f is positive before the plane through those points. The cones
 * fill the whole space, so the scalings need no bounds.
 */
final class Cones implements Partition {
  private static final double FARTHEST = 1e9;

  /**
   * The cones that hold every zero of f for d scalings. The positive orthant, which completes them,
   * holds none.
   */
  static List<Matrix> filling(int d) {
    return IntStream.rangeClosed(0, d)
        .mapToObj(
            k ->
                Matrix.build(
                    d + 1, d + 1, (i, j) -> j == k ? -1 / Math.sqrt(d + 1) : i == j ? 1 : 0))
        .toList();
  }

  /** It lies above s = 1, with twice the t of the zero there. */
  private static Matrix apex(int d) {
    return Matrix.build(d + 1, 1, (i, j) -> i < d ? 1 : 2 * d);
  }

  @Override
  public Matrix inequalities(Matrix cell) {
    int d = cell.rows() - 1;
    Matrix weights = cell.solve(Matrix.beside(Matrix.identity(d + 1), apex(d).negated()));
    Matrix nearness = Matrix.build(1, d + 1, (i, j) -> 1 / reach(cell.columnRange(j, j + 1)));
    return Matrix.above(
        weights, nearness.times(weights).minus(Matrix.identity(d + 2).rowRange(d + 1, d + 2)));
  }

  /** How far f stays positive along an edge. */
  private static double reach(Matrix edge) {
    int d = edge.rows() - 1;
    DoublePredicate positive =
        length -> {
          Matrix point = apex(d).plus(edge.times(length));
          return point.get(d, 0) > Partition.height(point);
        };
    if (positive.test(FARTHEST)) {
      return Double.POSITIVE_INFINITY;
    }
    double low = 1 / FARTHEST;
    double high = FARTHEST;
    while (high > low * (1 + 1e-12)) {
      double middle = Math.sqrt(low * high);
      if (positive.test(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public Matrix column(Matrix combination) {
    return combination.times(1 / combination.norm());
  }

  @Override
  public double length(Matrix from, Matrix to) {
    return from.minus(to).norm();
  }

  @Override
  public double midway(Matrix from, Matrix to) {
    return 0.5;
  }
}
