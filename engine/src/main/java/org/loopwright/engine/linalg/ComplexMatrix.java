package org.loopwright.engine.linalg;

import java.util.Arrays;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/** An immutable dense complex matrix, such as a response at one frequency. */
public final class ComplexMatrix {
  private final ZMatrixRMaj entries;

  /** Gives the entry at a position. */
  @FunctionalInterface
  public interface Entries {
    Complex at(int row, int column);
  }

  ComplexMatrix(ZMatrixRMaj entries) {
    this.entries = entries;
  }

  public static ComplexMatrix build(int rows, int columns, Entries source) {
    ZMatrixRMaj entries = new ZMatrixRMaj(rows, columns);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        Complex value = source.at(i, j);
        entries.set(i, j, value.re(), value.im());
      }
    }
    return new ComplexMatrix(entries);
  }

  public static ComplexMatrix of(Matrix real) {
    return build(real.rows(), real.columns(), (i, j) -> Complex.real(real.get(i, j)));
  }

  public static ComplexMatrix identity(int size) {
    return new ComplexMatrix(CommonOps_ZDRM.identity(size));
  }

  public int rows() {
    return entries.numRows;
  }

  public int columns() {
    return entries.numCols;
  }

  public Complex get(int row, int column) {
    return new Complex(entries.getReal(row, column), entries.getImag(row, column));
  }

  /**
   * Rows {@code top} to {@code bottom} and columns {@code left} to {@code right}, ends excluded.
   */
  public ComplexMatrix block(int top, int bottom, int left, int right) {
    return build(bottom - top, right - left, (i, j) -> get(top + i, left + j));
  }

  public ComplexMatrix plus(ComplexMatrix other) {
    return build(rows(), columns(), (i, j) -> get(i, j).plus(other.get(i, j)));
  }

  public ComplexMatrix minus(ComplexMatrix other) {
    return build(rows(), columns(), (i, j) -> get(i, j).minus(other.get(i, j)));
  }

  public ComplexMatrix times(Complex factor) {
    return build(rows(), columns(), (i, j) -> get(i, j).times(factor));
  }

  public ComplexMatrix times(ComplexMatrix other) {
    ZMatrixRMaj product = new ZMatrixRMaj(rows(), other.columns());
    ComplexKernels.multiply(entries, other.entries, product);
    return new ComplexMatrix(product);
  }

  /** The conjugate transpose. */
  public ComplexMatrix adjoint() {
    return build(columns(), rows(), (i, j) -> get(j, i).conjugate());
  }

  /** M⁻¹ times the argument. The entries are not finite if this matrix is singular. */
  public ComplexMatrix solve(ComplexMatrix rightHandSide) {
    ZMatrixRMaj solution = rightHandSide.entries.copy();
    ComplexKernels.solveInPlace(entries.copy(), solution);
    return new ComplexMatrix(solution);
  }

  public ComplexMatrix inverse() {
    return solve(identity(rows()));
  }

  public boolean isFinite() {
    return Arrays.stream(entries.data).allMatch(Double::isFinite);
  }

  /** The largest singular value, or infinity if an entry is not finite. */
  public double gain() {
    return new LargestSingularValue(rows(), columns()).of(entries);
  }

  /** All singular values, descending. They are NaN if an entry is not finite. */
  public double[] singularValues() {
    double[] values = new double[Math.min(rows(), columns())];
    if (!isFinite() || values.length == 1) {
      Arrays.fill(values, isFinite() ? gain() : Double.NaN);
      return values;
    }
    // The real form has each singular value twice.
    double[] doubled = Svd.values(realForm());
    Arrays.setAll(values, i -> doubled[2 * i]);
    return values;
  }

  /** This matrix with the rows of another below its own. */
  public ComplexMatrix above(ComplexMatrix bottom) {
    return build(
        rows() + bottom.rows(),
        columns(),
        (i, j) -> i < rows() ? get(i, j) : bottom.get(i - rows(), j));
  }

  public Complex determinant() {
    if (rows() == 1) {
      return get(0, 0);
    }
    Complex_F64 value = CommonOps_ZDRM.det(entries.copy());
    return new Complex(value.real, value.imaginary);
  }

  public Matrix realPart() {
    return Matrix.build(rows(), columns(), entries::getReal);
  }

  /** [X −Y; Y X] for X + jY, which acts alike on real parts above imaginary ones. */
  public Matrix realForm() {
    Matrix re = realPart();
    Matrix im = Matrix.build(rows(), columns(), entries::getImag);
    return Matrix.blocks(re, im.negated(), im, re);
  }
}
