package org.loopwright.engine.linalg;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.jspecify.annotations.Nullable;

/** An immutable dense real matrix. Either dimension may be zero. */
public final class Matrix {
  /** From this many multiplications on, the native product outruns its calling overhead. */
  private static final long NATIVE_PRODUCT_WORK = 2000;

  private final DMatrixRMaj entries;

  /** Gives the entry at a position. */
  @FunctionalInterface
  public interface Entries {
    double at(int row, int column);
  }

  private Matrix(DMatrixRMaj entries) {
    this.entries = entries;
  }

  static Matrix wrap(int rows, int columns, double[] rowMajor) {
    return new Matrix(DMatrixRMaj.wrap(rows, columns, rowMajor));
  }

  public static Matrix build(int rows, int columns, Entries source) {
    double[] data = new double[rows * columns];
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        data[i * columns + j] = source.at(i, j);
      }
    }
    return wrap(rows, columns, data);
  }

  public static Matrix of(double[][] rows) {
    int columns = rows.length == 0 ? 0 : rows[0].length;
    for (double[] row : rows) {
      require(row.length == columns, "rows of different lengths");
    }
    return build(rows.length, columns, (i, j) -> rows[i][j]);
  }

  public static Matrix zeros(int rows, int columns) {
    return wrap(rows, columns, new double[rows * columns]);
  }

  public static Matrix identity(int size) {
    return build(size, size, (i, j) -> i == j ? 1 : 0);
  }

  public static Matrix diagonal(double... values) {
    return build(values.length, values.length, (i, j) -> i == j ? values[i] : 0);
  }

  public static Matrix row(double... values) {
    return wrap(1, values.length, values.clone());
  }

  public static Matrix column(double... values) {
    return wrap(values.length, 1, values.clone());
  }

  /** [a b …]. */
  public static Matrix beside(Matrix... parts) {
    int rows = parts[0].rows();
    Matrix result = zeros(rows, Arrays.stream(parts).mapToInt(Matrix::columns).sum());
    int offset = 0;
    for (Matrix part : parts) {
      require(part.rows() == rows, "blocks of different heights");
      result.paste(part, 0, offset);
      offset += part.columns();
    }
    return result;
  }

  /** [a; b; …]. */
  public static Matrix above(Matrix... parts) {
    int columns = parts[0].columns();
    Matrix result = zeros(Arrays.stream(parts).mapToInt(Matrix::rows).sum(), columns);
    int offset = 0;
    for (Matrix part : parts) {
      require(part.columns() == columns, "blocks of different widths");
      result.paste(part, offset, 0);
      offset += part.rows();
    }
    return result;
  }

  /** [a b; c d]. */
  public static Matrix blocks(Matrix a, Matrix b, Matrix c, Matrix d) {
    return above(beside(a, b), beside(c, d));
  }

  public static Matrix blockDiagonal(Matrix a, Matrix b) {
    return blocks(a, zeros(a.rows(), b.columns()), zeros(b.rows(), a.columns()), b);
  }

  /** The diagonal matrix of powers of two that scales each nonzero column to about unit length. */
  public static Matrix unitColumnScale(Matrix matrix) {
    return diagonal(
        IntStream.range(0, matrix.columns())
            .mapToDouble(j -> matrix.columnRange(j, j + 1).norm())
            .map(norm -> norm == 0 ? 1 : 1 / Balancing.powerOfTwo(norm))
            .toArray());
  }

  private void paste(Matrix part, int row, int column) {
    int width = part.columns();
    for (int i = 0; i < part.rows(); i++) {
      System.arraycopy(part.data(), i * width, data(), (row + i) * columns() + column, width);
    }
  }

  double[] data() {
    return entries.data;
  }

  public int rows() {
    return entries.numRows;
  }

  public int columns() {
    return entries.numCols;
  }

  public boolean isEmpty() {
    return rows() == 0 || columns() == 0;
  }

  public double get(int row, int column) {
    return entries.get(row, column);
  }

  /**
   * Rows {@code top} to {@code bottom} and columns {@code left} to {@code right}, ends excluded.
   */
  public Matrix block(int top, int bottom, int left, int right) {
    Objects.checkFromToIndex(top, bottom, rows());
    Objects.checkFromToIndex(left, right, columns());
    int width = right - left;
    double[] part = new double[(bottom - top) * width];
    for (int i = top; i < bottom; i++) {
      System.arraycopy(data(), i * columns() + left, part, (i - top) * width, width);
    }
    return wrap(bottom - top, width, part);
  }

  public Matrix rowRange(int from, int to) {
    return block(from, to, 0, columns());
  }

  public Matrix columnRange(int from, int to) {
    return block(0, rows(), from, to);
  }

  public Matrix plus(Matrix other) {
    return plusMultiple(1, other);
  }

  public Matrix minus(Matrix other) {
    return plusMultiple(-1, other);
  }

  private Matrix plusMultiple(double factor, Matrix other) {
    require(rows() == other.rows() && columns() == other.columns(), "a sum of different sizes");
    return new Matrix(CommonOps_DDRM.add(entries, factor, other.entries, entries.createLike()));
  }

  /** This matrix plus {@code shift} times the identity. */
  public Matrix shifted(double shift) {
    return build(rows(), columns(), (i, j) -> entries.unsafe_get(i, j) + (i == j ? shift : 0));
  }

  public Matrix negated() {
    return times(-1);
  }

  public Matrix times(double factor) {
    DMatrixRMaj scaled = entries.copy();
    CommonOps_DDRM.scale(factor, scaled);
    return new Matrix(scaled);
  }

  public Matrix times(Matrix other) {
    require(columns() == other.rows(), "a product of sizes that do not fit");
    long work = (long) rows() * columns() * other.columns();
    if (work >= NATIVE_PRODUCT_WORK) {
      return Lapack.multiply(this, other);
    }
    Matrix product = zeros(rows(), other.columns());
    if (work > 0) {
      CommonOps_DDRM.mult(entries, other.entries, product.entries);
    }
    return product;
  }

  public Matrix transposed() {
    return new Matrix(CommonOps_DDRM.transpose(entries, new DMatrixRMaj(columns(), rows())));
  }

  /** (M + Mᵀ)/2. */
  public Matrix symmetrized() {
    return plus(transposed()).times(0.5);
  }

  /** M Mᵀ. */
  public Matrix timesOwnTranspose() {
    return times(transposed());
  }

  /**
   * M⁻¹ times the argument.
   *
   * @throws NumericalException if this matrix is singular
   */
  public Matrix solve(Matrix rightHandSide) {
    return Lu.solve(this, rightHandSide);
  }

  public Matrix inverse() {
    return solve(identity(rows()));
  }

  /** The absolute values of the entries. */
  public Matrix magnitudes() {
    return wrap(rows(), columns(), Arrays.stream(data()).map(Math::abs).toArray());
  }

  /** The Frobenius norm. */
  public double norm() {
    return isEmpty() ? 0 : NormOps_DDRM.normF(entries);
  }

  /** The sum of the products of corresponding entries. */
  public double dot(Matrix other) {
    require(
        rows() == other.rows() && columns() == other.columns(),
        "a product of sizes that do not fit");
    return Vectors.dot(data(), other.data());
  }

  public double trace() {
    return CommonOps_DDRM.trace(entries);
  }

  public boolean isFinite() {
    return !MatrixFeatures_DDRM.hasUncountable(entries);
  }

  public double[][] toArray() {
    double[][] rows = new double[rows()][];
    Arrays.setAll(rows, i -> Arrays.copyOfRange(data(), i * columns(), (i + 1) * columns()));
    return rows;
  }

  private static void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException("matrix operation with " + fault);
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Matrix that
        && rows() == that.rows()
        && columns() == that.columns()
        && IntStream.range(0, data().length).allMatch(i -> data()[i] == that.data()[i]);
  }

  @Override
  public int hashCode() {
    return Objects.hash(rows(), columns(), norm());
  }

  @Override
  public String toString() {
    return Arrays.deepToString(toArray());
  }
}
