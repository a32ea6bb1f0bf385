package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;

/** Matrices as rows of a larger one, so that many inner products become one product of matrices. */
final class Stacked {
  private Stacked() {}

  /** One row for each of some matrices of the same size, of which there must be at least one. */
  static Matrix rows(List<Matrix> parts) {
    Matrix[] all = parts.toArray(Matrix[]::new);
    int width = all[0].columns();
    return Matrix.build(
        all.length, all[0].rows() * width, (i, j) -> all[i].get(j / width, j % width));
  }

  /** The matrix that a row holds. */
  static Matrix row(Matrix stacked, int index, int rows, int columns) {
    return Matrix.build(rows, columns, (i, j) -> stacked.get(index, i * columns + j));
  }

  /** The entries of a column vector. */
  static double[] entries(Matrix column) {
    return IntStream.range(0, column.rows()).mapToDouble(i -> column.get(i, 0)).toArray();
  }

  /** The symmetric matrix with ones at (i, j) and (j, i). */
  static Matrix symmetricUnit(int size, int i, int j) {
    return Matrix.build(size, size, (r, c) -> (r == i && c == j) || (r == j && c == i) ? 1 : 0);
  }

  /** Those matrices for the leading rows and columns. */
  static List<Matrix> symmetricUnits(int size, int leading) {
    List<Matrix> units = new ArrayList<>();
    for (int i = 0; i < leading; i++) {
      for (int j = 0; j <= i; j++) {
        units.add(symmetricUnit(size, i, j));
      }
    }
    return units;
  }

  /** M + Mᵀ. */
  static Matrix plusTranspose(Matrix m) {
    return m.plus(m.transposed());
  }
}
