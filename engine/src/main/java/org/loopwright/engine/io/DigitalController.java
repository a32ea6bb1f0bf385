package org.loopwright.engine.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.loopwright.engine.analysis.Zeros;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.TransferFunction;
import org.loopwright.engine.model.ZeroPoleGain;

/**
 * A sampled controller in the form in which it runs: for SISO a cascade of second-order sections in
 * transposed direct form II, and otherwise a state-space model in Schur coordinates.
 *
 * @param sections a row b0, b1, b2, a1, a2 for each; none for a MIMO controller
 * @param system with the states as the code holds them, two for each section
 */
public record DigitalController(Matrix sections, StateSpace system) {
  static DigitalController of(StateSpace sampled) {
    if (!sampled.isSiso()) {
      StateSpace balanced = sampled.balanced();
      Schur schur = Schur.of(balanced.a());
      StateSpace turned = balanced.transformed(schur.z().transposed(), schur.z());
      return new DigitalController(
          Matrix.zeros(0, 5),
          new StateSpace(schur.t(), turned.b(), turned.c(), turned.d(), sampled.sampleTime()));
    }
    ZeroPoleGain factored = Zeros.factor(sampled);
    List<ZeroPoleGain> parts = new ArrayList<>(factored.sections());
    // The slowest go last, so that an integrator sees a signal that has been filtered.
    parts.sort(
        Comparator.comparingDouble(
            part ->
                -part.poles().stream()
                    .mapToDouble(pole -> pole.minus(Complex.ONE).abs())
                    .min()
                    .orElseThrow()));
    if (parts.isEmpty()) {
      parts.add(new ZeroPoleGain(List.of(), List.of(), 1, 0));
    }
    return ofSections(
        Matrix.build(
            parts.size(),
            5,
            (i, j) -> {
              TransferFunction part = parts.get(i).toTransferFunction();
              int power = part.order() - (j < 3 ? j : j - 2);
              return power < 0
                  ? 0
                  : j >= 3
                      ? part.denominator().coefficient(power)
                      : part.numerator().coefficient(power) * (i == 0 ? factored.gain() : 1);
            }),
        sampled.sampleTime());
  }

  private static DigitalController ofSections(Matrix sections, double sampleTime) {
    StateSpace cascade = StateSpace.gain(1).withSampleTime(sampleTime);
    for (double[] c : sections.toArray()) {
      cascade =
          cascade.then(
              new StateSpace(
                  Matrix.of(new double[][] {{-c[3], 1}, {-c[4], 0}}),
                  Matrix.column(c[1] - c[3] * c[0], c[2] - c[4] * c[0]),
                  Matrix.row(1, 0),
                  Matrix.row(c[0]),
                  sampleTime));
    }
    return new DigitalController(sections, cascade);
  }

  public boolean hasSections() {
    return sections.rows() > 0;
  }

  /**
   * The same system in coordinates that suit analysis, which those of the sections do not when
   * poles crowd at 1.
   */
  public StateSpace conditioned() {
    if (!hasSections()) {
      return system;
    }
    List<Complex> zeros = new ArrayList<>();
    List<Complex> poles = new ArrayList<>();
    double gain = 1;
    for (double[] c : sections.toArray()) {
      int order = c[2] != 0 || c[4] != 0 ? 2 : c[1] != 0 || c[3] != 0 ? 1 : 0;
      Polynomial numerator = Polynomial.of(Arrays.copyOf(c, order + 1));
      zeros.addAll(rootsNearOne(numerator));
      poles.addAll(
          rootsNearOne(Polynomial.of(Arrays.copyOf(new double[] {1, c[3], c[4]}, order + 1))));
      gain *= numerator.leading();
    }
    return new ZeroPoleGain(zeros, poles, gain, system.sampleTime()).toStateSpace();
  }

  /** Those of a quadratic are found as offsets from 1, whose coefficients lose no digit. */
  private static List<Complex> rootsNearOne(Polynomial p) {
    Polynomial shifted =
        Polynomial.of(
            p.coefficient(2),
            2 * p.coefficient(2) + p.coefficient(1),
            p.coefficient(2) + p.coefficient(1) + p.coefficient(0));
    return shifted.roots().stream().map(Complex.ONE::plus).toList();
  }

  /** The controller with each coefficient rounded to single precision. */
  public DigitalController inSinglePrecision() {
    UnaryOperator<Matrix> rounded =
        matrix -> Matrix.build(matrix.rows(), matrix.columns(), (i, j) -> (float) matrix.get(i, j));
    return hasSections()
        ? ofSections(rounded.apply(sections), system.sampleTime())
        : new DigitalController(
            sections,
            StateSpace.unpacked(rounded.apply(system.packed()), system.order())
                .withSampleTime(system.sampleTime()));
  }

  /**
   * The gain L of the anti-windup x ← A x + B e + L (limited u − u), after Åström and Rundqwist
   * (1989). While an output is limited the controller's poles are those of A − L C. This L is the
   * smallest that mirrors those outside a circle into it, and leaves the others alone.
   */
  Matrix trackingGain(double radius) {
    Predicate<Complex> slow = pole -> pole.abs() > radius;
    Schur schur = Schur.of(system.a()).reordered(slow);
    int count = (int) schur.values().stream().filter(slow).count();
    Matrix basis = schur.z().columnRange(0, count);
    if (count == 0) {
      return Matrix.zeros(system.order(), system.outputs());
    }
    Matrix a = schur.t().block(0, count, 0, count).times(1 / radius);
    Matrix c = system.c().times(basis);
    Matrix seen = c.transposed().timesOwnTranspose();
    Matrix inverse = a.inverse();
    Matrix gramian =
        Sylvester.solve(a.transposed(), inverse.negated(), seen.times(inverse)).plus(seen);
    // A mode that does not show in the output cannot be moved, and cannot wind it up.
    Matrix scale =
        Matrix.build(
            count,
            count,
            (i, j) -> i == j && gramian.get(i, i) > 0 ? 1 / Math.sqrt(gramian.get(i, i)) : 0);
    return basis
        .times(a)
        .times(scale)
        .times(scale.times(gramian).times(scale).shifted(1e-13).solve(scale.times(c.transposed())))
        .times(radius);
  }
}
