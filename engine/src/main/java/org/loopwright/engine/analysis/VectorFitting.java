package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.LeastSquares;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.StateSpace;

/**
 * Relaxed vector fitting (Gustavsen and Semlyen 1999, Gustavsen 2006), with common poles for all
 * entries and their residues eliminated by QR (Deschrijver et al. 2008).
 *
 * <p>It fits Σ R/(s − a) + D to the data times sⁿ exp(s τ), so the n integrators and the delay τ
 * are taken out first (Hol 2006, section 9.2). Errors count relative to the data, and by the
 * coherence. A free delay takes a Gauss–Newton step with each move of the poles. A sweep costs
 * O(points · poles²) for each entry.
 */
final class VectorFitting {
  private static final int SWEEPS = 16;
  private static final int ANCHORS = 8;
  private static final int EVEN_POINTS = 150;

  /** An entry is fitted no more closely than this share of the whole matrix. */
  private static final double FLOOR = 0.03;

  /**
   * A fit, in the time scale in which the middle of the band is 1.
   *
   * @param poles the real ones, and the upper one of each pair
   * @param coefficients for each entry, one for each real pole, two for each pair, and D
   * @param misfit the root mean square of the weighted errors
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Trial(List<Complex> poles, double[][] coefficients, double delay, double misfit) {}

  private final MeasuredResponse data;
  private final double middle;

  /** The frequencies of the bilinear image, and those at which a delay acts. */
  private final double[] w;

  private final double[] real;
  private final Complex[][] values;
  private final double[][] weights;

  /**
   * Chooses the points.
   *
   * @param anchoring the weight of a few more below the band, on the asymptote, or 0
   */
  VectorFitting(MeasuredResponse data, double anchoring) {
    this.data = data;
    int[] points =
        IntStream.concat(
                Arrays.stream(data.outline()),
                IntStream.range(0, EVEN_POINTS)
                    .flatMap(
                        i ->
                            IntStream.of(
                                (int) ((long) i * data.size() / EVEN_POINTS),
                                data.indexFrom(
                                    data.lowest()
                                        * Math.pow(
                                            data.highest() / data.lowest(),
                                            (double) i / EVEN_POINTS)))))
            .sorted()
            .distinct()
            .toArray();
    middle = Math.sqrt(data.lowest()) * Math.sqrt(data.highest());
    double[] frequencies =
        DoubleStream.concat(
                IntStream.range(0, ANCHORS)
                    .mapToDouble(i -> data.lowest() * Math.pow(2, i - ANCHORS)),
                Arrays.stream(points).mapToDouble(data::frequency))
            .toArray();
    real = Arrays.stream(frequencies).map(frequency -> frequency / middle).toArray();
    w =
        Arrays.stream(frequencies)
            .map(frequency -> Bilinear.warp(frequency, data.sampleTime()) / middle)
            .toArray();
    values = new Complex[data.outputs() * data.inputs()][w.length];
    weights = new double[values.length][w.length];
    for (int k = 0; k < w.length; k++) {
      // A sampled integrator is z/(z − 1), whose image has a zero.
      Complex inverse =
          new Complex(0, w[k]).dividedBy(new Complex(1, w[k] * middle * data.sampleTime() / 2));
      ComplexMatrix value =
          data.at(frequencies[k])
              .times(
                  Complex.polar(
                      Math.pow(inverse.abs(), data.integrators()),
                      data.integrators() * inverse.arg()));
      double whole = value.gain();
      double trust = k < ANCHORS ? anchoring : Math.sqrt(data.coherence(points[k - ANCHORS]));
      for (int entry = 0; entry < values.length; entry++) {
        values[entry][k] = value.get(entry / data.inputs(), entry % data.inputs());
        weights[entry][k] =
            whole == 0 ? 0 : trust / Math.max(values[entry][k].abs(), FLOOR * whole);
      }
    }
  }

  int points() {
    return w.length - ANCHORS;
  }

  /** The unit of frequency. */
  double middle() {
    return middle;
  }

  /**
   * The delay that would explain the lag of the largest entry beyond the least that its slope
   * demands.
   */
  double likelyDelay() {
    Complex[] entry =
        Collections.max(
            Arrays.asList(values), Comparator.comparingDouble(own -> own[own.length / 2].abs()));
    int last = w.length - 1;
    int from =
        Math.min(
            last - 1, (int) Arrays.stream(w).filter(frequency -> frequency < w[last] / 2).count());
    double slope = Math.log(entry[last].abs() / entry[from].abs()) / Math.log(w[last] / w[from]);
    double turned =
        IntStream.range(ANCHORS, last)
            .mapToDouble(k -> entry[k + 1].times(entry[k].conjugate()).arg())
            .sum();
    double delay = (slope * Math.PI / 2 - turned) / (real[last] - real[ANCHORS]);
    return delay > 0 && Double.isFinite(delay) ? delay : 0;
  }

  /** Whether a delay turns the phase by less than a degree anywhere in the band. */
  boolean isNegligible(double delay) {
    return delay * real[real.length - 1] < Math.toRadians(1);
  }

  /** The best of the sweeps from lightly damped poles that are spread over the band. */
  Trial fit(int count, double firstDelay, boolean freeDelay) {
    List<Complex> poles = new ArrayList<>();
    for (int i = 0; i < count / 2; i++) {
      double frequency = w[ANCHORS + (int) ((i + 0.5) * points() / Math.floorDiv(count, 2))];
      poles.add(new Complex(-frequency / 100, frequency));
    }
    if (count % 2 == 1) {
      poles.add(Complex.real(-1));
    }
    Trial latest = residues(poles, firstDelay);
    Trial best = latest;
    for (int sweep = 0; sweep < SWEEPS && (count > 0 || freeDelay); sweep++) {
      double before = latest.misfit;
      try {
        latest = moved(latest, freeDelay && sweep >= 2);
      } catch (NumericalException degenerate) {
        break;
      }
      best = latest.misfit < best.misfit ? latest : best;
      if (sweep > 3 && Math.abs(latest.misfit - before) < 1e-3 * before + 1e-13) {
        break;
      }
    }
    return best;
  }

