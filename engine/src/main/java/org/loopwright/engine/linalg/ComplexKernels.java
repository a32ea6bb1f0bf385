package org.loopwright.engine.linalg;

import org.ejml.data.ZMatrixRMaj;

/**
 * Small complex operations for hot loops. They allocate nothing, accept empty matrices, and let a
 * singular system end in entries that are not finite.
 */
public final class ComplexKernels {
  private ComplexKernels() {}

  /** Sets C to A B. */
  public static void multiply(ZMatrixRMaj a, ZMatrixRMaj b, ZMatrixRMaj c) {
    c.zero();
    multiplyAdd(1, a, b, c);
  }

  /** Adds {@code sign} A B to C. */
  public static void multiplyAdd(double sign, ZMatrixRMaj a, ZMatrixRMaj b, ZMatrixRMaj c) {
    int width = 2 * b.numCols;
    int from = 0;
    for (int i = 0; i < a.numRows; i++) {
      for (int k = 0; k < a.numCols; k++) {
        addMultiple(
            sign * a.data[from],
            sign * a.data[from + 1],
            b.data,
            k * width,
            c.data,
            i * width,
            width);
        from += 2;
      }
    }
  }

  /** Overwrites B with A⁻¹ B by elimination with partial pivoting, and destroys A. */
  public static void solveInPlace(ZMatrixRMaj a, ZMatrixRMaj b) {
    int n = a.numRows;
    int stride = 2 * n;
    int width = 2 * b.numCols;
    double[] m = a.data;
    for (int k = 0; k < n; k++) {
      int pivot = k;
      double largest = 0;
      for (int i = k; i < n; i++) {
        double size = Math.abs(m[i * stride + 2 * k]) + Math.abs(m[i * stride + 2 * k + 1]);
        if (size > largest) {
          largest = size;
          pivot = i;
        }
      }
      if (pivot != k) {
        swap(m, k * stride, pivot * stride, stride);
        swap(b.data, k * width, pivot * width, width);
      }
      int diagonal = k * stride + 2 * k;
      int rest = stride - 2 * k - 2;
      double re = m[diagonal] / largest;
      double im = m[diagonal + 1] / largest;
      double divisor = (re * re + im * im) * largest;
      scale(re / divisor, -im / divisor, m, diagonal + 2, rest);
      scale(re / divisor, -im / divisor, b.data, k * width, width);
      for (int i = k + 1; i < n; i++) {
        int at = i * stride + 2 * k;
        if (m[at] != 0 || m[at + 1] != 0) {
          addMultiple(-m[at], -m[at + 1], m, diagonal + 2, m, at + 2, rest);
          addMultiple(-m[at], -m[at + 1], b.data, k * width, b.data, i * width, width);
        }
      }
    }
    for (int k = n - 1; k > 0; k--) {
      for (int i = 0; i < k; i++) {
        int at = i * stride + 2 * k;
        addMultiple(-m[at], -m[at + 1], b.data, k * width, b.data, i * width, width);
      }
    }
  }

  private static void addMultiple(
      double re, double im, double[] source, int from, double[] target, int to, int length) {
    for (int j = 0; j < length; j += 2) {
      double x = source[from + j];
      double y = source[from + j + 1];
      target[to + j] += re * x - im * y;
      target[to + j + 1] += re * y + im * x;
    }
  }

  private static void scale(double re, double im, double[] data, int from, int length) {
    for (int j = from; j < from + length; j += 2) {
      double x = data[j];
      data[j] = re * x - im * data[j + 1];
      data[j + 1] = re * data[j + 1] + im * x;
    }
  }

  private static void swap(double[] data, int first, int second, int length) {
    for (int j = 0; j < length; j++) {
      double kept = data[first + j];
      data[first + j] = data[second + j];
      data[second + j] = kept;
    }
  }
}
