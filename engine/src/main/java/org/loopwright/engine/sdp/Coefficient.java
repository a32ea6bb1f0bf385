package org.loopwright.engine.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Vectors;

/**
 * The sparse symmetric matrix F that multiplies one unknown in one block. It is kept as H + Hᵀ,
 * where H has entries in as few rows as a greedy cover finds, so that W F W has low rank.
 */
final class Coefficient {
  /** An entry, which stands for its mirror image too. */
  record Entry(int row, int column, double value) {}

  final int unknown;
  private final int size;

  /** The rows of H that have entries. Those of the k-th are the entries from starts[k] on. */
  private final int[] cover;

  private final int[] starts;
  private final int[] columns;
  private final double[] values;

  Coefficient(int unknown, int size, List<Entry> entries) {
    this.unknown = unknown;
    this.size = size;
    Map<Integer, Integer> degrees = new HashMap<>();
    entries.forEach(
        entry ->
            IntStream.of(entry.row, entry.column)
                .forEach(index -> degrees.merge(index, 1, Integer::sum)));
    Comparator<Integer> rank =
        Comparator.<Integer>comparingInt(index -> degrees.getOrDefault(index, 0))
            .thenComparing(Comparator.naturalOrder());
    List<Entry> half =
        entries.stream()
            .map(
                entry ->
                    entry.row == entry.column
                        ? new Entry(entry.row, entry.row, entry.value / 2)
                        : rank.compare(entry.row, entry.column) > 0
                            ? entry
                            : new Entry(entry.column, entry.row, entry.value))
            .sorted(Comparator.comparingInt(Entry::row))
            .toList();
    starts =
        IntStream.rangeClosed(0, half.size())
            .filter(k -> k == 0 || k == half.size() || half.get(k).row != half.get(k - 1).row)
            .toArray();
    cover = Arrays.stream(starts, 0, starts.length - 1).map(k -> half.get(k).row).toArray();
    columns = half.stream().mapToInt(Entry::column).toArray();
    values = half.stream().mapToDouble(Entry::value).toArray();
  }

  /** The symmetric part of a dense matrix. */
  static Coefficient of(int unknown, Matrix dense) {
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < dense.rows(); i++) {
      for (int j = 0; j <= i; j++) {
        double value = (dense.get(i, j) + dense.get(j, i)) / 2;
        if (value != 0) {
          entries.add(new Entry(i, j, value));
        }
      }
    }
    return new Coefficient(unknown, dense.rows(), entries);
  }

  int entries() {
    return values.length;
  }

  /** The Frobenius norm, to within a factor √2. */
  double norm() {
    return 2 * Math.sqrt(Vectors.dot(values, values));
  }

  /** Adds a multiple of H. */
  void addHalf(double factor, double[][] sum) {
    for (int k = 0; k < cover.length; k++) {
      for (int e = starts[k]; e < starts[k + 1]; e++) {
        sum[cover[k]][columns[e]] += factor * values[e];
      }
    }
  }

  /** ⟨F, T⟩ for a symmetric T. */
  double dot(double[][] t) {
    double sum = 0;
    for (int k = 0; k < cover.length; k++) {
      double[] row = t[cover[k]];
      for (int e = starts[k]; e < starts[k + 1]; e++) {
        sum += values[e] * row[columns[e]];
      }
    }
    return 2 * sum;
  }

  /** The product W F W, for a symmetric W. */
  Sandwich within(double[][] w) {
    double[][] outer = new double[cover.length][];
    double[][] inner = new double[cover.length][size];
    for (int k = 0; k < cover.length; k++) {
      outer[k] = w[cover[k]];
      for (int e = starts[k]; e < starts[k + 1]; e++) {
        Vectors.addMultiple(values[e], w[columns[e]], inner[k]);
      }
    }
    return new Sandwich(outer, inner);
  }

  /** ⟨F, T⟩, computing only the entries of T that it needs. */
  double dot(Sandwich t) {
    double sum = 0;
    for (int r = 0; r < t.outer.length; r++) {
      double[] u = t.outer[r];
      double[] v = t.inner[r];
      for (int k = 0; k < cover.length; k++) {
        for (int e = starts[k]; e < starts[k + 1]; e++) {
          sum += values[e] * (u[cover[k]] * v[columns[e]] + v[cover[k]] * u[columns[e]]);
        }
      }
    }
    return 2 * sum;
  }

  /** The matrix Σ uₖ vₖᵀ + vₖ uₖᵀ, for the rows uₖ of outer and vₖ of inner. */
  @SuppressWarnings("ArrayRecordComponent")
  record Sandwich(double[][] outer, double[][] inner) {
    /** From this rank on, the native product is quicker. */
    private static final int NATIVE_RANK = 8;

    void writeTo(double[][] target) {
      if (outer.length >= NATIVE_RANK) {
        Matrix half = Matrix.of(outer).transposed().times(Matrix.of(inner));
        System.arraycopy(half.plus(half.transposed()).toArray(), 0, target, 0, target.length);
        return;
      }
      for (int i = 0; i < target.length; i++) {
        double[] row = target[i];
        Arrays.fill(row, 0);
        for (int k = 0; k < outer.length; k++) {
          Vectors.addMultiple(outer[k][i], inner[k], row);
          Vectors.addMultiple(inner[k][i], outer[k], row);
        }
      }
    }
  }
}
