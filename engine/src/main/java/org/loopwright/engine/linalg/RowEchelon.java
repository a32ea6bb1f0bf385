package org.loopwright.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The reduced row echelon form, by Gauss–Jordan elimination with complete pivoting in O(n³).
 *
 * <p>An entry becomes zero when its own terms cancel, however small it is beside the others. The
 * rank therefore does not depend on the units of rows and columns, as one from singular values
 * would. That suits a matrix whose entries are each accurate.
 *
 * @param rows a basis of the row space, which is the identity in the pivots' columns
 * @param pivots the column of each row's 1
 */
public record RowEchelon(ComplexMatrix rows, List<Integer> pivots) {
  /**
   * Reduces a matrix.
   *
   * @param cancelled a difference is zero if it is at most this share of its terms
   */
  public static RowEchelon of(ComplexMatrix matrix, double cancelled) {
    int width = matrix.columns();
    Complex[] entries = new Complex[matrix.rows() * width];
    Arrays.setAll(entries, k -> matrix.get(k / width, k % width));
    double[] terms = Arrays.stream(entries).mapToDouble(Complex::abs).toArray();
    boolean[] used = new boolean[matrix.rows()];
    List<Integer> places = new ArrayList<>();
    for (int place = largest(entries, used, width);
        place >= 0;
        place = largest(entries, used, width)) {
      int row = place / width;
      used[row] = true;
      places.add(place);
      for (int i = 0; i < matrix.rows(); i++) {
        Complex factor = entries[i * width + place % width].dividedBy(entries[place]);
        for (int j = 0; j < width && i != row; j++) {
          int at = i * width + j;
          Complex term = factor.times(entries[row * width + j]);
          Complex rest = entries[at].minus(term);
          terms[at] = Math.max(terms[at], term.abs());
          entries[at] = rest.abs() <= cancelled * terms[at] ? Complex.ZERO : rest;
        }
      }
    }
    return new RowEchelon(
        ComplexMatrix.build(
            places.size(),
            width,
            (i, j) -> entries[places.get(i) / width * width + j].dividedBy(entries[places.get(i)])),
        places.stream().map(place -> place % width).toList());
  }

  /** The place of the largest entry in the rows that have no pivot yet; −1 if they are zero. */
  private static int largest(Complex[] entries, boolean[] used, int width) {
    int place = -1;
    double size = 0;
    for (int k = 0; k < entries.length; k++) {
      if (!used[k / width] && entries[k].abs() > size) {
        size = entries[k].abs();
        place = k;
      }
    }
    return place;
  }
}
