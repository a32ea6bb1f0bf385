package org.loopwright.engine.io.mat;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.MinimalRealization;
import org.loopwright.engine.analysis.ResponseMatch;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.TransferFunction;
import org.loopwright.engine.model.ZeroPoleGain;

/**
 * Joins transfer functions into one realization with few states.
 *
 * <p>The channels of a column, or of a row, that have the same poles share their states. That is
 * done by construction, since a staircase reduction misses such copies in a stiff plant, and no
 * controller can stabilize a copied integrator. Each smaller realization must reproduce the
 * channels' responses, or it is not used.
 *
 * @param entries column by column; all polynomials, or all factored
 */
record TransferMatrix(int rows, List<LinearSystem> entries) {
  /** Above so many states the staircase takes too long. */
  private static final int MOST_REDUCED = 200;

  static boolean isZero(LinearSystem entry) {
    return entry instanceof ZeroPoleGain factored
        ? factored.gain() == 0
        : ((TransferFunction) entry).numerator().isZero();
  }

  StateSpace realize(Allowance allowance) {
    for (int k : live()) {
      entries
          .get(k)
          .requireProper("the entry in row " + (k % rows + 1) + ", column " + (k / rows + 1));
    }
    TransferMatrix dual = transposed();
    boolean byRows = dual.states(dual.sharing()) < states(sharing());
    StateSpace shared =
        byRows ? dual.joined(dual.sharing(), allowance).transposed() : joined(sharing(), allowance);
    allowance.borrow(2L * ResponseMatch.FREQUENCIES * 16 * entries.size());
    boolean sharesStates = shared.order() < states(apart());
    StateSpace full =
        Realizations.finite(
                sharesStates && !(shared.isFinite() && ResponseMatch.realizes(shared, entries))
                    ? joined(apart(), allowance)
                    : shared)
            .balanced();
    if (full.order() > MOST_REDUCED) {
      return full;
    }
    allowance.compute(Math.pow(full.order(), 4) / 4);
    return MinimalRealization.of(full, entries);
  }

  private int columns() {
    return entries.size() / rows;
  }

  private List<Integer> live() {
    return IntStream.range(0, entries.size()).filter(k -> !isZero(entries.get(k))).boxed().toList();
  }

  private TransferMatrix transposed() {
    return new TransferMatrix(
        columns(),
        IntStream.range(0, entries.size())
            .mapToObj(k -> entries.get(k % columns() * rows + k / columns()))
            .toList());
  }

  private List<List<Integer>> apart() {
    return live().stream().map(List::of).toList();
  }

  /** The entries, grouped by column and poles. */
  private List<List<Integer>> sharing() {
    return List.copyOf(
        live().stream()
            .collect(
                Collectors.groupingBy(
                    k -> List.of(k / rows, polesOnly(entries.get(k))),
                    LinkedHashMap::new,
                    Collectors.toList()))
            .values());
  }

  /** The fastest poles come first in the cascade, or the slow response is lost in cancellation. */
  private static LinearSystem polesOnly(LinearSystem entry) {
    if (entry instanceof ZeroPoleGain factored) {
      return new ZeroPoleGain(
          List.of(),
          factored.poles().stream()
              .sorted(
                  Comparator.comparingDouble(Complex::abs)
                      .thenComparingDouble(Complex::re)
                      .thenComparingDouble(Complex::im)
                      .reversed())
              .toList(),
          1,
          entry.sampleTime());
    }
    return new TransferFunction(
        Polynomial.of(1), ((TransferFunction) entry).denominator(), entry.sampleTime());
  }

  private int states(List<List<Integer>> groups) {
    return groups.stream().mapToInt(group -> entries.get(group.get(0)).order()).sum();
  }

  private StateSpace joined(List<List<Integer>> groups, Allowance allowance) {
    int states = states(groups);
    Allowance.checkStates(states);
    Realizations.makeRoom(allowance, (long) states + rows, (long) states + columns());
    allowance.compute(4 * Math.pow(states + Math.max(rows, columns()), 3));
    double[][] packed = new double[states + rows][states + columns()];
    int first = 0;
    for (List<Integer> group : groups) {
      LinearSystem leader = entries.get(group.get(0));
      StateSpace base = (group.size() == 1 ? leader : polesOnly(leader)).toStateSpace();
      int input = states + group.get(0) / rows;
      for (int i = 0; i < base.order(); i++) {
        place(
            Matrix.beside(base.a().rowRange(i, i + 1), base.b().rowRange(i, i + 1)),
            packed[first + i],
            first,
            input);
      }
      for (int k : group) {
        place(
            group.size() == 1 ? Matrix.beside(base.c(), base.d()) : output(base, entries.get(k)),
            packed[states + k % rows],
            first,
            input);
      }
      first += base.order();
    }
    return StateSpace.unpacked(Matrix.of(packed), states)
        .withSampleTime(entries.get(0).sampleTime());
  }

  private static void place(Matrix row, double[] into, int firstState, int input) {
    int order = row.columns() - 1;
    for (int j = 0; j <= order; j++) {
      into[j < order ? firstState + j : input] = row.get(0, j);
    }
  }

  /**
   * [C D] of N/P, given a realization (A, B, C₀) of 1/P: differentiating its output gives C₀ N(A).
   */
  private static Matrix output(StateSpace base, LinearSystem entry) {
    if (entry instanceof ZeroPoleGain factored) {
      Matrix c = base.c().times(factored.gain());
      for (Complex zero : factored.zeros()) {
        if (zero.im() >= 0) {
          Matrix once = shifted(c, base.a(), zero.re());
          c =
              zero.im() == 0
                  ? once
                  : shifted(once, base.a(), zero.re()).plus(c.times(zero.im() * zero.im()));
        }
      }
      return Matrix.beside(
          c, Matrix.row(factored.zeros().size() == entry.order() ? factored.gain() : 0));
    }
    TransferFunction ratio = (TransferFunction) entry;
    Matrix c = base.c().times(0);
    for (double coefficient : ratio.numerator().toArray()) {
      c = c.times(base.a()).plus(base.c().times(coefficient));
    }
    return Matrix.beside(
        c,
        Matrix.row(ratio.numerator().coefficient(entry.order()) / ratio.denominator().leading()));
  }

  /** c (A − shift I). */
  private static Matrix shifted(Matrix c, Matrix a, double shift) {
    return c.times(a).minus(c.times(shift));
  }
}
