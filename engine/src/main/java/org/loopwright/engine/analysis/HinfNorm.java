package org.loopwright.engine.analysis;

import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.SquaredHamiltonian;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.StateSpace;

/**
 * The H∞ norm by the Hamiltonian method of Bruinsma and Steinbuch (1990).
 *
 * <p>A search through the poles gives a gain that is attained. The imaginary eigenvalues of a
 * Hamiltonian matrix are the frequencies at which a singular value crosses a level just above it;
 * the search goes on between those until nothing is higher. The result is therefore never above the
 * norm. A sampled system goes through its bilinear image. Costs O(n³), usually with one
 * Hamiltonian.
 */
public final class HinfNorm {
  private static final double TOLERANCE = 1e-8;
  private static final int ROUNDS = 30;

  /** Generous, since a false crossing costs only an evaluation and a missed one a peak. */
  private static final double NEAR_AXIS = 1e-2;

  /** The faster eigenvalue method pays from this order on, and is accurate up to this spread. */
  private static final int LEAST_ORDER_TO_SQUARE = 20;

  private static final double MOST_SPREAD_TO_SQUARE = 1e4;

  private HinfNorm() {}

  /** The norm and a frequency that attains it; {@link Peak#UNBOUNDED} if the system is unstable. */
  public static Peak of(LinearSystem system) {
    List<Complex> poles = Poles.of(system);
    double sampleTime = system.sampleTime();
    if (Poles.rates(poles, sampleTime).stream().anyMatch(pole -> pole.re() >= 0)) {
      return Peak.UNBOUNDED;
    }
    StateSpace image = Bilinear.toContinuous(system.toStateSpace()).balanced();
    Peak peak = ofStable(image, system.isSampled() ? Eigen.valuesOf(image.a()) : poles);
    return new Peak(peak.value(), Bilinear.unwarp(peak.frequency(), sampleTime));
  }

  private static Peak ofStable(StateSpace system, List<Complex> poles) {
    double direct = Svd.largest(system.d());
    if (system.order() == 0) {
      return new Peak(direct, 0);
    }
    FrequencyResponse response = FrequencyResponse.of(system);
    double[] resonances =
        poles.stream()
            .filter(pole -> pole.im() > -3 * pole.re())
            .mapToDouble(Complex::im)
            .toArray();
    double[] start =
        FrequencyGrid.merged(
            new double[1], resonances, FrequencyGrid.logarithmic(Band.of(poles).widened(3), 3));
    Peak best =
        Peak.search(response::gainAt, start).max(new Peak(direct, Double.POSITIVE_INFINITY));
    for (int round = 0; round < ROUNDS && best.value() > 0; round++) {
      Peak found =
          Peak.search(
              response::gainAt,
              betweenCrossings(system, best.value() * (1 + TOLERANCE), Band.of(poles).low()));
      boolean higher = found.value() > best.value() * (1 + TOLERANCE);
      best = best.max(found);
      if (!higher) {
        break;
      }
    }
    return best;
  }

  /** The frequencies where a singular value may equal the level, and those midway between. */
  private static double[] betweenCrossings(StateSpace system, double level, double slowestPole) {
    double root = Math.sqrt(level);
    Matrix b = system.b().times(1 / root);
    Matrix c = system.c().times(1 / root);
    Matrix d = system.d().times(1 / level);
    Matrix dc = d.transposed().times(c);
    Matrix inverse = d.transposed().times(d).negated().shifted(1).inverse();
    Matrix a = system.a().plus(b.times(inverse).times(dc));
    Matrix q = c.transposed().times(c).plus(dc.transposed().times(inverse).times(dc));
    Matrix hamiltonian =
        Matrix.blocks(
            a, b.times(inverse).times(b.transposed()), q.negated(), a.transposed().negated());
    Matrix balanced = Balancing.apply(hamiltonian, Balancing.symplecticScales(hamiltonian));
    boolean compact =
        system.order() >= LEAST_ORDER_TO_SQUARE
            && balanced.norm() < MOST_SPREAD_TO_SQUARE * slowestPole;
    double[] crossings =
        (compact ? SquaredHamiltonian.eigenvalues(balanced) : Eigen.valuesOf(balanced))
            .stream()
                .filter(value -> Math.abs(value.re()) < NEAR_AXIS * value.im())
                .mapToDouble(Complex::im)
                .sorted()
                .toArray();
    double[] middles =
        IntStream.range(0, crossings.length)
            .mapToDouble(
                i -> i == 0 ? crossings[0] / 2 : Math.sqrt(crossings[i - 1] * crossings[i]))
            .toArray();
    double[] beyond =
        crossings.length == 0 ? crossings : new double[] {0, 2 * crossings[crossings.length - 1]};
    return FrequencyGrid.merged(crossings, middles, beyond);
  }
}
