package org.loopwright.engine.analysis;

import java.util.function.IntFunction;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.StateSpace;

/**
 * Realizes Σ R/(s − a) + D with a state for each direction in which a residue matters (Gilbert
 * 1963).
 */
final class Residues {
  /**
   * A direction is left out if it is this much weaker than the strongest of its pole, beside the
   * misfit.
   */
  private static final double LEAST_SHARE = 1e-6;

  private Residues() {}

  static StateSpace realize(VectorFitting.Trial trial, int inputs) {
    double[][] coefficients = trial.coefficients();
    int outputs = coefficients.length / inputs;
    IntFunction<Matrix> term =
        index -> Matrix.build(outputs, inputs, (i, j) -> coefficients[i * inputs + j][index]);
    StateSpace sum = StateSpace.gain(term.apply(coefficients[0].length - 1));
    int next = 0;
    for (Complex pole : trial.poles()) {
      Matrix re = term.apply(next++);
      Matrix im = pole.im() == 0 ? re.times(0) : term.apply(next++);
      double least = Double.NaN;
      for (int rank = 0; rank < Math.min(outputs, inputs); rank++) {
        // The real form of a complex matrix has its singular vectors, as real over imaginary parts.
        Svd svd = Svd.of(pole.im() == 0 ? re : Matrix.blocks(re, im.negated(), im, re));
        least =
            rank == 0
                ? Math.max(LEAST_SHARE, Math.min(0.02, trial.misfit())) * svd.value(0)
                : least;
        if (!(svd.value(0) > least)) {
          break;
        }
        Matrix u = svd.u().columnRange(0, 1).times(svd.value(0));
        Matrix v = svd.v().columnRange(0, 1).transposed();
        if (pole.im() == 0) {
          sum = sum.plus(new StateSpace(Matrix.row(pole.re()), v, u, re.times(0)));
          re = re.minus(u.times(v));
        } else {
          Matrix b =
              Matrix.above(v.columnRange(0, inputs), v.columnRange(inputs, 2 * inputs).negated());
          Matrix c =
              Matrix.beside(u.rowRange(0, outputs), u.rowRange(outputs, 2 * outputs).negated());
          Matrix turn = Matrix.of(new double[][] {{0, -1}, {1, 0}});
          sum =
              sum.plus(
                  new StateSpace(
                      turn.times(pole.im()).shifted(pole.re()), b, c.times(2), re.times(0)));
          re = re.minus(c.times(b));
          im = im.plus(c.times(turn).times(b));
        }
      }
    }
    return sum;
  }
}
