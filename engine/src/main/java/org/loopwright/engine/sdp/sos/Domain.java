package org.loopwright.engine.sdp.sos;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Matrix;

/**
 * The points of the box [−1, 1]ⁿ at which some symmetric polynomial matrices Gⱼ(x) are positive
 * semidefinite. Variables must be scaled to that box, which also keeps monomials well conditioned.
 * A relaxation knows only the Gⱼ, so they should include a ball or a box of degree 2: without one,
 * no Gram matrix may be definite.
 */
public record Domain(int variables, List<PolynomialMatrix> constraints) {
  public Domain {
    constraints = List.copyOf(constraints);
    if (constraints.stream().anyMatch(g -> g.rows() != g.columns())) {
      throw new IllegalArgumentException("only a square matrix can be definite");
    }
  }

  /** The whole box, as 1 − xᵢ² ≥ 0. */
  public static Domain box(int variables) {
    return new Domain(
        variables, IntStream.range(0, variables).mapToObj(i -> within(i, i + 1)).toList());
  }

  /** 1 − Σ xᵢ² over a range of the variables, its end excluded. */
  public static PolynomialMatrix within(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(Monomial::variable)
        .map(x -> PolynomialMatrix.term(x.times(x), Matrix.row(-1)))
        .reduce(PolynomialMatrix.of(1), PolynomialMatrix::plus);
  }

  /** The part of this domain where a further matrix is positive semidefinite. */
  public Domain where(PolynomialMatrix constraint) {
    return new Domain(
        variables, Stream.concat(constraints.stream(), Stream.of(constraint)).toList());
  }
}
