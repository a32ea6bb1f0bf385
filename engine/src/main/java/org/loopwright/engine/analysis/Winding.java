package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.linalg.Complex;

/**
 * A scalar response with a delay inside a feedback path, with its phase made continuous. The phase
 * is followed once, in steps that are halved wherever it turns fast. That table only picks the
 * branch; every value comes from the response itself.
 */
final class Winding {
  private static final int POINTS_PER_TURN = 16;
  private static final int TRAILING_TURNS = 8;
  private static final int MOST_TURNS = 200;
  private static final int MOST_POINTS = 20_000;
  private static final double LARGEST_STEP = Math.PI / 4;

  /** How near, relatively, the table comes to a root on the axis. */
  private static final double NEAREST = 1e-7;

  final Optional<SisoResponse.PoleCount> poleCount;
  private final DoubleFunction<Complex> response;
  private final double delay;
  private final SisoResponse approximant;
  private final double from;
  private final double period;

  /** The phase by frequency, without the steps at undamped roots. */
  private final NavigableMap<Double, Double> phases = new TreeMap<>();

  /** Up to here each turn of the delay is resolved. */
  private final double resolved;

  /** The mean slope of the lag beyond that: a multiple of the delay. */
  private final double lastSlope;

  /** Follows the phase upwards from a frequency at which the approximant is still exact. */
  Winding(
      DoubleFunction<Complex> response,
      double delay,
      SisoResponse approximant,
      double from,
      Optional<SisoResponse.PoleCount> poleCount) {
    this.poleCount = poleCount;
    this.response = response;
    this.delay = delay;
    this.approximant = approximant;
    this.from = from;
    period = 2 * Math.PI / delay;
    double top = Math.max(period, approximant.warpedBand().high());
    int turns = (int) Math.min(MOST_TURNS, 2 * top / period + TRAILING_TURNS);
    resolved = turns * period;
    List<Complex> roots = new ArrayList<>(approximant.warpedRoots());
    poleCount.ifPresent(count -> roots.addAll(count.openPoles()));
    double[] grid =
        FrequencyGrid.merged(
            FrequencyGrid.through(roots, new Band(from, 1e4 * top), 16), evenly(0, turns));
    phases.put(from, approximant.phaseWarped(from) - approximant.undampedSteps(from));
    Arrays.stream(grid).filter(w -> w > from && w <= resolved).forEach(this::followTo);
    double lastTurn = expected(resolved - period) - phases.lastEntry().getValue();
    lastSlope = delay * Math.rint(lastTurn / (2 * Math.PI));
    Arrays.stream(grid)
        .filter(w -> w > resolved && !approximant.hasUndampedRootNear(w, NEAREST))
        .forEach(w -> phases.put(w, smoothPhase(w, expected(w))));
  }

  private double[] evenly(double start, int turns) {
    return IntStream.rangeClosed(0, turns * POINTS_PER_TURN)
        .mapToDouble(i -> start + period * i / POINTS_PER_TURN)
        .toArray();
  }

  private void followTo(double w) {
    Map.Entry<Double, Double> last = phases.lastEntry();
    double phase = smoothPhase(w, last.getValue());
    if (Double.isNaN(phase) || approximant.hasUndampedRootNear(w, NEAREST)) {
      return;
    }
    double middle = (last.getKey() + w) / 2;
    if (Math.abs(phase - last.getValue()) > LARGEST_STEP
        && w - middle > NEAREST * w
        && phases.size() < MOST_POINTS) {
      followTo(middle);
      if (phases.lastKey() > last.getKey()) {
        followTo(w);
        return;
      }
    }
    phases.put(w, phase);
  }

  private double smoothPhase(double w, double near) {
    double principal = response.apply(w).arg() - approximant.undampedSteps(w);
    return principal + 2 * Math.PI * Math.rint((near - principal) / (2 * Math.PI));
  }

  private double expected(double w) {
    Map.Entry<Double, Double> below = phases.floorEntry(w);
    Map.Entry<Double, Double> above = phases.higherEntry(w);
    double slope =
        above == null
            ? -lastSlope
            : (above.getValue() - below.getValue()) / (above.getKey() - below.getKey());
    return below.getValue() + slope * (w - below.getKey());
  }

  /** Lower down the approximant is as exact, and loses no digits to integrators. */
  boolean covers(double w) {
    return w > from;
  }

  double phase(double w) {
    return smoothPhase(w, expected(w)) + approximant.undampedSteps(w);
  }

  /** At infinity, the top of the ripple. */
  double magnitude(double w) {
    return Double.isInfinite(w)
        ? Peak.search(this::magnitude, lastRipple()).value()
        : response.apply(w).abs();
  }

  double[] rippleGrid() {
    return phases.headMap(resolved).keySet().stream().mapToDouble(w -> w).toArray();
  }

  double[] lastRipple() {
    return evenly(period * Math.rint(1e3 * phases.lastKey() / period) - period / 4, 1);
  }

  double delay() {
    return delay;
  }
}
