package org.loopwright.engine.linalg;

import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;

/**
 * A workspace that finds the largest singular value of complex matrices of one size, and its
 * vectors, without allocating. Not thread-safe.
 *
 * <p>The smaller Gram matrix is reduced to tridiagonal form, and Laguerre's iteration descends on
 * its largest eigenvalue from above. The vectors come from inverse iteration. Costs O(m n²) for n ≤
 * m; forming the Gram matrix loses no accuracy in the largest value.
 */
public final class LargestSingularValue {
  private static final int ITERATIONS = 60;

  private final boolean tall;
  private final int size;
  private final ZMatrixRMaj gram;
  private final ZMatrixRMaj work;
  private final double[] reflector;
  private final double[] image;
  private final double[] diagonal;
  private final double[] offSquared;
  private double trace;
  private double share;

  public LargestSingularValue(int rows, int columns) {
    tall = rows >= columns;
    size = Math.min(rows, columns);
    gram = new ZMatrixRMaj(size, size);
    work = new ZMatrixRMaj(size, size);
    reflector = new double[2 * size];
    image = new double[2 * size];
    diagonal = new double[size];
    offSquared = new double[size];
  }

  /** The largest singular value, or infinity if an entry is not finite. */
  public double of(ZMatrixRMaj matrix) {
    trace = squaredNorm(matrix);
    if (!Double.isFinite(trace)) {
      return Double.POSITIVE_INFINITY;
    }
    share = 1;
    if (size > 1 && trace > 0) {
      formGram(matrix);
      tridiagonalize();
      share = largestEigenvalue();
    }
    return Math.sqrt(trace * share);
  }

  /** Returns the largest singular value σ and fills unit columns with M right = σ left. */
  public double withVectors(ZMatrixRMaj matrix, ZMatrixRMaj left, ZMatrixRMaj right) {
    double value = of(matrix);
    ZMatrixRMaj first = tall ? right : left;
    for (int i = 0; i < size; i++) {
      first.set(i, 0, 1 + Math.sin(i), 0.3 * i);
    }
    for (int pass = 0; pass < 2 && size > 1 && value > 0; pass++) {
      work.setTo(gram);
      for (int i = 0; i < size; i++) {
        work.data[2 * i * (size + 1)] -= share * (1 + 1e-11);
      }
      ComplexKernels.solveInPlace(work, first);
    }
    normalize(first);
    if (tall) {
      ComplexKernels.multiply(matrix, right, left);
    } else {
      CommonOps_ZDRM.multTransA(matrix, left, right);
    }
    normalize(tall ? left : right);
    return value;
  }

  /** The squared Frobenius norm, which bounds the square of the largest singular value. */
  public static double squaredNorm(ZMatrixRMaj matrix) {
    double sum = 0;
    for (int i = 0; i < matrix.getDataLength(); i++) {
      sum += matrix.data[i] * matrix.data[i];
    }
    return sum;
  }

  private static void normalize(ZMatrixRMaj vector) {
    double norm = Math.sqrt(squaredNorm(vector));
    for (int i = 0; norm > 0 && i < vector.getDataLength(); i++) {
      vector.data[i] /= norm;
    }
  }

  /** Forms MᴴM or M Mᴴ, scaled to unit trace. */
  private void formGram(ZMatrixRMaj matrix) {
    double[] m = matrix.data;
    int along = tall ? 2 * matrix.numCols : 2;
    int across = tall ? 2 : 2 * matrix.numCols;
    int length = tall ? matrix.numRows : matrix.numCols;
    double sign = tall ? 1 : -1;
    for (int i = 0; i < size; i++) {
      for (int j = i; j < size; j++) {
        double re = 0;
        double im = 0;
        for (int k = 0; k < length; k++) {
          int p = i * across + k * along;
          int q = j * across + k * along;
          re += m[p] * m[q] + m[p + 1] * m[q + 1];
          im += m[p] * m[q + 1] - m[p + 1] * m[q];
        }
        gram.set(i, j, re / trace, sign * im / trace);
        gram.set(j, i, re / trace, -sign * im / trace);
      }
    }
  }

  private void tridiagonalize() {
    work.setTo(gram);
    double[] a = work.data;
    for (int k = 0; k < size; k++) {
      diagonal[k] = a[2 * k * (size + 1)];
      double sum = 0;
      for (int i = k + 1; i < size; i++) {
        reflector[2 * i] = a[2 * (i * size + k)];
        reflector[2 * i + 1] = a[2 * (i * size + k) + 1];
        sum += reflector[2 * i] * reflector[2 * i] + reflector[2 * i + 1] * reflector[2 * i + 1];
      }
      offSquared[k] = sum;
      if (k + 2 < size && sum > 1e-60) {
        reflectTrailingBlock(k + 1, Math.sqrt(sum));
      }
    }
  }

  /** Applies the Householder reflection of the stored column to both sides of the block. */
  private void reflectTrailingBlock(int from, double norm) {
    double[] a = work.data;
    double[] v = reflector;
    double[] w = image;
    double head = Math.sqrt(v[2 * from] * v[2 * from] + v[2 * from + 1] * v[2 * from + 1]);
    if (head == 0) {
      v[2 * from] = norm;
    } else {
      v[2 * from] *= 1 + norm / head;
      v[2 * from + 1] *= 1 + norm / head;
    }
    double beta = 1 / (norm * (norm + head));
    double overlap = 0;
    for (int i = 2 * from; i < 2 * size; i += 2) {
      double re = 0;
      double im = 0;
      for (int j = 2 * from; j < 2 * size; j += 2) {
        re += a[i * size + j] * v[j] - a[i * size + j + 1] * v[j + 1];
        im += a[i * size + j] * v[j + 1] + a[i * size + j + 1] * v[j];
      }
      w[i] = beta * re;
      w[i + 1] = beta * im;
      overlap += v[i] * w[i] + v[i + 1] * w[i + 1];
    }
    for (int i = 2 * from; i < 2 * size; i++) {
      w[i] -= 0.5 * beta * overlap * v[i];
    }
    for (int i = 2 * from; i < 2 * size; i += 2) {
      for (int j = 2 * from; j < 2 * size; j += 2) {
        a[i * size + j] -= v[i] * w[j] + v[i + 1] * w[j + 1] + w[i] * v[j] + w[i + 1] * v[j + 1];
        a[i * size + j + 1] -=
            v[i + 1] * w[j] - v[i] * w[j + 1] + w[i + 1] * v[j] - w[i] * v[j + 1];
      }
    }
  }

  private double largestEigenvalue() {
    double x = Math.sqrt(squaredNorm(gram));
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      // The pivots of x − T, with their derivatives, give p'/p and −(p'/p)' for p = det(x − T).
      double first = 0;
      double second = 0;
      double pivot = 1;
      double slope = 0;
      double curvature = 0;
      for (int i = 0; i < size; i++) {
        double ratio = i == 0 ? 0 : offSquared[i - 1] / pivot;
        pivot = x - diagonal[i] - ratio;
        if (pivot <= 0) {
          return x;
        }
        curvature = ratio * (curvature - 2 * slope * slope) / pivot;
        slope = (1 + ratio * slope) / pivot;
        first += slope;
        second += slope * slope - curvature;
      }
      double step =
          size / (first + Math.sqrt(Math.max(0, (size - 1) * (size * second - first * first))));
      x -= step;
      if (step < 1e-15) {
        break;
      }
    }
    return x;
  }
}
