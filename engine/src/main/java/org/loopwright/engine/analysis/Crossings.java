package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.loopwright.engine.linalg.ScalarSearch;
import org.loopwright.engine.linalg.ScalarSearch.Sample;

/**
 * Finds where a function of frequency passes through levels. The grid must resolve its shape; the
 * turning points are then located, so that a level that is barely reached is not missed.
 */
final class Crossings {
  /** A function that stays this close to a level runs along it, and does not cross. */
  private static final double ON_LEVEL = 1e-11;

  private static final int MOST_CROSSINGS = 5000;

  private Crossings() {}

  /** The ascending points at which f crosses zero. */
  static List<Double> ofZero(DoubleUnaryOperator f, double[] grid) {
    return find(f, grid, value -> value > 0 ? 0 : -1, Math::abs, MOST_CROSSINGS, false);
  }

  /** The first so many points at which f crosses a whole number. */
  static List<Double> ofIntegers(DoubleUnaryOperator f, double[] grid, int most) {
    return find(f, grid, Math::floor, Crossings::fromInteger, most, false);
  }

  /** Of the points at which f crosses a whole number, those next to a point of the grid. */
  static List<Double> ofIntegersBeside(DoubleUnaryOperator f, double[] grid) {
    return find(f, grid, Math::floor, Crossings::fromInteger, MOST_CROSSINGS, true);
  }

  private static double fromInteger(double value) {
    return Math.abs(value - Math.rint(value));
  }

  /** The grid with the turning points of f, so that f is monotonic between its points. */
  static double[] monotonicGrid(DoubleUnaryOperator f, double[] grid) {
    return withTurningPoints(f, grid).stream().mapToDouble(Sample::x).toArray();
  }

  private static List<Double> find(
      DoubleUnaryOperator f,
      double[] grid,
      DoubleUnaryOperator levelBelow,
      DoubleUnaryOperator distance,
      int most,
      boolean outermostOnly) {
    List<Sample> samples =
        withTurningPoints(f, grid).stream()
            .filter(sample -> distance.applyAsDouble(sample.value()) > ON_LEVEL)
            .toList();
    List<Double> crossings = new ArrayList<>();
    for (int i = 1; i < samples.size(); i++) {
      Sample from = samples.get(i - 1);
      Sample to = samples.get(i);
      double start = levelBelow.applyAsDouble(from.value());
      double count = levelBelow.applyAsDouble(to.value()) - start;
      double stride = outermostOnly ? Math.max(1, Math.abs(count) - 1) : 1;
      for (double k = 0; k < Math.abs(count) && crossings.size() < most; k += stride) {
        double level = count > 0 ? start + 1 + k : start - k;
        crossings.add(ScalarSearch.root(w -> f.applyAsDouble(w) - level, from.x(), to.x()));
      }
    }
    return crossings;
  }

  private static List<Sample> withTurningPoints(DoubleUnaryOperator f, double[] grid) {
    List<Sample> samples =
        Arrays.stream(grid)
            .mapToObj(w -> new Sample(w, f.applyAsDouble(w)))
            .filter(sample -> Double.isFinite(sample.value()))
            .toList();
    List<Sample> all = new ArrayList<>(samples);
    for (int i = 1; i + 1 < samples.size(); i++) {
      double middle = samples.get(i).value();
      double rise = middle - samples.get(i - 1).value();
      if (rise * (middle - samples.get(i + 1).value()) > ON_LEVEL * ON_LEVEL) {
        // The search maximizes, to a relative tolerance, so it gets a bump of height about 1.
        DoubleUnaryOperator bump = value -> 1 + Math.signum(rise) * (value - middle);
        List<Sample> bracket =
            samples.subList(i - 1, i + 2).stream()
                .map(sample -> new Sample(sample.x(), bump.applyAsDouble(sample.value())))
                .toList();
        double turn =
            ScalarSearch.maximum(
                    w -> bump.applyAsDouble(f.applyAsDouble(w)),
                    bracket.get(0),
                    bracket.get(1),
                    bracket.get(2),
                    ON_LEVEL)
                .x();
        all.add(new Sample(turn, f.applyAsDouble(turn)));
      }
    }
    all.sort(Comparator.comparingDouble(Sample::x));
    return all;
  }
}
