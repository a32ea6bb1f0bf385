package org.loopwright.engine.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.loopwright.engine.linalg.Matrix;

/**
 * The part of the Schur complement between two matrix variables X and Y of one block.
 *
 * <p>With l and r the columns of L and the rows of R, entry (a, b) of X has the coefficient Σ lₐ
 * r_bᵀ + r_b lₐᵀ. Against entry (c, d) of Y, each pair of products then gives 2 (lₐᵀ W l′_c)(r_bᵀ W
 * r′_d) + 2 (lₐᵀ W r′_d)(r_bᵀ W l′_c): two outer products of rows of small matrices.
 */
final class ProductPairs {
  private final Variable x;
  private final Variable y;

  /** Each outer product as its factor over c and its factor over d; the first index is a or b. */
  private final List<double[][]> leftLeft = new ArrayList<>();

  private final List<double[][]> rightRight = new ArrayList<>();
  private final List<double[][]> leftRight = new ArrayList<>();
  private final List<double[][]> rightLeft = new ArrayList<>();

  ProductPairs(List<Product> ofX, List<Product> ofY, Matrix w) {
    x = ofX.get(0).variable();
    y = ofY.get(0).variable();
    for (Product first : ofX) {
      Matrix left = first.left().transposed().times(w).times(2);
      Matrix right = first.right().times(w);
      for (Product second : ofY) {
        Matrix across = second.right().transposed();
        leftLeft.add(left.times(second.left()).toArray());
        rightRight.add(right.times(across).toArray());
        leftRight.add(left.times(across).toArray());
        rightLeft.add(right.times(second.left()).toArray());
      }
    }
  }

  void addTo(double[] schur, int m) {
    double[] sum = new double[y.columns()];
    int row = x.offset();
    for (int a = 0; a < x.rows(); a++) {
      for (int b = 0; b < x.width(a); b++, row++) {
        int column = y.offset();
        for (int c = 0; c < y.rows() && column <= row; c++) {
          int width = Math.min(y.width(c), row + 1 - column);
          Arrays.fill(sum, 0, width, 0);
          accumulate(a, b, 1, c, sum, width);
          if (x.mirror(a, b) != 0) {
            accumulate(b, a, x.mirror(a, b), c, sum, width);
          }
          if (y.symmetry() == Variable.Symmetry.SYMMETRIC && width > c) {
            sum[c] /= 2;
          }
          for (int d = 0; d < width; d++) {
            schur[row * m + column + d] += sum[d];
          }
          column += y.width(c);
        }
      }
    }
  }

  /** Adds entry (a, b) of X against row c of Y, and against its mirror image. */
  private void accumulate(int a, int b, double sign, int c, double[] sum, int width) {
    double mirror = sign * y.symmetry().sign;
    for (int k = 0; k < leftLeft.size(); k++) {
      double[] ll = leftLeft.get(k)[a];
      double[] rr = rightRight.get(k)[b];
      double[] lr = leftRight.get(k)[a];
      double[] rl = rightLeft.get(k)[b];
      add(sign * ll[c], rr, sign * rl[c], lr, sum, width);
      if (mirror != 0) {
        add(mirror * rr[c], ll, mirror * lr[c], rl, sum, width);
      }
    }
  }

  private static void add(double p, double[] u, double q, double[] v, double[] sum, int width) {
    for (int d = 0; d < width; d++) {
      sum[d] += p * u[d] + q * v[d];
    }
  }
}
