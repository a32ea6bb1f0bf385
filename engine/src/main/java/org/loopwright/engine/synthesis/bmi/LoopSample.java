package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.ScalarSearch;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * The stable closed loop for some parameters, with the peaks of its gain and the maps through which
 * a change ΔK of the packed controller acts: T + T12 ΔK (I − T22 ΔK)⁻¹ T21.
 */
final class LoopSample {
  private static final double POINTS_PER_DECADE = 20;

  /**
   * Lower peaks are left out, and two that have no deeper valley than the next between them are
   * one.
   */
  private static final double LOWEST_SHARE = 0.5;

  private static final double PROMINENCE = 1e-9;
  private static final int MOST_PEAKS = 24;

  private final double[] parameters;
  private final GeneralizedPlant loop;
  private final FrequencyResponse response;
  private final List<Complex> poles;
  private final List<Peak> peaks;

  /** The maps at a frequency, each complex matrix M as the real one [Re −Im; Im Re]. */
  record Maps(Matrix t, Matrix t12, Matrix t21, Matrix t22) {
    /** The change of T, to first order, for a change of the gain that is {@link #doubled}. */
    Matrix slope(Matrix change) {
      return t12.times(change).times(t21);
    }
  }

  private LoopSample(double[] parameters, GeneralizedPlant loop) {
    this.parameters = parameters;
    this.loop = loop;
    response = FrequencyResponse.of(loop.system());
    poles = Poles.of(loop.system());
    peaks = peaksOf(loop.system().block(0, loop.errors(), 0, loop.disturbances()), poles);
  }

  /** The loop of a plant that holds the controller's states; nothing if it is not stable. */
  static Optional<LoopSample> of(GeneralizedPlant plant, GainMap map, double[] parameters) {
    try {
      GeneralizedPlant loop = plant.withFeedback(map.at(parameters));
      return Poles.areStable(loop.system())
          ? Optional.of(new LoopSample(parameters, loop))
              .filter(sample -> Double.isFinite(sample.norm()))
          : Optional.empty();
    } catch (NumericalException illPosedOrOverflowing) {
      return Optional.empty();
    }
  }

  private static List<Peak> peaksOf(StateSpace closed, List<Complex> poles) {
    FrequencyResponse response = FrequencyResponse.of(closed);
    DoubleUnaryOperator gain =
        w -> Double.isInfinite(w) ? Svd.largest(closed.d()) : response.gainAt(w);
    double[] grid =
        FrequencyGrid.merged(
            FrequencyGrid.through(
                poles, FrequencyGrid.Band.of(poles).widened(100), POINTS_PER_DECADE),
            DoubleStream.of(0, HinfNorm.of(closed).frequency(), Double.POSITIVE_INFINITY)
                .filter(w -> w >= 0)
                .toArray());
    double[] gains = Arrays.stream(grid).map(gain).toArray();
    double highest = Arrays.stream(gains).max().orElseThrow();
    List<Peak> peaks = new ArrayList<>();
    int top = 0;
    double valley = Double.NEGATIVE_INFINITY;
    for (int i = 0; i <= grid.length; i++) {
      double value = i < grid.length ? gains[i] : Double.NEGATIVE_INFINITY;
      if (top < 0) {
        valley = Math.min(valley, value);
        top = value > valley + PROMINENCE * highest ? i : top;
      } else if (value > gains[top]) {
        top = i;
      } else if (value < gains[top] - PROMINENCE * highest) {
        if (gains[top] >= LOWEST_SHARE * highest) {
          peaks.add(refined(gain, grid, gains, top));
        }
        top = -1;
        valley = value;
      }
    }
    return peaks.stream()
        .sorted(Comparator.comparingDouble(Peak::value).reversed())
        .limit(MOST_PEAKS)
        .toList();
  }

  private static Peak refined(DoubleUnaryOperator gain, double[] grid, double[] gains, int top) {
    int last = grid.length - 1;
    if (top <= 1 || top >= last - 1) {
      int end = top <= 1 ? 0 : last;
      int kept = gains[end] >= gains[top] * (1 - PROMINENCE) ? end : top;
      return new Peak(gains[kept], grid[kept]);
    }
    ScalarSearch.Sample found =
        ScalarSearch.maximum(
            gain,
            new ScalarSearch.Sample(grid[top - 1], gains[top - 1]),
            new ScalarSearch.Sample(grid[top], gains[top]),
            new ScalarSearch.Sample(grid[top + 1], gains[top + 1]),
            1e-14);
    return new Peak(found.value(), found.x());
  }

  double[] parameters() {
    return parameters;
  }

  double norm() {
    return peaks.isEmpty() ? Double.NaN : peaks.get(0).value();
  }

  /** The local maxima of the gain, highest first. */
  List<Peak> peaks() {
    return peaks;
  }

  /** A few frequencies that span the loop's dynamics. */
  double[] outline() {
    return FrequencyGrid.merged(
        FrequencyGrid.logarithmic(FrequencyGrid.Band.of(poles), 2),
        peaks.stream().mapToDouble(Peak::frequency).toArray());
  }

  /** How far the response is smooth around a frequency: the distance to the nearest pole. */
  double reach(double frequency) {
    return poles.stream()
        .mapToDouble(pole -> pole.minus(new Complex(0, frequency)).abs())
        .min()
        .orElse(1);
  }

  Maps at(double frequency) {
    ComplexMatrix all = valueAt(frequency);
    int z = loop.errors();
    int w = loop.disturbances();
    return new Maps(
        real(all.block(0, z, 0, w)),
        real(all.block(0, z, w, all.columns())),
        real(all.block(z, all.rows(), 0, w)),
        real(all.block(z, all.rows(), w, all.columns())));
  }

  /**
   * A gain that the loop has at a frequency with any stabilizing controller of any order: that of
   * the part of T which the controls do not reach, or the measurements do not see.
   */
  double floor(double frequency, int controllerStates) {
    ComplexMatrix all = valueAt(frequency);
    int z = loop.errors();
    int w = loop.disturbances();
    Matrix t = real(all.block(0, z, 0, w));
    return Math.max(
        outside(real(all.block(0, z, w + controllerStates, all.columns())), t),
        outside(
            real(all.block(z + controllerStates, all.rows(), 0, w)).transposed(), t.transposed()));
  }

  private static double outside(Matrix span, Matrix t) {
    Svd svd = Svd.of(span.times(Matrix.unitColumnScale(span)));
    return Svd.largest(svd.u().columnRange(svd.rank(1e-14), span.rows()).transposed().times(t));
  }

  private ComplexMatrix valueAt(double frequency) {
    return Double.isInfinite(frequency)
        ? ComplexMatrix.of(loop.system().d())
        : response.at(frequency);
  }

  /** A real matrix in the form of the {@link Maps}. */
  static Matrix doubled(Matrix m) {
    return Matrix.blockDiagonal(m, m);
  }

  private static Matrix real(ComplexMatrix m) {
    Matrix re = Matrix.build(m.rows(), m.columns(), (i, j) -> m.get(i, j).re());
    Matrix im = Matrix.build(m.rows(), m.columns(), (i, j) -> m.get(i, j).im());
    return Matrix.blocks(re, im.negated(), im, re);
  }
}
