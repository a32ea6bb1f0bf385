package org.loopwright.engine.sdp;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Matrix;

/**
 * A matrix that is affine in the variables of an {@link Lmi}. Immutable. It keeps each term as a
 * product L X R, which is the structure that the solver exploits.
 */
public final class Affine {
  /** In {@link #blocks} and {@link #symmetricBlocks}, a zero block of the size that fits. */
  public static final Affine ZERO = of(Matrix.zeros(0, 0));

  private final Matrix constant;
  private final List<Product> products;

  /** The coefficients of single entries of x. */
  private final SortedMap<Integer, Matrix> multiples;

  private Affine(Matrix constant, List<Product> products, SortedMap<Integer, Matrix> multiples) {
    this.constant = constant;
    this.products = products;
    this.multiples = multiples;
  }

  public static Affine of(Matrix constant) {
    return new Affine(constant, List.of(), new TreeMap<>());
  }

  /** A constant scalar. */
  public static Affine of(double constant) {
    return of(Matrix.row(constant));
  }

  static Affine of(Variable variable) {
    Matrix zero = Matrix.zeros(variable.rows(), variable.columns());
    if (variable.count() == 0) {
      return of(zero);
    }
    return variable.rows() * variable.columns() == 1
        ? new Affine(zero, List.of(), new TreeMap<>(Map.of(variable.offset(), Matrix.row(1))))
        : new Affine(
            zero,
            List.of(
                new Product(
                    Matrix.identity(variable.rows()),
                    variable,
                    false,
                    Matrix.identity(variable.columns()))),
            new TreeMap<>());
  }

  public int rows() {
    return constant.rows();
  }

  public int columns() {
    return constant.columns();
  }

  public Affine plus(Affine other) {
    Matrix sum = constant.plus(other.constant);
    SortedMap<Integer, Matrix> merged = new TreeMap<>(multiples);
    other.multiples.forEach((index, matrix) -> merged.merge(index, matrix, Matrix::plus));
    return new Affine(
        sum, Stream.concat(products.stream(), other.products.stream()).toList(), merged);
  }

  public Affine plus(Matrix other) {
    return plus(of(other));
  }

  public Affine minus(Affine other) {
    return plus(other.negated());
  }

  public Affine minus(Matrix other) {
    return plus(other.negated());
  }

  /** This square matrix plus a multiple of the identity. */
  public Affine shifted(double shift) {
    return new Affine(constant.shifted(shift), products, multiples);
  }

  public Affine negated() {
    return times(-1);
  }

  public Affine times(double factor) {
    return between(UnaryOperator.identity(), right -> right.times(factor));
  }

  /** This matrix times M. */
  public Affine times(Matrix m) {
    return between(UnaryOperator.identity(), right -> right.times(m));
  }

  /** M times this matrix. */
  public Affine premultipliedBy(Matrix m) {
    return between(m::times, UnaryOperator.identity());
  }

  /** Tᵀ times this matrix times T. */
  public Affine congruence(Matrix t) {
    return between(t.transposed()::times, right -> right.times(t));
  }

  private Affine between(UnaryOperator<Matrix> onLeft, UnaryOperator<Matrix> onRight) {
    return mapped(
        matrix -> onLeft.apply(onRight.apply(matrix)), product -> product.between(onLeft, onRight));
  }

  private Affine mapped(UnaryOperator<Matrix> onMatrix, UnaryOperator<Product> onProduct) {
    SortedMap<Integer, Matrix> changed = new TreeMap<>(multiples);
    changed.replaceAll((index, matrix) -> onMatrix.apply(matrix));
    return new Affine(onMatrix.apply(constant), products.stream().map(onProduct).toList(), changed);
  }

  public Affine transposed() {
    return mapped(Matrix::transposed, Product::flipped);
  }

  /** M + Mᵀ. */
  public Affine plusTranspose() {
    return plus(transposed());
  }

  /**
   * Rows {@code top} to {@code bottom} and columns {@code left} to {@code right}, ends excluded.
   */
  public Affine block(int top, int bottom, int left, int right) {
    return between(
        matrix -> matrix.rowRange(top, bottom), matrix -> matrix.columnRange(left, right));
  }

  /** The scalar Σ Gᵢⱼ Mᵢⱼ. */
  public Affine dot(Matrix g) {
    double[] gradient = new double[extent()];
    addGradient(g, gradient);
    SortedMap<Integer, Matrix> coefficients = new TreeMap<>();
    IntStream.range(0, gradient.length)
        .filter(i -> gradient[i] != 0)
        .forEach(i -> coefficients.put(i, Matrix.row(gradient[i])));
    return new Affine(Matrix.row(constant.dot(g)), List.of(), coefficients);
  }

