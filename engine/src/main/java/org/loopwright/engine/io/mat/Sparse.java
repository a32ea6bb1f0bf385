package org.loopwright.engine.io.mat;

import java.util.Arrays;
import java.util.function.LongToDoubleFunction;
import org.loopwright.engine.io.mat.Value.Numeric;

/** Presents sparse storage as a full array, without filling it. */
final class Sparse {
  private Sparse() {}

  /** From compressed columns: where each column's entries start, and the row of each entry. */
  static Numeric ofColumns(
      Size size, Numeric starts, Numeric rows, Numeric entries, Allowance allowance) {
    int count = starts.integer(size.columns());
    Faults.require(
        size.isMatrix()
            && starts.integer(0) == 0
            && count >= 0
            && count <= Math.min(rows.size().count(), entries.size().count()),
        "a sparse matrix lacks entries");
    allowance.keep(8L * count);
    allowance.compute(20.0 * size.columns());
    long[] positions = new long[count];
    int entry = 0;
    for (int column = 0; column < size.columns(); column++) {
      int end = starts.integer(column + 1L);
      Faults.require(end >= entry && end <= count, "a sparse matrix has columns out of order");
      for (; entry < end; entry++) {
        positions[entry] = position(size, rows.integer(entry), column);
      }
    }
    return of(size, positions, entries);
  }

  static long position(Size size, int row, int column) {
    Faults.require(
        row >= 0 && row < size.rows() && column >= 0 && column < size.columns(),
        "a sparse matrix has an entry outside it");
    return (long) column * size.rows() + row;
  }

  /** From the ascending positions of the entries. */
  static Numeric of(Size size, long[] positions, Numeric entries) {
    for (int i = 1; i < positions.length; i++) {
      Faults.require(positions[i - 1] < positions[i], "a sparse matrix has entries out of order");
    }
    LongToDoubleFunction im = entries.im();
    return new Numeric(
        size, spread(positions, entries.re()), im == null ? null : spread(positions, im));
  }

  private static LongToDoubleFunction spread(long[] positions, LongToDoubleFunction entries) {
    return index -> {
      int found = Arrays.binarySearch(positions, index);
      return found < 0 ? 0 : entries.applyAsDouble(found);
    };
  }
}
