package org.loopwright.engine.sdp;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.SymmetricEigen;

/**
 * The Nesterov–Todd scaling of one block: the G for which Gᵀ S G = G⁻¹ Z G⁻ᵀ = Λ is diagonal,
 * computed from Cholesky factors as by Todd, Toh and Tütüncü (1998).
 */
final class Scaling {
  private final Matrix g;
  private final Matrix transposed;
  private final double[] lambda;

  private Scaling(Matrix g, double[] lambda) {
    this.g = g;
    this.transposed = g.transposed();
    this.lambda = lambda;
  }

  /** Nothing unless both the slack S and the multiplier Z are positive definite. */
  static Optional<Scaling> of(Matrix slack, Matrix dual) {
    return Cholesky.of(slack)
        .flatMap(s -> Cholesky.of(dual).flatMap(z -> ofFactors(s.lower(), z.lower())));
  }

  private static Optional<Scaling> ofFactors(Matrix slack, Matrix dual) {
    SymmetricEigen squares = SymmetricEigen.of(dual.transposed().times(slack).timesOwnTranspose());
    double[] lambda =
        IntStream.range(0, slack.rows()).mapToDouble(i -> Math.sqrt(squares.value(i))).toArray();
    if (!(lambda[0] > 0)) {
      return Optional.empty();
    }
    Matrix g = dual.times(squares.vectors());
    double[] scales = Arrays.stream(lambda).map(value -> 1 / Math.sqrt(value)).toArray();
    return Optional.of(
        new Scaling(Matrix.build(g.rows(), g.rows(), (i, j) -> g.get(i, j) * scales[j]), lambda));
  }

  /** The W for which W S W = Z. */
  Matrix w() {
    return g.times(transposed).symmetrized();
  }

  Matrix scaledSlack(Matrix slack) {
    return transposed.times(slack).times(g).symmetrized();
  }

  Matrix unscaledDual(Matrix dual) {
    return g.times(dual).times(transposed).symmetrized();
  }

  Matrix lambda() {
    return Matrix.diagonal(lambda);
  }

  /**
   * The sum D of the scaled steps that aims at S Z = target · I, given the product of the steps
   * that were predicted.
   */
  Matrix aim(double target, Matrix predicted) {
    return Matrix.build(
        lambda.length,
        lambda.length,
        (i, j) ->
            (i == j ? target / lambda[i] - lambda[i] : 0)
                - (predicted.get(i, j) + predicted.get(j, i)) / (lambda[i] + lambda[j]));
  }

  /**
   * The multiple of a scaled step at which Λ plus the step becomes singular; it may be infinite.
   */
  double reach(Matrix step) {
    double[] scales = Arrays.stream(lambda).map(value -> 1 / Math.sqrt(value)).toArray();
    double least =
        SymmetricEigen.smallest(
            Matrix.build(
                lambda.length, lambda.length, (i, j) -> step.get(i, j) * scales[i] * scales[j]));
    return least < 0 ? -1 / least : Double.POSITIVE_INFINITY;
  }
}
