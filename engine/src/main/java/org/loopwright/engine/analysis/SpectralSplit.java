package org.loopwright.engine.analysis;

import java.util.function.ToDoubleFunction;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.model.StateSpace;

/**
 * A system as the sum of two with no pole in common, by an ordered Schur form and a Sylvester
 * equation, in O(n³).
 *
 * @param persistent the strictly proper part with the poles on or beyond the stability boundary
 * @param stable the rest, with the feedthrough
 */
public record SpectralSplit(StateSpace persistent, StateSpace stable) {
  public static SpectralSplit of(StateSpace system) {
    double sampleTime = system.sampleTime();
    int n = system.order();
    int k =
        (int)
            Poles.rates(Poles.of(system), sampleTime).stream()
                .filter(pole -> pole.re() >= 0)
                .count();
    StateSpace balanced = system.balanced();
    Matrix noFeedthrough = Matrix.zeros(system.outputs(), system.inputs());
    StateSpace nothing = StateSpace.gain(noFeedthrough).withSampleTime(sampleTime);
    if (k == 0) {
      return new SpectralSplit(nothing, balanced);
    }
    if (k == n) {
      return new SpectralSplit(
          balanced.withFeedthrough(noFeedthrough), nothing.withFeedthrough(system.d()));
    }
    Schur schur = Schur.of(balanced.a());
    ToDoubleFunction<Complex> growth = pole -> system.isSampled() ? pole.abs() : pole.re();
    double threshold = schur.values().stream().mapToDouble(growth).sorted().toArray()[n - k];
    Schur ordered = schur.reordered(pole -> growth.applyAsDouble(pole) >= threshold);
    k =
        (int)
            schur.values().stream().filter(pole -> growth.applyAsDouble(pole) >= threshold).count();
    Matrix first = ordered.t().block(0, k, 0, k);
    Matrix second = ordered.t().block(k, n, k, n);
    Matrix coupling =
        Sylvester.solve(first, second.negated(), ordered.t().block(0, k, k, n).negated());
    Matrix b = ordered.z().transposed().times(balanced.b());
    Matrix c = balanced.c().times(ordered.z());
    return new SpectralSplit(
        new StateSpace(
            first,
            b.rowRange(0, k).minus(coupling.times(b.rowRange(k, n))),
            c.columnRange(0, k),
            noFeedthrough,
            sampleTime),
        new StateSpace(
            second,
            b.rowRange(k, n),
            c.columnRange(k, n).plus(c.columnRange(0, k).times(coupling)),
            system.d(),
            sampleTime));
  }
}
