package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;

/**
 * The sizes of a matrix's rows and columns whose products fit its entries, by Sinkhorn's iteration.
 * The products change with the units of each row and column as the entries do.
 */
record Equilibration(Matrix rows, Matrix columns) {
  private static final int SWEEPS = 12;

  static Equilibration of(Matrix matrix) {
    return of(matrix, 0);
  }

  /**
   * The first rows share their units, so the sizes of the columns in them are a start that has
   * none.
   */
  static Equilibration of(Matrix matrix, int anchorRows) {
    double[] rows = new double[matrix.rows()];
    double[] columns =
        IntStream.range(0, matrix.columns())
            .mapToDouble(j -> matrix.block(0, anchorRows, j, j + 1).norm())
            .map(size -> size > 0 ? size : 1)
            .toArray();
    Matrix transposed = matrix.transposed();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      fit(matrix, columns, rows);
      fit(transposed, rows, columns);
    }
    return new Equilibration(Matrix.column(rows), Matrix.row(columns));
  }

  /** Sets each row's size to its root mean square; an empty row takes the mean of the others. */
  private static void fit(Matrix matrix, double[] columns, double[] rows) {
    for (int i = 0; i < rows.length; i++) {
      double sum = 0;
      for (int j = 0; j < columns.length; j++) {
        double scaled = matrix.get(i, j) / columns[j];
        sum += scaled * scaled;
      }
      rows[i] = Math.sqrt(sum / columns.length);
    }
    double typical =
        Math.exp(Arrays.stream(rows).filter(size -> size > 0).map(Math::log).average().orElse(0));
    Arrays.setAll(rows, i -> rows[i] > 0 ? rows[i] : typical);
  }

  /** The typical size of each entry. */
  Matrix sizes() {
    return rows.times(columns);
  }
}
