package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.RowEchelon;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;

/**
 * Removes the copies of poles that the entries of a transfer matrix share. No controller can
 * stabilize a copied integrator.
 *
 * <p>The {@link Staircase} decides ranks beside the fastest pole, so in a stiff plant it can keep a
 * copy or drop a slow mode. Partial fractions decide them pole by pole, from the block Hankel
 * matrix of the Laurent coefficients (Gilbert 1963; Ho and Kalman 1966), but lose digits far down
 * the roll-off. They are used only where the staircase fails, and neither is used unless it
 * reproduces the entries. Costs O(n³) for each step of the staircase.
 */
public final class MinimalRealization {
  /** Poles this near, relatively, are one. Rounding splits a double root by about 1e-8. */
  private static final double SAME_POLE = 1e-6;

  /** A difference is zero if it is this share of its terms. */
  private static final double CANCELLED = 1e-9;

  /** Above so many states the staircase takes too long, and so does a Hankel matrix. */
  private static final int MOST_STATES = 200;

  private final StateSpace full;
  private final List<ZeroPoleGain> entries;

  /** The distinct poles, without the lower one of each pair. */
  private final List<Complex> centres = new ArrayList<>();

  private MinimalRealization(StateSpace full, List<ZeroPoleGain> entries) {
    this.full = full;
    this.entries = entries;
    Map<Complex, List<Complex>> clusters = new LinkedHashMap<>();
    for (ZeroPoleGain entry : entries) {
      for (Complex pole : entry.poles()) {
        Complex upper =
            new Complex(pole.re(), isSame(pole, pole.conjugate()) ? 0 : Math.abs(pole.im()));
        Complex first =
            clusters.keySet().stream()
                .filter(known -> isSame(known, upper))
                .findFirst()
                .orElse(upper);
        clusters.computeIfAbsent(first, key -> new ArrayList<>()).add(upper.minus(first));
      }
    }
    clusters.forEach(
        (first, offsets) ->
            centres.add(
                first.plus(
                    offsets.stream()
                        .reduce(Complex.ZERO, Complex::plus)
                        .times(1.0 / offsets.size()))));
  }

  /**
   * The smallest realization that is found to be accurate.
   *
   * @param full any realization of the entries
   * @param entries column by column, proper, as polynomials or factored
   */
  public static StateSpace of(StateSpace full, List<? extends LinearSystem> entries) {
    List<Complex> poles = Poles.of(full);
    Predicate<StateSpace> serves =
        candidate ->
            candidate.order() < full.order() && ResponseMatch.realizes(candidate, entries, poles);
    Optional<StateSpace> fractions =
        new MinimalRealization(full, entries.stream().map(Zeros::factor).toList())
            .partialFractions()
            .filter(serves);
    return Optional.of(full)
        .filter(system -> system.order() <= MOST_STATES)
        .map(Staircase::minimal)
        .filter(serves)
        .filter(
            reduced ->
                fractions.isEmpty()
                    || (reduced.order() <= fractions.get().order()
                        && ResponseMatch.realizesBelow(reduced, entries, poles)))
        .or(() -> fractions)
        .orElseGet(full::balanced);
  }

  private boolean isSame(Complex pole, Complex other) {
    return pole.minus(other).abs()
        <= SAME_POLE * pole.minus(full.isSampled() ? Complex.ONE : Complex.ZERO).abs();
  }

  /** Nothing if a pole is repeated too often, or a coefficient overflows. */
  private Optional<StateSpace> partialFractions() {
    StateSpace sum = StateSpace.gain(full.d());
    for (Complex pole : centres) {
      double unit =
          entries.stream()
              .flatMap(entry -> Stream.concat(entry.poles().stream(), entry.zeros().stream()))
              .filter(root -> !isSame(pole, root))
              .mapToDouble(root -> root.minus(pole).abs())
              .min()
              .orElse(1);
      List<Complex[]> series = entries.stream().map(entry -> laurent(entry, pole, unit)).toList();
      int depth = series.stream().mapToInt(terms -> terms.length).max().orElseThrow();
      if (depth * Math.max(full.inputs(), full.outputs()) > MOST_STATES) {
        return Optional.empty();
      }
      sum = depth == 0 ? sum : sum.plus(principalPart(pole, unit, series, depth));
    }
    return Optional.of(sum.withSampleTime(full.sampleTime()))
        .filter(StateSpace::isFinite)
        .map(StateSpace::balanced);
  }

  /** The coefficients of 1/t, 1/t², … in an entry, where t = (s − pole)/unit. */
  private Complex[] laurent(ZeroPoleGain entry, Complex pole, double unit) {
    List<Complex> others = entry.poles().stream().filter(root -> !isSame(pole, root)).toList();
    int count = entry.order() - others.size();
    Complex[] terms = new Complex[count];
    Arrays.setAll(
        terms, j -> Complex.real(j == count - 1 ? entry.gain() / Math.pow(unit, count) : 0));
    for (int i = 0; i < entry.order() && count > 0; i++) {
      for (int j = 0; j < count && i < entry.zeros().size(); j++) {
        terms[j] =
            terms[j]
                .times(pole.minus(entry.zeros().get(i)))
                .plus(j + 1 < count ? terms[j + 1].times(unit) : Complex.ZERO);
      }
      for (int j = count - 1; j >= 0 && i < others.size(); j--) {
        terms[j] =
            terms[j]
                .minus(j + 1 < count ? terms[j + 1].times(unit) : Complex.ZERO)
                .dividedBy(pole.minus(others.get(i)));
      }
    }
    return terms;
  }

  /**
   * The states u/t, u/t², … are all reached, and those in the kernel of the Hankel matrix are not
   * seen.
   */
  private StateSpace principalPart(Complex pole, double unit, List<Complex[]> series, int depth) {
    int p = full.outputs();
    int m = full.inputs();
    int n = depth * m;
    ComplexMatrix hankel =
        ComplexMatrix.build(
            depth * p,
            n,
            (i, j) -> {
              Complex[] terms = series.get(j % m * p + i % p);
              return i / p + j / m < terms.length ? terms[i / p + j / m] : Complex.ZERO;
            });
    RowEchelon echelon = RowEchelon.of(hankel, CANCELLED);
    ComplexMatrix left = echelon.rows();
    List<Integer> kept = echelon.pivots();
    int rank = kept.size();
    ComplexMatrix a =
        ComplexMatrix.build(
            rank,
            rank,
            (i, j) ->
                (kept.get(j) + m < n ? left.get(i, kept.get(j) + m).times(unit) : Complex.ZERO)
                    .plus(i == j ? pole : Complex.ZERO));
    ComplexMatrix b = left.block(0, rank, 0, m).times(Complex.real(unit));
    ComplexMatrix c = ComplexMatrix.build(p, rank, (i, j) -> hankel.get(i, kept.get(j)));
    return pole.im() == 0
        ? new StateSpace(a.realPart(), b.realPart(), c.realPart(), Matrix.zeros(p, m))
        : new StateSpace(
            a.realForm(),
            b.realForm().columnRange(0, m),
            c.realForm().rowRange(0, p).times(2),
            Matrix.zeros(p, m));
  }
}
