package org.loopwright.benchmarks;

import org.loopwright.engine.io.MatrixText;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * A regular problem of any size: masses in a row between two walls, pushed at one end and watched
 * at the other.
 */
final class Chain {
  private Chain() {}

  static GeneralizedPlant withStates(int states) {
    int n = states / 2;
    Matrix stiffness = Matrix.build(n, n, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0);
    Matrix a =
        Matrix.blocks(
            Matrix.zeros(n, n),
            Matrix.identity(n),
            stiffness.negated(),
            stiffness.times(-0.02).shifted(-0.01));
    Matrix unit = Matrix.identity(states);
    Matrix b =
        Matrix.beside(
            unit.columnRange(states - 2, states - 1),
            Matrix.zeros(states, 1),
            unit.columnRange(n, n + 1));
    Matrix c = Matrix.above(unit.rowRange(1, 2), Matrix.zeros(1, states), unit.rowRange(n - 1, n));
    return new GeneralizedPlant(
        new StateSpace(a, b, c, MatrixText.parse("0 0 0; 0 0 0.1; 0 0.1 0")), 1, 1);
  }
}
