package org.loopwright.engine.model;

import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Polynomial;

/** A ratio of polynomials in s, or in z if it is sampled. */
public record TransferFunction(Polynomial numerator, Polynomial denominator, double sampleTime)
    implements LinearSystem {
  /** Refuses a zero denominator. */
  public TransferFunction {
    if (denominator.isZero()) {
      throw new InputException("den", "the denominator is zero");
    }
    Checks.sampleTime(sampleTime);
  }

  /** A continuous-time transfer function from coefficients in descending powers. */
  public static TransferFunction of(double[] numerator, double[] denominator) {
    return new TransferFunction(Polynomial.of(numerator), Polynomial.of(denominator), 0);
  }

  @Override
  public int order() {
    return denominator.degree();
  }

  @Override
  public void requireProper(String name) {
    Checks.proper(name, numerator.degree() - order());
  }

  /** The controllable canonical form, balanced. */
  @Override
  public StateSpace toStateSpace() {
    int n = order();
    requireProper("the model");
    double d = numerator.coefficient(n) / denominator.leading();
    Matrix c =
        Matrix.build(
            1,
            n,
            (i, j) ->
                (numerator.coefficient(n - 1 - j) - d * denominator.coefficient(n - 1 - j))
                    / denominator.leading());
    Matrix b = Matrix.build(n, 1, (i, j) -> i == 0 ? 1 : 0);
    return new StateSpace(denominator.companion(), b, c, Matrix.row(d), sampleTime).balanced();
  }

  public ZeroPoleGain toZeroPoleGain() {
    double[] special = isSampled() ? new double[] {1, -1} : new double[0];
    return new ZeroPoleGain(
        numerator.rootsPreferring(special),
        denominator.rootsPreferring(special),
        numerator.leading() / denominator.leading(),
        sampleTime);
  }
}
