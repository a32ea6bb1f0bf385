package org.loopwright.engine.sdp;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Lapack;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Vectors;

/**
 * The equations M dx − Eᵀ dλ = r and E dx = e of a Newton step, factored once for several
 * right-hand sides. M is the Schur complement plus the cost's curvature.
 *
 * <p>Near an optimum M is singular to working precision. Its diagonal is then raised by the least
 * share that lets Cholesky's method through, and the caller refines the solution.
 */
final class SchurSystem {
  private static final double[] RAISES = {0, 1e-15, 1e-14, 1e-13, 1e-12, 1e-10, 1e-8, 1e-6};

  /** The curvature along an unknown that no constraint holds. */
  private static final double UNCONSTRAINED = 1e-30;

  private final Cholesky factor;
  private final Matrix equations;
  private final double weight;
  private final Matrix solvedEquations;
  private final Cholesky reduced;

  /** A solution. */
  @SuppressWarnings("ArrayRecordComponent")
  record Step(double[] x, double[] multipliers) {}

  /**
   * @throws NumericalException if the equations cannot be factored
   */
  SchurSystem(Sdp program, List<Scaling> scalings) {
    int m = program.unknowns();
    double[] schur = new double[m * m];
    for (int i = 0; i < program.cost.quadratic().length; i++) {
      System.arraycopy(program.cost.quadratic()[i], 0, schur, i * m, i + 1);
    }
    for (int k = 0; k < scalings.size(); k++) {
      Lapack.checkInterrupt();
      program.blocks.get(k).addSchur(scalings.get(k).w(), schur, m);
    }
    equations =
        Matrix.build(program.equations.size(), m, (i, j) -> program.equations.get(i).a()[j]);
    weight = augment(schur, m);
    factor = factored(schur, m, UNCONSTRAINED);
    solvedEquations = factor.solve(equations.transposed());
    reduced =
        factored(
            Arrays.stream(equations.times(solvedEquations).toArray())
                .flatMapToDouble(Arrays::stream)
                .toArray(),
            equations.rows(),
            1);
  }

  /**
   * Adds a multiple of EᵀE, which changes no solution but covers the unknowns that only equations
   * hold.
   */
  private double augment(double[] schur, int m) {
    if (equations.norm() == 0) {
      return 0;
    }
    double typical =
        Math.exp(
            IntStream.range(0, m)
                .mapToDouble(i -> schur[i * m + i])
                .filter(value -> value > 0)
                .map(Math::log)
                .average()
                .orElse(0));
    double multiple = typical * equations.rows() / equations.dot(equations);
    Matrix gram = equations.transposed().timesOwnTranspose();
    for (int i = 0; i < m; i++) {
      for (int j = 0; j <= i; j++) {
        schur[i * m + j] += multiple * gram.get(i, j);
      }
    }
    return multiple;
  }

  private static Cholesky factored(double[] entries, int n, double forZero) {
    double[] work = new double[entries.length];
    for (double raise : RAISES) {
      System.arraycopy(entries, 0, work, 0, work.length);
      for (int i = 0; i < n; i++) {
        work[i * n + i] = work[i * n + i] == 0 ? forZero : Math.abs(work[i * n + i]) * (1 + raise);
      }
      Optional<Cholesky> found = Cholesky.inPlace(work, n);
      if (found.isPresent()) {
        return found.get();
      }
    }
    throw new NumericalException("the Newton equations of a semidefinite program are singular");
  }

  Step solve(double[] r, double[] e) {
    if (e.length == 0) {
      return new Step(factor.solve(r), e);
    }
    double[] x = factor.solve(Vectors.sum(r, weight, row(Matrix.row(e).times(equations))));
    double[] multipliers =
        reduced.solve(Vectors.sum(e, -1, row(equations.times(Matrix.column(x)).transposed())));
    return new Step(
        Vectors.sum(x, 1, row(solvedEquations.times(Matrix.column(multipliers)).transposed())),
        multipliers);
  }

  private static double[] row(Matrix single) {
    return single.toArray()[0];
  }
}
