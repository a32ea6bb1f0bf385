package org.loopwright.engine.linalg;

/** Arithmetic on plain arrays, for inner loops. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    // Two sums let the processor overlap the additions.
    double even = 0;
    double odd = 0;
    int i = 0;
    for (; i + 1 < a.length; i += 2) {
      even += a[i] * b[i];
      odd += a[i + 1] * b[i + 1];
    }
    return even + odd + (i < a.length ? a[i] * b[i] : 0);
  }

  public static double norm(double[] a) {
    return Math.sqrt(dot(a, a));
  }

  public static void addMultiple(double factor, double[] source, double[] target) {
    for (int i = 0; i < source.length; i++) {
      target[i] += factor * source[i];
    }
  }

  /** a + factor · b. */
  public static double[] sum(double[] a, double factor, double[] b) {
    double[] result = a.clone();
    addMultiple(factor, b, result);
    return result;
  }

  public static double[] scaled(double factor, double[] a) {
    return sum(new double[a.length], factor, a);
  }
}
