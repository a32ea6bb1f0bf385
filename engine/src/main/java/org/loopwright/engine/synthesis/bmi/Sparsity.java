package org.loopwright.engine.synthesis.bmi;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.problem.Goal;

/**
 * A task's sparsity goals as a price on the magnitude of each direct gain (Tran Dinh et al. 2011,
 * section V-A). A count of gains becomes such prices by reweighting.
 */
record Sparsity(StaticForm form) {
  /** An entry below this share of its scale is the solver's rounding of zero. */
  private static final double NEGLIGIBLE = 1e-6;

  /** Whether the number of gains is an objective. */
  boolean counts() {
    return weightOf(Goal.Kind.GAIN_COUNT) > 0;
  }

  /** The first prices, which are the same for all direct gains. */
  Matrix prices(Matrix gain) {
    return onDirectGains(
        gain, size -> weightOf(Goal.Kind.SPARSITY) + weightOf(Goal.Kind.GAIN_COUNT));
  }

  /**
   * Prices under which each direct gain counts about once.
   *
   * @param dropped the magnitude of an entry that is priced as if it were zero
   */
  Matrix reweighted(Matrix gain, double dropped) {
    double small = 1e-2 * onDirectGains(gain, size -> size).norm();
    return onDirectGains(
        gain,
        size ->
            weightOf(Goal.Kind.SPARSITY)
                + weightOf(Goal.Kind.GAIN_COUNT) / (small + (size == dropped ? 0 : size)));
  }

  /** The magnitudes of the direct gains that are not zero, rising. */
  List<Double> sizes(Matrix gain) {
    Matrix sizes = onDirectGains(gain, size -> size);
    return Arrays.stream(sizes.toArray())
        .flatMapToDouble(Arrays::stream)
        .filter(size -> size > NEGLIGIBLE * sizes.norm())
        .sorted()
        .boxed()
        .toList();
  }

  /**
   * The gain with zeros for the priced entries that cost next to nothing, on the scale of the
   * objective.
   */
  static Matrix rounded(Matrix gain, Matrix prices, double scale) {
    return Matrix.build(
        gain.rows(),
        gain.columns(),
        (i, j) ->
            prices.get(i, j) > 0 && prices.get(i, j) * Math.abs(gain.get(i, j)) < NEGLIGIBLE * scale
                ? 0
                : gain.get(i, j));
  }

  private double weightOf(Goal.Kind kind) {
    return form.task().goals().stream()
        .filter(goal -> goal.kind() == kind)
        .mapToDouble(Goal::weight)
        .sum();
  }

  /** A function of the magnitude of each direct gain, and 0 for the other entries. */
  private Matrix onDirectGains(Matrix gain, DoubleUnaryOperator function) {
    int k = form.order();
    int held = form.task().form().heldStates();
    return Matrix.build(
        gain.rows(),
        gain.columns(),
        (i, j) ->
            i >= k && j >= k && j < gain.columns() - held
                ? function.applyAsDouble(Math.abs(gain.get(i, j)))
                : 0);
  }
}