  public Affine trace() {
    return dot(Matrix.identity(rows()));
  }

  /** This scalar times a matrix, as in γ I. */
  public Affine scaling(Matrix m) {
    if (rows() != 1 || columns() != 1) {
      throw new IllegalArgumentException("only a scalar scales a matrix");
    }
    return trace().mapped(coefficient -> m.times(coefficient.get(0, 0)), UnaryOperator.identity());
  }

  /** The block matrix with the given rows. */
  public static Affine blocks(Affine[]... rows) {
    int[] tops = new int[rows.length + 1];
    int[] lefts = new int[rows[0].length + 1];
    for (int i = 0; i < rows.length; i++) {
      tops[i + 1] = tops[i] + Arrays.stream(rows[i]).mapToInt(Affine::rows).max().orElse(0);
    }
    for (int j = 0; j + 1 < lefts.length; j++) {
      int column = j;
      lefts[j + 1] =
          lefts[j] + Arrays.stream(rows).mapToInt(row -> row[column].columns()).max().orElse(0);
    }
    Matrix down = Matrix.identity(tops[rows.length]);
    Matrix across = Matrix.identity(lefts[lefts.length - 1]);
    Affine sum = of(Matrix.zeros(down.rows(), across.rows()));
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows[i].length; j++) {
        if (!rows[i][j].constant.isEmpty()) {
          sum =
              sum.plus(
                  rows[i][j]
                      .premultipliedBy(down.columnRange(tops[i], tops[i + 1]))
                      .times(across.rowRange(lefts[j], lefts[j + 1])));
        }
      }
    }
    return sum;
  }

  /** The symmetric block matrix with the given rows of its lower triangle. */
  public static Affine symmetricBlocks(Affine[]... lower) {
    Affine[][] full = new Affine[lower.length][lower.length];
    for (int i = 0; i < lower.length; i++) {
      if (lower[i].length != i + 1) {
        throw new IllegalArgumentException("each row of a lower triangle ends on the diagonal");
      }
      for (int j = 0; j <= i; j++) {
        full[j][i] = lower[i][j].transposed();
        full[i][j] = lower[i][j];
      }
    }
    return blocks(full);
  }

  /** A row of blocks. */
  public static Affine[] row(Affine... blocks) {
    return blocks.clone();
  }

  /** The constraint that the symmetric part of this matrix has no negative eigenvalue. */
  public Constraint positiveSemidefinite() {
    if (rows() != columns()) {
      throw new IllegalArgumentException("only a square matrix can be definite");
    }
    return new Constraint(this, Constraint.Kind.SEMIDEFINITE);
  }

  /** The constraint that it has no positive one. */
  public Constraint negativeSemidefinite() {
    return negated().positiveSemidefinite();
  }

  public Constraint nonnegativeEntries() {
    return new Constraint(this, Constraint.Kind.NONNEGATIVE);
  }

  /** The constraint that every entry is zero. Entries that repeat each other do no harm. */
  public Constraint zero() {
    return new Constraint(this, Constraint.Kind.ZERO);
  }

  /** The value when every variable is zero. */
  public Matrix constant() {
    return constant;
  }

  List<Product> products() {
    return products;
  }

  SortedMap<Integer, Matrix> multiples() {
    return multiples;
  }

  /** The length of the part of x that it depends on. */
  int extent() {
    return products.stream()
        .map(Product::variable)
        .mapToInt(variable -> variable.offset() + variable.count())
        .reduce(multiples.isEmpty() ? 0 : multiples.lastKey() + 1, Math::max);
  }

  Matrix value(double[] x) {
    Matrix sum = constant;
    for (Product product : products) {
      sum = sum.plus(product.value(x));
    }
    for (Map.Entry<Integer, Matrix> multiple : multiples.entrySet()) {
      sum = sum.plus(multiple.getValue().times(x[multiple.getKey()]));
    }
    return sum;
  }

  /** Adds the gradient of ⟨G, this⟩. */
  void addGradient(Matrix g, double[] sum) {
    products.forEach(product -> product.addGradient(g, sum));
    multiples.forEach((index, matrix) -> sum[index] += matrix.dot(g));
  }

  /** The gradient of one entry, by an x of a given length. */
  double[] gradient(int row, int column, int length) {
    double[] sum = new double[length];
    for (Product product : products) {
      product
          .between(
              left -> left.rowRange(row, row + 1), right -> right.columnRange(column, column + 1))
          .addGradient(Matrix.row(1), sum);
    }
    multiples.forEach((index, matrix) -> sum[index] += matrix.get(row, column));
    return sum;
  }
}
