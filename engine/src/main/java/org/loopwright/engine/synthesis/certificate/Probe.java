package org.loopwright.engine.synthesis.certificate;

import java.util.Optional;
import java.util.function.IntFunction;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.GeneralizedPlant;

/**
 * The response of all loops of a box to one input w at one point s of the closed right half-plane,
 * as a linear fractional model: [p; z] = N [1; q] with q = Δ p. Each complex signal is a pair of
 * real ones, its real part first.
 *
 * <p>A stable loop has no pole at s, so it has such a q, and by the maximum modulus principle its
 * H∞ norm is at least |z|, since |w| ≤ 1. Costs O(n³).
 *
 * @param toChannels the rows of N that give p
 * @param toErrors those that give z
 */
record Probe(Enclosure toChannels, Enclosure toErrors) {
  /** The probe in the direction of the largest gain; nothing if s is too near a pole to tell. */
  static Optional<Probe> at(BoxedLoop loop, Loops.Member member, Complex s) {
    GeneralizedPlant plant = member.undelayed();
    int n = 2 * plant.order();
    int inputs = 2 * plant.disturbances();
    Enclosure lag = lag(plant.controls(), loop.loops.layout.size().order(), member.delay(), s);
    Enclosure gain =
        Enclosure.of(paired(loop.centre().middle())).widened(paired(loop.centre().radius()));
    Matrix spread = paired(loop.spread());
    Enclosure toY = Enclosure.beside(exact(plant.c2()), exact(plant.d22()).times(lag));
    Enclosure toZ = Enclosure.beside(exact(plant.c1()), exact(plant.d12()).times(lag));
    Enclosure ofStates =
        Enclosure.beside(
            Enclosure.of(diagonal(plant.order(), i -> s)).minus(exact(plant.a())),
            exact(plant.b2()).times(lag).negated());
    Enclosure ofControls =
        Enclosure.of(Matrix.beside(Matrix.zeros(lag.rows(), n), Matrix.identity(lag.rows())))
            .minus(gain.times(toY));
    Enclosure sources =
        Enclosure.above(
            Enclosure.of(Matrix.beside(paired(plant.b1()), Matrix.zeros(n, spread.columns()))),
            Enclosure.beside(gain.times(exact(plant.d21())), Enclosure.of(spread)));
    Matrix ofW = Matrix.identity(sources.columns()).rowRange(0, inputs);
    return Enclosure.above(ofStates, ofControls)
        .solve(sources)
        .map(
            signals -> {
              Enclosure z = toZ.times(signals).plus(exact(plant.d11()).times(ofW));
              Enclosure y = toY.times(signals).plus(exact(plant.d21()).times(ofW));
              Matrix w = strongestInput(z.middle().columnRange(0, inputs));
              Matrix driven = Matrix.blockDiagonal(w, Matrix.identity(spread.columns()));
              return new Probe(exact(loop.gather()).times(y).times(driven), z.times(driven));
            });
  }

  /** Shortened by far more than the rounding of its length. */
  private static Matrix strongestInput(Matrix response) {
    Matrix w = Svd.of(response).v().columnRange(0, 1);
    return w.times((1 - 1e-10) / w.norm());
  }

  /** The factor exp(−sτ) on the controls, which follow the controller's own states. */
  private static Enclosure lag(int controls, int states, double delay, Complex s) {
    if (delay == 0) {
      return Enclosure.of(Matrix.identity(2 * controls));
    }
    Complex exponent = s.times(-delay);
    Complex factor = exponent.exp();
    double error = 8 * Math.ulp(1.0) * (1 + exponent.abs());
    return Enclosure.of(diagonal(controls, i -> i < states ? Complex.ONE : factor))
        .widened(diagonal(controls, i -> i < states ? Complex.ZERO : new Complex(error, error)));
  }

  private static Enclosure exact(Matrix real) {
    return Enclosure.of(paired(real));
  }

  private static Matrix paired(Matrix real) {
    return Matrix.build(
        2 * real.rows(), 2 * real.columns(), (i, j) -> i % 2 == j % 2 ? real.get(i / 2, j / 2) : 0);
  }

  private static Matrix diagonal(int size, IntFunction<Complex> entries) {
    return Matrix.build(
        2 * size,
        2 * size,
        (i, j) ->
            i / 2 != j / 2
                ? 0
                : i == j ? entries.apply(i / 2).re() : (i - j) * entries.apply(i / 2).im());
  }

  /** |z| at the centre of the box. */
  double gain() {
    return toErrors.middle().columnRange(0, 1).norm();
  }

  /** By what share the channels from {@code first} to {@code end} change the response, roughly. */
  double strain(int first, int end) {
    Matrix p = toChannels.middle().rowRange(2 * first, 2 * end);
    Matrix z = toErrors.middle().columnRange(1 + 2 * first, 1 + 2 * end);
    return p.columnRange(1 + 2 * first, 1 + 2 * end).norm()
        + z.norm() * p.columnRange(0, 1).norm() / gain();
  }
}