  /** The partial fractions with real coefficients, and the constant 1, at each point. */
  private Complex[][] basis(List<Complex> poles) {
    return Arrays.stream(w)
        .mapToObj(
            frequency -> {
              List<Complex> row = new ArrayList<>();
              for (Complex pole : poles) {
                Complex upper =
                    Complex.ONE.dividedBy(new Complex(-pole.re(), frequency - pole.im()));
                Complex lower =
                    Complex.ONE.dividedBy(new Complex(-pole.re(), frequency + pole.im()));
                row.addAll(
                    pole.im() == 0
                        ? List.of(upper)
                        : List.of(upper.plus(lower), upper.minus(lower).times(new Complex(0, 1))));
              }
              row.add(Complex.ONE);
              return row.toArray(Complex[]::new);
            })
        .toArray(Complex[][]::new);
  }

  private Complex[] advanced(int entry, double delay) {
    return IntStream.range(0, w.length)
        .mapToObj(k -> values[entry][k].times(Complex.polar(1, real[k] * delay)))
        .toArray(Complex[]::new);
  }

  /** The weighted real and imaginary parts of an equation at each point. */
  private Matrix equations(int entry, int columns, ComplexMatrix.Entries source) {
    double[][] rows = new double[2 * w.length][columns];
    for (int k = 0; k < w.length; k++) {
      for (int j = 0; j < columns; j++) {
        Complex value = source.at(k, j);
        rows[2 * k][j] = weights[entry][k] * value.re();
        rows[2 * k + 1][j] = weights[entry][k] * value.im();
      }
    }
    return Matrix.of(rows);
  }

  private Trial residues(List<Complex> poles, double delay) {
    Complex[][] basis = basis(poles);
    int n = basis[0].length;
    double[][] coefficients = new double[values.length][];
    double square = 0;
    for (int entry = 0; entry < values.length; entry++) {
      Complex[] target = advanced(entry, delay);
      Matrix system = equations(entry, n + 1, (k, j) -> j < n ? basis[k][j] : target[k]);
      coefficients[entry] = LeastSquares.solve(system);
      square +=
          Math.pow(
              system
                  .times(Matrix.above(Matrix.column(coefficients[entry]), Matrix.column(-1)))
                  .norm(),
              2);
    }
    return new Trial(poles, coefficients, delay, Math.sqrt(square / (values.length * w.length)));
  }

  /** The new poles are the zeros of the σ for which σ H is rational with the old ones. */
  private Trial moved(Trial from, boolean freeDelay) {
    Complex[][] basis = basis(from.poles);
    int n = basis[0].length;
    int shared = n + (freeDelay ? 1 : 0);
    Matrix[] blocks = new Matrix[values.length + 1];
    for (int entry = 0; entry < values.length; entry++) {
      Complex[] target = advanced(entry, from.delay);
      Matrix r =
          LeastSquares.triangle(
              equations(
                  entry,
                  n + shared,
                  (k, j) ->
                      j < n
                          ? basis[k][j]
                          : target[k].times(
                              j < 2 * n ? basis[k][j - n] : new Complex(0, real[k]))));
      blocks[entry] = Matrix.beside(r.block(n, n + shared, n, n + shared), Matrix.zeros(shared, 1));
    }
    // The relaxed condition: the real part of σ is 1 on average.
    blocks[values.length] =
        Matrix.build(
                1,
                shared + 1,
                (i, j) ->
                    j == shared
                        ? 1
                        : j == n
                            ? 0
                            : Arrays.stream(basis)
                                .mapToDouble(row -> row[j].re())
                                .average()
                                .orElseThrow())
            .times(Math.sqrt(values.length * w.length));
    double[] sigma = LeastSquares.solve(Matrix.above(blocks));
    double constant = Math.copySign(Math.max(1e-8, Math.abs(sigma[n - 1])), sigma[n - 1]);
    double reach = 0.5 / real[real.length - 1];
    double delay =
        freeDelay
            ? Math.max(0, from.delay + Math.max(-reach, Math.min(reach, sigma[n] / constant)))
            : from.delay;
    StateSpace fractions = fractions(from.poles, sigma);
    return residues(
        Eigen.valuesOf(fractions.a().minus(fractions.b().times(fractions.c()).times(1 / constant)))
            .stream()
            .filter(pole -> pole.im() >= 0)
            .map(
                pole ->
                    data.unstablePoles() > 0
                        ? pole
                        : new Complex(-Math.max(Math.abs(pole.re()), 1e-9 * pole.abs()), pole.im()))
            .toList(),
        delay);
  }

  /** The SISO system with some coefficients on the basis. */
  static StateSpace fractions(List<Complex> poles, double[] coefficients) {
    Matrix a = Matrix.zeros(0, 0);
    Matrix b = Matrix.zeros(0, 1);
    for (Complex pole : poles) {
      boolean single = pole.im() == 0;
      a =
          Matrix.blockDiagonal(
              a,
              single
                  ? Matrix.row(pole.re())
                  : Matrix.of(new double[][] {{pole.re(), pole.im()}, {-pole.im(), pole.re()}}));
      b = Matrix.above(b, single ? Matrix.column(1) : Matrix.column(2, 0));
    }
    return new StateSpace(
        a,
        b,
        Matrix.build(1, a.rows(), (i, j) -> coefficients[j]),
        Matrix.row(coefficients[a.rows()]));
  }
}
