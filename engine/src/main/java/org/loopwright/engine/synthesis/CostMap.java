package org.loopwright.engine.synthesis;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Objective;

/**
 * The verifier's cost on a grid of two parameters of a structure, with the others held. Both
 * matrices have a row for each y. Each point costs one measurement.
 *
 * @param costs infinite where the loop is unstable
 * @param decayRates the slowest closed-loop pole's, so positive where the loop is stable
 */
public record CostMap(Matrix costs, Matrix decayRates) {
  /**
   * Measures the grid.
   *
   * @param values all the parameters of the task's layout, for an x and a y
   * @throws CancellationException if the thread is interrupted
   */
  public static CostMap of(
      Task task, double[] xs, double[] ys, BiFunction<Double, Double, double[]> values) {
    Layout layout = task.layout();
    List<Goal> decay = List.of(Objective.ABSCISSA.goal());
    double[][] costs = new double[ys.length][xs.length];
    double[][] rates = new double[ys.length][xs.length];
    for (int row = 0; row < ys.length; row++) {
      for (int column = 0; column < xs.length; column++) {
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException("interrupted");
        }
        StateSpace core =
            StateSpace.unpacked(
                layout.packed(values.apply(xs[column], ys[row])), layout.size().order());
        Measurement poles = Verifier.measure(task.problem(), task.form().deliver(core), decay);
        double rate = Math.abs(poles.leading().value());
        rates[row][column] = poles.stable() ? rate : -Math.min(rate, Float.MAX_VALUE);
        costs[row][column] = poles.stable() ? task.measure(core).cost() : Double.POSITIVE_INFINITY;
      }
    }
    return new CostMap(Matrix.of(costs), Matrix.of(rates));
  }

  /** The lowest cost on the grid; infinite if no point is stable. */
  public double lowest() {
    return Arrays.stream(costs.toArray()).flatMapToDouble(Arrays::stream).min().orElseThrow();
  }
}
