package org.loopwright.engine.sdp;

import org.loopwright.engine.linalg.Matrix;

/** A matrix of unknowns, which are the entries of the program's vector x from {@code offset} on. */
record Variable(int offset, int rows, int columns, Symmetry symmetry) {
  /** How the entries above the diagonal follow from those below it. */
  enum Symmetry {
    NONE(0),
    SYMMETRIC(1),
    SKEW(-1);

    /** Xᵀ = sign · X. */
    final int sign;

    Symmetry(int sign) {
      this.sign = sign;
    }
  }

  int count() {
    return symmetry == Symmetry.NONE ? rows * columns : rows * (rows + symmetry.sign) / 2;
  }

  /** How many unknowns a row holds. They follow each other in x, row after row. */
  int width(int row) {
    return switch (symmetry) {
      case NONE -> columns;
      case SYMMETRIC -> row + 1;
      case SKEW -> row;
    };
  }

  /** The multiple of the unknown at (row, column) that stands at (column, row) too. */
  int mirror(int row, int column) {
    return row == column ? 0 : symmetry.sign;
  }

  Matrix value(double[] x) {
    double[][] entries = new double[rows][columns];
    int index = offset;
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < width(i); j++, index++) {
        entries[i][j] = x[index];
        if (mirror(i, j) != 0) {
          entries[j][i] = symmetry.sign * x[index];
        }
      }
    }
    return rows == 0 ? Matrix.zeros(0, columns) : Matrix.of(entries);
  }

  /** Adds the derivative of ⟨G, X⟩ by each entry of x. */
  void addGradient(Matrix g, double[] sum) {
    int index = offset;
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < width(i); j++, index++) {
        sum[index] += mirror(i, j) == 0 ? g.get(i, j) : g.get(i, j) + symmetry.sign * g.get(j, i);
      }
    }
  }
}
