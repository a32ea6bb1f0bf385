package org.loopwright.engine.problem;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.StateSpace;

/**
 * State coordinates that leave no freedom. Each throws {@link NumericalException} if there are
 * none.
 */
final class CanonicalForms {
  private CanonicalForms() {}

  /** Blocks [0 1; a b] down the diagonal, whose columns of C begin with [1 0]. */
  static StateSpace sections(StateSpace system) {
    Matrix basis = modalBasis(system);
    StateSpace modal = system.transformed(basis.inverse(), basis);
    Matrix left = Matrix.zeros(0, 0);
    for (int first = 0; first < system.order(); first += 2) {
      int end = Math.min(first + 2, system.order());
      Matrix c = modal.c().block(0, 1, first, end);
      left =
          Matrix.blockDiagonal(
              left,
              end - first == 1
                  ? c
                  : Matrix.above(c, c.times(modal.a().block(first, end, first, end))));
    }
    return modal.transformed(left, left.inverse());
  }

  /**
   * Real and imaginary parts of the eigenvectors: the pairs, then the real ones by rising speed.
   */
  private static Matrix modalBasis(StateSpace system) {
    Eigen eigen = Eigen.of(system.a());
    List<Complex> values = eigen.values();
    List<Integer> order =
        IntStream.range(0, values.size())
            .boxed()
            .sorted(
                Comparator.comparingDouble(i -> values.get(i).im() == 0 ? values.get(i).abs() : -1))
            .toList();
    List<ComplexMatrix> vectors = order.stream().map(eigen::rightVector).toList();
    return Matrix.build(
        values.size(),
        values.size(),
        (i, j) ->
            values.get(order.get(j)).im() < 0
                ? vectors.get(j).get(i, 0).im()
                : vectors.get(j).get(i, 0).re());
  }

  /** The first states of the modal form, where a split pair leaves its real part as a pole. */
  static StateSpace slowest(StateSpace system, int order) {
    Matrix basis = modalBasis(system);
    return system.transformed(basis.inverse().rowRange(0, order), basis.columnRange(0, order));
  }

  /** A SISO system with the denominator in the first column of A and the numerator in B. */
  static StateSpace observable(StateSpace system) {
    int n = system.order();
    Polynomial denominator = Polynomial.withRoots(Eigen.valuesOf(system.a()));
    double[] numerator = new double[n];
    Matrix reach = system.b();
    for (int i = 0; i < n; i++) {
      numerator[i] = system.c().times(reach).get(0, 0);
      reach = system.a().times(reach).plus(system.b().times(denominator.coefficient(n - 1 - i)));
    }
    return new StateSpace(
        denominator.companion().transposed(),
        Matrix.column(numerator),
        Matrix.build(1, n, (i, j) -> j == 0 ? 1 : 0),
        system.d());
  }
}
