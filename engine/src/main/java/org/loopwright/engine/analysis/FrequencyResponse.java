package org.loopwright.engine.analysis;

import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Resolvent;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

/** A model's response on the frequency axis, with its delay exact. Thread-safe. */
public final class FrequencyResponse {
  private final Resolvent resolvent;
  private final double sampleTime;
  private final double delay;

  private FrequencyResponse(StateSpace system, double delay) {
    StateSpace balanced = system.balanced();
    Matrix a = system.isSampled() ? balanced.a().shifted(-1) : balanced.a();
    this.resolvent = new Resolvent(a, balanced.b(), balanced.c(), balanced.d());
    this.sampleTime = system.sampleTime();
    this.delay = delay;
  }

  /** Prepares a model in O(n³), after which each frequency costs O(n²). */
  public static FrequencyResponse of(Model model) {
    return new FrequencyResponse(model.rational().toStateSpace(), model.delay());
  }

  public static FrequencyResponse of(LinearSystem system) {
    return of(Model.of(system));
  }

  /** The response at a finite frequency. Its entries are not finite at an undamped pole. */
  public ComplexMatrix at(double frequency) {
    double half = Math.sin(frequency * sampleTime / 2);
    ComplexMatrix value =
        resolvent.at(
            sampleTime == 0
                ? new Complex(0, frequency)
                : new Complex(-2 * half * half, Math.sin(frequency * sampleTime)));
    return delay == 0 ? value : value.times(Complex.polar(1, -frequency * delay));
  }

  /** The largest singular value at a frequency. */
  public double gainAt(double frequency) {
    return at(frequency).gain();
  }

  /**
   * The transfer matrix at one point of the s or z plane, by elimination on the matrices as they
   * are. That costs O(n³), but keeps the digits of slow modes in a stiff system.
   */
  public static ComplexMatrix evaluate(StateSpace system, Complex point) {
    int n = system.order();
    ComplexMatrix pencil =
        ComplexMatrix.build(
            n,
            n,
            (i, j) -> (i == j ? point : Complex.ZERO).minus(Complex.real(system.a().get(i, j))));
    return ComplexMatrix.of(system.c())
        .times(pencil.solve(ComplexMatrix.of(system.b())))
        .plus(ComplexMatrix.of(system.d()));
  }

  /** The steady-state gain. An entry that integrates is infinite. */
  public static Matrix dcGain(LinearSystem system) {
    if (!(system instanceof StateSpace realization)) {
      return Matrix.row(SisoResponse.of(system).dcGain());
    }
    Complex origin = system.isSampled() ? Complex.ONE : Complex.ZERO;
    if (Poles.of(system).contains(origin)) {
      return Matrix.build(
          system.outputs(),
          system.inputs(),
          (i, j) -> SisoResponse.of(realization.block(i, i + 1, j, j + 1)).dcGain());
    }
    StateSpace balanced = realization.balanced();
    return balanced
        .d()
        .minus(balanced.c().times(balanced.a().shifted(-origin.re()).solve(balanced.b())));
  }
}
