package org.loopwright.engine.linalg;

import java.util.Arrays;
import org.bytedeco.openblas.global.openblas;
import org.ejml.data.ZMatrixRMaj;

/**
 * Evaluates C (sI − A)⁻¹ B + D at many points, after one reduction of A to Hessenberg form (Laub
 * 1981). Each point costs O(n² m) for m columns of B. Thread-safe.
 *
 * <p>The elimination works on columns from the last to the first, with pivoting. That is the order
 * in which back substitution needs them, so no triangular factor is stored.
 */
public final class Resolvent {
  private final int n;
  private final int outputs;

  /** Column j of −H, down to its subdiagonal entry, after column j of C. */
  private final double[][] columns;

  private final double[][] inputs;
  private final Matrix d;

  /** Reduces a system, which should be balanced. */
  public Resolvent(Matrix a, Matrix b, Matrix c, Matrix d) {
    n = a.rows();
    outputs = d.rows();
    this.d = d;
    double[] h = Lapack.workingCopy(a);
    Matrix q = Matrix.identity(n);
    if (n > 2) {
      double[] tau = new double[n];
      Lapack.check(openblas.LAPACKE_dgehrd(Lapack.ROWS, n, 1, n, h, n, tau), "a Hessenberg form");
      double[] basis = h.clone();
      Lapack.check(
          openblas.LAPACKE_dorghr(Lapack.ROWS, n, 1, n, basis, n, tau), "a Hessenberg basis");
      q = Matrix.wrap(n, n, basis);
    }
    columns = Matrix.above(c.times(q), Matrix.wrap(n, n, h).negated()).transposed().toArray();
    inputs = Matrix.beside(d.transposed().negated(), b.transposed().times(q)).toArray();
  }

  /** The value at s. Its entries are not finite at an eigenvalue of A. */
  public ComplexMatrix at(Complex s) {
    ZMatrixRMaj result = new ZMatrixRMaj(d.rows(), d.columns());
    workspace().evaluate(s.re(), s.im(), result);
    return new ComplexMatrix(result);
  }

  public Workspace workspace() {
    return new Workspace();
  }

  /** Scratch space with which one thread evaluates without allocating. */
  public final class Workspace {
    private double[] pivotRe = new double[outputs + n];
    private double[] pivotIm = new double[outputs + n];
    private double[] nextRe = new double[outputs + n];
    private double[] nextIm = new double[outputs + n];
    private final double[][] restRe = new double[inputs.length][outputs + n];
    private final double[][] restIm = new double[inputs.length][outputs + n];

    private Workspace() {}

    /** Writes the value at s = re + j im into a matrix of the size of D. */
    public void evaluate(double re, double im, ZMatrixRMaj result) {
      for (int k = 0; k < inputs.length; k++) {
        System.arraycopy(inputs[k], 0, restRe[k], 0, outputs + n);
        Arrays.fill(restIm[k], 0);
      }
      if (n > 0) {
        load(n - 1, re, im);
        swap();
      }
      for (int j = n - 1; j >= 0; j--) {
        int row = outputs + j;
        if (j > 0) {
          load(j - 1, re, im);
          if (Math.abs(nextRe[row]) > Math.abs(pivotRe[row]) + Math.abs(pivotIm[row])) {
            swap();
          }
          eliminate(row, nextRe, nextIm);
        }
        for (int k = 0; k < inputs.length; k++) {
          eliminate(row, restRe[k], restIm[k]);
        }
        swap();
      }
      for (int i = 0; i < outputs; i++) {
        for (int k = 0; k < inputs.length; k++) {
          result.set(i, k, -restRe[k][i], -restIm[k][i]);
        }
      }
    }

    private void load(int column, double re, double im) {
      int length = outputs + Math.min(n, column + 2);
      System.arraycopy(columns[column], 0, nextRe, 0, length);
      Arrays.fill(nextIm, 0, length, 0);
      nextRe[outputs + column] += re;
      nextIm[outputs + column] = im;
    }

    private void swap() {
      double[] re = pivotRe;
      double[] im = pivotIm;
      pivotRe = nextRe;
      pivotIm = nextIm;
      nextRe = re;
      nextIm = im;
    }

    /** Subtracts the multiple of the pivot column that clears the given row of the target. */
    private void eliminate(int row, double[] targetRe, double[] targetIm) {
      double[] re = pivotRe;
      double[] im = pivotIm;
      double square = re[row] * re[row] + im[row] * im[row];
      double x = (targetRe[row] * re[row] + targetIm[row] * im[row]) / square;
      double y = (targetIm[row] * re[row] - targetRe[row] * im[row]) / square;
      for (int i = 0; i < row; i++) {
        targetRe[i] -= x * re[i] - y * im[i];
      }
      for (int i = 0; i < row; i++) {
        targetIm[i] -= x * im[i] + y * re[i];
      }
    }
  }
}
