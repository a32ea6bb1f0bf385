package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;

/**
 * The {@link LyapunovBlock} as a dense matrix on the entries of X (Hol 2006, section 7.2.3). It
 * costs n⁴ operations to form and n⁶/24 to factorize.
 */
final class KroneckerBlock implements LyapunovBlock {
  private final int size;
  private final int[] rows;
  private final int[] columns;
  private final Cholesky factor;

  /**
   * Forms and factorizes the operator.
   *
   * @param e the matrix E times a factor of S
   * @param m the matrix M times the same factor
   * @param others the matrices Z
   */
  KroneckerBlock(Matrix e, Matrix m, List<Matrix> others, int fixedStates) {
    size = e.rows();
    rows =
        IntStream.range(fixedStates, size)
            .flatMap(i -> IntStream.rangeClosed(0, i).map(j -> i))
            .toArray();
    columns =
        IntStream.range(fixedStates, size).flatMap(i -> IntStream.rangeClosed(0, i)).toArray();
    double[][] ee = e.timesOwnTranspose().toArray();
    double[][] mm = m.timesOwnTranspose().toArray();
    double[][] em = e.times(m.transposed()).toArray();
    double[][][] z = others.stream().map(Matrix::toArray).toArray(double[][][]::new);
    // The unknown (i, j) multiplies eᵢeⱼᵀ + eⱼeᵢᵀ, also on the diagonal. Both sides are halved.
    double[][] hessian = new double[rows.length][rows.length];
    for (int a = 0; a < rows.length; a++) {
      int i = rows[a];
      int j = columns[a];
      for (int b = 0; b <= a; b++) {
        int k = rows[b];
        int l = columns[b];
        double sum =
            ee[i][k] * mm[j][l]
                + ee[i][l] * mm[j][k]
                + ee[j][k] * mm[i][l]
                + ee[j][l] * mm[i][k]
                + em[i][k] * em[l][j]
                + em[i][l] * em[k][j]
                + em[j][k] * em[l][i]
                + em[j][l] * em[k][i];
        for (double[][] other : z) {
          sum += other[i][k] * other[j][l] + other[i][l] * other[j][k];
        }
        hessian[a][b] = sum;
        hessian[b][a] = sum;
      }
    }
    factor = Definite.factor(Matrix.of(hessian));
  }

  @Override
  public List<Matrix> solve(List<Matrix> sides) {
    Matrix solved =
        factor.solve(
            Matrix.build(
                rows.length, sides.size(), (a, k) -> sides.get(k).get(rows[a], columns[a])));
    List<Matrix> solutions = new ArrayList<>();
    for (int k = 0; k < sides.size(); k++) {
      double[][] entries = new double[size][size];
      for (int a = 0; a < rows.length; a++) {
        entries[rows[a]][columns[a]] += solved.get(a, k);
        entries[columns[a]][rows[a]] += solved.get(a, k);
      }
      solutions.add(Matrix.of(entries));
    }
    return solutions;
  }
}
