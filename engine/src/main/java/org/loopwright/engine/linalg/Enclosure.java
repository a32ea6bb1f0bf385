package org.loopwright.engine.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A set of matrices, each entry within a radius of a midpoint, for proofs that allow for rounding.
 * Every operation returns a set that holds all exact results (Rump 2010, sections 10.7 and 10.8).
 * It uses plain Java arithmetic alone, and none of the factorizations that solvers use. Immutable.
 */
public final class Enclosure {
  /** Twice the unit roundoff, which also covers the rounding of the radii themselves. */
  private static final double ROUNDING = Math.ulp(1.0);

  /** More than all that can be lost to underflow in one entry. */
  private static final double UNDERFLOW = 1e-290;

  private final Matrix middle;
  private final Matrix radius;

  private Enclosure(Matrix middle, Matrix radius) {
    this.middle = middle;
    this.radius = radius;
  }

  /** Just one matrix. */
  public static Enclosure of(Matrix exact) {
    return new Enclosure(exact, exact.times(0));
  }

  public Matrix middle() {
    return middle;
  }

  /** A bound on the distance of each entry from the middle. */
  public Matrix radius() {
    return radius;
  }

  public int rows() {
    return middle.rows();
  }

  public int columns() {
    return middle.columns();
  }

  /** The set with each radius larger by a matrix's entry, in size. */
  public Enclosure widened(Matrix by) {
    return rounded(middle, radius.plus(by.magnitudes()));
  }

  private static Enclosure rounded(Matrix middle, Matrix radius) {
    return new Enclosure(
        middle,
        Matrix.build(
            middle.rows(),
            middle.columns(),
            (i, j) ->
                (radius.get(i, j) + ROUNDING * Math.abs(middle.get(i, j))) * (1 + 4 * ROUNDING)
                    + UNDERFLOW));
  }

  public Enclosure plus(Enclosure other) {
    return rounded(middle.plus(other.middle), radius.plus(other.radius));
  }

  public Enclosure minus(Enclosure other) {
    return plus(other.negated());
  }

  public Enclosure negated() {
    return new Enclosure(middle.negated(), radius);
  }

  public Enclosure times(double factor) {
    return rounded(middle.times(factor), radius.times(Math.abs(factor)));
  }

  public Enclosure times(Matrix exact) {
    return times(of(exact));
  }

  public Enclosure times(Enclosure other) {
    int inner = columns();
    if (inner != other.rows()) {
      throw new IllegalArgumentException("a product of sizes that do not fit");
    }
    Lapack.checkInterrupt();
    int width = other.columns();
    double share = (inner + 2) * ROUNDING;
    double[] sums = new double[rows() * width];
    double[] errors = new double[sums.length];
    double[] right = other.middle.data();
    double[] rightRadius = other.radius.data();
    for (int i = 0; i < rows(); i++) {
      for (int k = 0; k < inner; k++) {
        double value = middle.get(i, k);
        double onSize = share * Math.abs(value) + radius.get(i, k);
        double onRadius = Math.abs(value) + radius.get(i, k);
        for (int j = 0; j < width; j++) {
          sums[i * width + j] += value * right[k * width + j];
          errors[i * width + j] +=
              onSize * Math.abs(right[k * width + j]) + onRadius * rightRadius[k * width + j];
        }
      }
    }
    return rounded(
        Matrix.wrap(rows(), width, sums), Matrix.wrap(rows(), width, errors).times(1 + 2 * share));
  }

  /**
   * The product of three exact matrices, as if in twice the precision, so that it stays tight when
   * its terms cancel.
   */
  public static Enclosure product(Matrix left, Matrix centre, Matrix right) {
    Split inner = Split.of(centre, right);
    Split outer = Split.of(left, inner.head);
    return of(outer.head).plus(outer.tail.plus(of(left).times(inner.tail)));
  }

  /**
   * A product as its rounded value and the rest, by the error-free transformations of Ogita, Rump
   * and Oishi (2005).
   */
  private record Split(Matrix head, Enclosure tail) {
    static Split of(Matrix a, Matrix b) {
      if (a.columns() != b.rows()) {
        throw new IllegalArgumentException("a product of sizes that do not fit");
      }
      Lapack.checkInterrupt();
      int width = b.columns();
      double[] heads = new double[a.rows() * width];
      double[] tails = new double[heads.length];
      double[] sizes = new double[heads.length];
      for (int at = 0; at < heads.length; at++) {
        for (int k = 0; k < a.columns(); k++) {
          double x = a.get(at / width, k);
          double y = b.get(k, at % width);
          double term = x * y;
          double sum = heads[at] + term;
          double added = sum - heads[at];
          double ofSum = (heads[at] - (sum - added)) + (term - added);
          double ofTerm = Math.fma(x, y, -term);
          heads[at] = sum;
          tails[at] += ofSum + ofTerm;
          sizes[at] += Math.abs(ofSum) + Math.abs(ofTerm);
        }
      }
      return new Split(
          Matrix.wrap(a.rows(), width, heads),
          rounded(
              Matrix.wrap(a.rows(), width, tails),
              Matrix.wrap(a.rows(), width, sizes).times((a.columns() + 2) * ROUNDING)));
    }
  }

