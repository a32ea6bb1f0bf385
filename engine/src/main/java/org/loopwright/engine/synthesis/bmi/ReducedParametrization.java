package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Svd;

/**
 * Coordinates for the states of a free controller that leave no similarity transformation open (Hol
 * 2006, section 8.4). The controller's block of X is a multiple of the identity, and A_K is block
 * upper triangular with blocks [a b; c a]. That saves order² variables and covers every controller.
 */
final class ReducedParametrization {
  private final int order;
  private final List<Matrix> basis = new ArrayList<>();

  /** The parametrization of packed controllers with so many states, rows and columns. */
  ReducedParametrization(int order, int rows, int columns) {
    this.order = order;
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        boolean inside = i < order && j < order;
        if (!inside || (j / 2 >= i / 2 && !(i == j && i % 2 == 1))) {
          int row = i;
          int column = j;
          boolean tied = inside && i == j && i + 1 < order;
          basis.add(
              Matrix.build(
                  rows,
                  columns,
                  (r, c) -> (r == row && c == column) || (tied && r == row + 1 && c == r) ? 1 : 0));
        }
      }
    }
  }

  GainMap map() {
    return GainMap.spanning(basis);
  }

  /** The point of this parametrization that is similar to one with a given gain. */
  BarrierPoint normalized(BarrierPoint point, Matrix gain) {
    Matrix own = point.x().block(0, order, 0, order);
    double beta = Math.exp(Definite.factor(own).logDeterminant() / order);
    Matrix round = Definite.whitening(own).transposed().times(Math.sqrt(beta));
    Matrix t = round.times(rotation(round.solve(gain.block(0, order, 0, order).times(round))));
    Matrix moved = extended(t, gain.rows()).solve(gain.times(extended(t, gain.columns())));
    Matrix states = extended(t, point.x().rows());
    Matrix y =
        point.y().isEmpty() ? point.y() : t.transposed().times(point.y()).times(t).symmetrized();
    return new BarrierPoint(
        point.gamma(),
        states.transposed().times(point.x()).times(states).symmetrized(),
        Matrix.build(
            basis.size(), 1, (i, j) -> basis.get(i).dot(moved) / basis.get(i).dot(basis.get(i))),
        y.times(1 / Math.max(1, 1.01 * Svd.largest(y))));
  }

  private Matrix extended(Matrix t, int size) {
    return Matrix.blockDiagonal(t, Matrix.identity(size - order));
  }

  /**
   * The orthogonal Q for which QᵀA Q has the pattern. Complex pairs come first, so none is split.
   */
  private Matrix rotation(Matrix a) {
    Schur schur = Schur.of(a).reordered(value -> value.im() != 0);
    Matrix t = schur.t();
    double[][] turns = Matrix.identity(order).toArray();
    for (int i = 0; i + 1 < order; i += 2) {
      double difference = t.get(i + 1, i + 1) - t.get(i, i);
      double angle =
          difference == 0 ? 0 : Math.atan(difference / (t.get(i, i + 1) + t.get(i + 1, i))) / 2;
      turns[i][i] = Math.cos(angle);
      turns[i + 1][i + 1] = Math.cos(angle);
      turns[i + 1][i] = Math.sin(angle);
      turns[i][i + 1] = -Math.sin(angle);
    }
    return schur.z().times(Matrix.of(turns));
  }
}
