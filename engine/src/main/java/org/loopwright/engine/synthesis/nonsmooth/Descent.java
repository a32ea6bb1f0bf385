package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Vectors;
import org.loopwright.engine.synthesis.nonsmooth.Merit.Point;

/**
 * One run of descent on a function that is the largest of smooth pieces.
 *
 * <p>Each step solves a {@link TangentProgram} that sees all nearly active pieces, in a BFGS metric
 * learnt from their weighted gradients. A trial that fails adds the piece that it ran into, as in a
 * bundle method, before the step is shortened. Kinks that no piece shows, as where singular values
 * meet, are left to BFGS with a weak Wolfe line search (Lewis and Overton 2013).
 */
final class Descent implements Search {
  private static final double FIRST_STEP = 0.3;
  private static final double SUFFICIENT_DECREASE = 1e-3;
  private static final double WOLFE_SLOPE = 0.6;
  private static final int MOST_CUT_ROUNDS = 3;
  private static final int MOST_TRIALS = 30;
  private static final double PROBE = 1e-2;
  private static final double TOLERANCE = 1e-7;

  /** Progress is judged over this many steps. */
  private static final int WINDOW = 15;

  private static final double LEAST_PROGRESS = 5e-5;

  private final Merit merit;
  private final List<Double> history = new ArrayList<>();
  private Point point;
  private @Nullable Metric metric;
  private double valueAtReset = Double.NaN;
  private int stepsAtReset;
  private boolean converged;

  Descent(Merit merit, double[] start) {
    this.merit = merit;
    point = merit.evaluate(start);
    converged = !Double.isFinite(point.value()) || start.length == 0;
  }

  @Override
  public Point point() {
    return point;
  }

  private int steps() {
    return history.size();
  }

  @Override
  public boolean hasConverged() {
    return converged;
  }

  @Override
  public void step() {
    boolean moved;
    try {
      moved = advance();
    } catch (NumericalException breakdown) {
      moved = false;
    }
    history.add(point.value());
    double size = merit.scale(point);
    boolean crawling =
        steps() - stepsAtReset > WINDOW
            && history.get(steps() - 1 - WINDOW) - point.value() <= LEAST_PROGRESS * size;
    if (!moved || crawling) {
      // A stale metric can stall too, so the run ends only when a fresh one has not helped.
      converged = !(valueAtReset - point.value() > 5 * LEAST_PROGRESS * size);
      metric = null;
    } else if (point.value() > 0 && point.value() < 0.1 * valueAtReset) {
      metric = null;
    }
  }

  /**
   * The length of the shortest nearly active subgradient, in shares of the merit for each share
   * that the loop changes. Trials add the subgradients of kinks that no piece shows.
   */
  double stationarity() {
    List<Piece> pieces = converged ? List.of() : merit.pieces(point);
    if (pieces.isEmpty() || merit.scale(point) == 0) {
      return 0;
    }
    try {
      Metric probe = new Metric(merit.geometry(point));
      probe.scale(PROBE / merit.scale(point));
      TangentProgram program = new TangentProgram(probe, pieces);
      for (int round = 0; round < 2 * MOST_CUT_ROUNDS; round++) {
        merit
            .cuts(
                point,
                merit.evaluate(
                    Vectors.sum(point.candidate().variables, 1, program.solve()),
                    point.value(),
                    point.hits()))
            .forEach(program::add);
      }
      return Math.sqrt(
          Math.max(0, point.value() - program.model(program.solve()))
              / (PROBE * merit.scale(point)));
    } catch (NumericalException breakdown) {
      return Double.NaN;
    }
  }

  private Metric freshMetric(List<Piece> pieces) {
    valueAtReset = point.value();
    stepsAtReset = steps();
    Metric fresh = new Metric(merit.geometry(point));
    double[] gradient = new TangentProgram(fresh, pieces).combinedGradient();
    double length = Math.sqrt(Vectors.dot(gradient, fresh.times(gradient)));
    fresh.scale(length > 0 ? FIRST_STEP / length : 1);
    return fresh;
  }

  private boolean advance() {
    List<Piece> pieces = merit.pieces(point);
    Metric current = metric == null ? freshMetric(pieces) : metric;
    metric = current;
    TangentProgram program = new TangentProgram(current, pieces);
    for (int round = 0; ; round++) {
      double[] step = program.solve();
      double promise = point.value() - program.model(step);
      if (!(promise > TOLERANCE * merit.scale(point))) {
        return false;
      }
      Point trial = attempt(step, 1, promise);
      if (round < MOST_CUT_ROUNDS && !isEnough(trial, 1, promise)) {
        List<Piece> cuts =
            merit.cuts(point, trial).stream()
                .filter(
                    cut ->
                        cut.at(step)
                            > (cut.group() == Piece.CONSTRAINT
                                ? 0
                                : program.model(cut.group(), step) + 0.5 * promise))
                .toList();
        cuts.forEach(program::add);
        if (!cuts.isEmpty()) {
          continue;
        }
      }
      return search(current, program, step, promise, trial);
    }
  }

  private Point attempt(double[] step, double length, double promise) {
    double ceiling = point.value() - SUFFICIENT_DECREASE * length * promise;
    return merit.evaluate(
        Vectors.sum(point.candidate().variables, length, step), ceiling, point.hits());
  }

  private boolean isEnough(Point trial, double length, double promise) {
    return trial.value() < point.value() - SUFFICIENT_DECREASE * length * promise;
  }

  /** Brackets a length with enough decrease at which the slope has flattened, and moves there. */
  private boolean search(
      Metric current, TangentProgram program, double[] step, double promise, Point first) {
    double[] gradient = program.combinedGradient();
    double slope = Vectors.dot(gradient, step);
    Point best = point;
    double[] change = gradient;
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double length = 1;
    int patience = program.active().size() > 1 ? 2 : 6;
    for (int count = 0;
        count < MOST_TRIALS
            && patience > 0
            && length * promise > 0.01 * TOLERANCE * merit.scale(point);
        count++) {
      Point trial = count == 0 ? first : attempt(step, length, promise);
      if (isEnough(trial, length, promise) && trial.value() < best.value()) {
        best = trial;
        low = length;
        change = gradientChange(program, trial);
        if (slope + Vectors.dot(change, step) >= WOLFE_SLOPE * slope) {
          break;
        }
      } else {
        high = length;
      }
      patience -= low > 0 ? 1 : 0;
      double parabola =
          0.5 * promise * length * length / (trial.value() - point.value() + promise * length);
      length =
          low == 0
              ? Math.max(0.15 * length, Math.min(0.5 * length, parabola))
              : Double.isFinite(high) ? 0.5 * (low + high) : 2.5 * low;
    }
    if (low > 0) {
      current.update(Vectors.scaled(low, step), change, Vectors.scaled(-low, gradient));
    }
    point = best;
    return low > 0;
  }

  private double[] gradientChange(TangentProgram program, Point trial) {
    double[] change = new double[trial.candidate().variables.length];
    for (TangentProgram.Active entry : program.active()) {
      Vectors.addMultiple(
          entry.multiplier,
          Vectors.sum(merit.follow(entry.piece, trial).gradient(), -1, entry.piece.gradient()),
          change);
    }
    return change;
  }
}
