package org.loopwright.engine.synthesis.scalings;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.loopwright.engine.synthesis.Budget;

/**
 * The γ below which a set of {@link Cut cuts} excludes every scaling. It divides all positive
 * scalings into boxes of its own, so that the bound does not rest on the cells of the search that
 * found the cuts.
 */
final class Cover {
  private static final int MOST_BOXES = 100_000;

  /** Once the budget is spent, so many still keep most of what the cuts have proved. */
  private static final int FEW_BOXES = 5_000;

  /** The division ends when the bound is this close to the value at some point. */
  private static final double CLOSE = 1e-4;

  /** A side that reaches to zero or infinity is divided this far from its other end. */
  private static final double STRIDE = 8;

  private static final double FARTHEST = 1e12;

  /** A box, its bound, and the cuts that may raise that on a part of it. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Box(double[] low, double[] high, double bound, List<Cut> cuts) {
    Box part(double[] from, double[] to) {
      double best = cuts.stream().mapToDouble(cut -> cut.bound(from, to)).reduce(bound, Math::max);
      return new Box(
          from, to, best, cuts.stream().filter(cut -> cut.ceiling(from, to) > best).toList());
    }
  }

  private final double[] usual;

  private Cover(double[] usual) {
    this.usual = usual;
  }

  /**
   * The bound; 0 if there is none.
   *
   * @param usual the scalings at which the division begins
   */
  static double bound(List<Cut> cuts, double[] usual, Budget budget) {
    return new Cover(usual).divide(cuts, budget);
  }

  private double divide(List<Cut> cuts, Budget budget) {
    double[] endless = new double[usual.length];
    Arrays.fill(endless, Double.POSITIVE_INFINITY);
    PriorityQueue<Box> boxes = new PriorityQueue<>(Comparator.comparingDouble(Box::bound));
    double[] zero = new double[usual.length];
    boxes.add(new Box(zero, endless, 0, cuts).part(zero, endless));
    double attained = Double.POSITIVE_INFINITY;
    while (true) {
      Box lowest = boxes.remove();
      double[] middle =
          IntStream.range(0, usual.length).mapToDouble(j -> middle(lowest, j)).toArray();
      attained = Math.min(attained, lowest.part(middle, middle).bound);
      int side =
          IntStream.range(0, usual.length)
              .boxed()
              .max(Comparator.comparingDouble(j -> width(lowest, j)))
              .orElse(-1);
      if (side < 0
          || width(lowest, side) == 0
          || lowest.bound >= (1 - CLOSE) * attained
          || boxes.size() >= (budget.isSpent() ? FEW_BOXES : MOST_BOXES)) {
        return lowest.bound;
      }
      boxes.add(lowest.part(lowest.low, with(lowest.high, side, middle[side])));
      boxes.add(lowest.part(with(lowest.low, side, middle[side]), lowest.high));
    }
  }

  private double middle(Box box, int j) {
    double low = box.low[j];
    double high = box.high[j];
    if (Double.isInfinite(high)) {
      return low == 0 ? usual[j] : low * STRIDE;
    }
    return low == 0 ? high / STRIDE : Math.max(low, Math.min(high, Math.sqrt(low * high)));
  }

  /**
   * The logarithmic width of a side. An endless one counts for less the farther out it begins, and
   * at last for nothing.
   */
  private double width(Box box, int j) {
    if (box.low[j] > 0 && Double.isFinite(box.high[j])) {
      return Math.log(box.high[j] / box.low[j]);
    }
    double out = Math.abs(Math.log(middle(box, j) / usual[j]));
    return out > Math.log(FARTHEST) ? 0 : 4 * Math.exp(-out / 3);
  }

  private static double[] with(double[] values, int index, double value) {
    double[] changed = values.clone();
    changed[index] = value;
    return changed;
  }
}
