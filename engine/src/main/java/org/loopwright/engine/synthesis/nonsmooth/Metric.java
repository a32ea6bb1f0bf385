package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Vectors;

/** A BFGS estimate H of the inverse Hessian. Each use costs O(p²) for p parameters. */
final class Metric {
  /** Powell's damping keeps at least this share of the curvature that H predicted. */
  private static final double LEAST_CURVATURE = 0.1;

  private final double[][] h;

  /** Starts from the inverse of a positive definite matrix. */
  Metric(Matrix curvature) {
    int n = curvature.rows();
    double[] scale =
        IntStream.range(0, n).mapToDouble(i -> 1 / Math.sqrt(curvature.get(i, i))).toArray();
    Matrix inverse =
        Matrix.build(n, n, (i, j) -> curvature.get(i, j) * scale[i] * scale[j])
            .inverse()
            .symmetrized();
    h = Matrix.build(n, n, (i, j) -> inverse.get(i, j) * scale[i] * scale[j]).toArray();
  }

  double[] times(double[] vector) {
    double[] product = new double[h.length];
    for (int i = 0; i < h.length; i++) {
      if (vector[i] != 0) {
        Vectors.addMultiple(vector[i], h[i], product);
      }
    }
    return product;
  }

  void scale(double factor) {
    Arrays.setAll(h, i -> Vectors.scaled(factor, h[i]));
  }

  /**
   * Learns from a step.
   *
   * @param measured the change in the gradient
   * @param predicted the change that H predicted, H⁻¹ times the step
   */
  void update(double[] step, double[] measured, double[] predicted) {
    double expected = Vectors.dot(step, predicted);
    double found = Vectors.dot(step, measured);
    double[] change = measured;
    if (found < LEAST_CURVATURE * expected) {
      double share = (1 - LEAST_CURVATURE) * expected / (expected - found);
      change = Vectors.sum(Vectors.scaled(share, measured), 1 - share, predicted);
      found = LEAST_CURVATURE * expected;
    }
    double[] image = times(change);
    double weight = (1 + Vectors.dot(change, image) / found) / found;
    if (found > 0 && Double.isFinite(weight)) {
      for (int i = 0; i < h.length; i++) {
        Vectors.addMultiple(weight * step[i] - image[i] / found, step, h[i]);
        Vectors.addMultiple(-step[i] / found, image, h[i]);
      }
    }
  }

  int size() {
    return h.length;
  }
}