  /**
   * The solutions X of M X = B; nothing unless every M is proved to be regular. With a rough
   * inverse R, the error of R B is below any positive Y that exceeds |R (B − M R B)| + |I − R M| Y
   * (Rump 2010, section 10.5), so the proof does not rest on R.
   */
  public Optional<Enclosure> solve(Enclosure right) {
    Matrix inverse;
    try {
      inverse = middle.inverse();
    } catch (NumericalException singular) {
      return Optional.empty();
    }
    Enclosure rough = of(inverse.times(right.middle));
    Enclosure residual = of(of(inverse).times(right.minus(times(rough))).largest());
    Enclosure defect = of(of(Matrix.identity(rows())).minus(of(inverse).times(this)).largest());
    Matrix error = residual.middle;
    for (int attempt = 0; attempt < 5; attempt++) {
      Matrix inflated = error.times(2);
      error = residual.plus(defect.times(inflated)).largest();
      if (Arrays.stream(inflated.minus(error).data()).allMatch(room -> room > 0)) {
        return Optional.of(rough.widened(error));
      }
    }
    return Optional.empty();
  }

  /** A positive bound on the size of each entry. */
  private Matrix largest() {
    return rounded(middle, radius.plus(middle.magnitudes())).radius;
  }

  public Enclosure transposed() {
    return new Enclosure(middle.transposed(), radius.transposed());
  }

  /** M + Mᵀ. */
  public Enclosure plusTranspose() {
    return plus(transposed());
  }

  /** Tᵀ M T. */
  public Enclosure congruence(Enclosure t) {
    return t.transposed().times(this).times(t);
  }

  /**
   * Rows {@code top} to {@code bottom} and columns {@code left} to {@code right}, ends excluded.
   */
  public Enclosure block(int top, int bottom, int left, int right) {
    return new Enclosure(
        middle.block(top, bottom, left, right), radius.block(top, bottom, left, right));
  }

  /** [a b …]. */
  public static Enclosure beside(Enclosure... parts) {
    return new Enclosure(
        Matrix.beside(Arrays.stream(parts).map(Enclosure::middle).toArray(Matrix[]::new)),
        Matrix.beside(Arrays.stream(parts).map(Enclosure::radius).toArray(Matrix[]::new)));
  }

  /** [a; b; …]. */
  public static Enclosure above(Enclosure... parts) {
    return beside(Arrays.stream(parts).map(Enclosure::transposed).toArray(Enclosure[]::new))
        .transposed();
  }

  /**
   * Whether the symmetric part of every member is proved to be positive definite.
   *
   * <p>After a scaling to about a unit diagonal, the middle less a shift is factored as L Lᵀ,
   * roughly. The proof is that the enclosure of M − L Lᵀ is diagonally dominant. Costs O(n³).
   */
  public boolean isPositiveDefinite() {
    int n = rows();
    if (!middle.isFinite()
        || !radius.isFinite()
        || IntStream.range(0, n).anyMatch(i -> !(middle.get(i, i) > 1e-200))) {
      return false;
    }
    Enclosure scales =
        of(
            Matrix.diagonal(
                IntStream.range(0, n).mapToDouble(i -> 1 / Math.sqrt(middle.get(i, i))).toArray()));
    Enclosure scaled = plusTranspose().times(0.5).congruence(scales);
    double[] shifts =
        IntStream.range(0, n)
            .mapToDouble(
                i ->
                    2
                        * (scaled.radius.rowRange(i, i + 1).dot(Matrix.build(1, n, (r, c) -> 1))
                            + n * (n + 8) * ROUNDING))
            .toArray();
    Enclosure factor = of(roughFactor(scaled.middle.minus(Matrix.diagonal(shifts))));
    Enclosure rest = scaled.minus(factor.times(factor.transposed()));
    for (int i = 0; i < n; i++) {
      double others = 0;
      for (int j = 0; j < n; j++) {
        others += rest.radius.get(i, j) + (i == j ? 0 : Math.abs(rest.middle.get(i, j)));
      }
      if (!(rest.middle.get(i, i) > others * (1 + (2 * n + 2) * ROUNDING))) {
        return false;
      }
    }
    return true;
  }

  /** Cholesky's factor, with entries that are not numbers if there is none. */
  private static Matrix roughFactor(Matrix matrix) {
    int n = matrix.rows();
    double[] factor = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = matrix.get(i, j);
        for (int k = 0; k < j; k++) {
          sum -= factor[i * n + k] * factor[j * n + k];
        }
        factor[i * n + j] = i == j ? Math.sqrt(sum) : sum / factor[j * n + j];
      }
    }
    return Matrix.wrap(n, n, factor);
  }
}
