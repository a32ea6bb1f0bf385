package org.loopwright.engine.synthesis.scalings;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;

/**
 * A way to divide the search for a zero of the concave f = t − Σ 1/sⱼ, where s holds d scalings and
 * t is the sum of the dual ones. A cell is a square matrix of d + 1 columns, and each of its points
 * is a combination of them with weights that are not negative.
 */
interface Partition {
  /**
   * The d + 2 rows G for which G (s, t, 1) ≥ 0 at every zero of f in a cell. The first d + 1 give
   * the weights of the columns, and the last says that the cell's affine minorant of f is not
   * positive.
   */
  Matrix inequalities(Matrix cell);

  /** A combination of a cell's columns, as the column of another. */
  Matrix column(Matrix combination);

  /** The length of the edge between two columns. */
  double length(Matrix from, Matrix to);

  /** The share of the way along an edge at which it is bisected. */
  double midway(Matrix from, Matrix to);

  /** Σ 1/sⱼ, from a column that begins with s; infinite unless all are positive. */
  static double height(Matrix column) {
    return IntStream.range(0, column.rows() - 1)
        .mapToDouble(j -> column.get(j, 0) > 0 ? 1 / column.get(j, 0) : Double.POSITIVE_INFINITY)
        .sum();
  }

  /** The cells in which a combination replaces each of the columns that it is made of. */
  default List<Matrix> divide(Matrix cell, double[] weights) {
    Matrix centre = column(cell.times(Matrix.column(weights)));
    return IntStream.range(0, weights.length)
        .filter(i -> weights[i] > 0)
        .mapToObj(
            i ->
                Matrix.beside(
                    cell.columnRange(0, i), centre, cell.columnRange(i + 1, weights.length)))
        .toList();
  }

  /** The halves of a cell, across its longest edge. */
  default List<Matrix> bisect(Matrix cell) {
    double longest = -1;
    double[] weights = new double[cell.columns()];
    for (int i = 0; i < weights.length; i++) {
      for (int j = 0; j < i; j++) {
        Matrix from = cell.columnRange(i, i + 1);
        Matrix to = cell.columnRange(j, j + 1);
        if (length(from, to) > longest) {
          longest = length(from, to);
          Arrays.fill(weights, 0);
          weights[j] = midway(from, to);
          weights[i] = 1 - weights[j];
        }
      }
    }
    return divide(cell, weights);
  }
}
