package org.loopwright.engine.synthesis.nonsmooth;

/** Arithmetic on parameter vectors. */
final class Vectors {
  private Vectors() {}

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static void addMultiple(double factor, double[] source, double[] target) {
    for (int i = 0; i < source.length; i++) {
      target[i] += factor * source[i];
    }
  }

  /** a + factor · b. */
  static double[] sum(double[] a, double factor, double[] b) {
    double[] result = a.clone();
    addMultiple(factor, b, result);
    return result;
  }

  static double[] scaled(double factor, double[] a) {
    return sum(new double[a.length], factor, a);
  }
}
