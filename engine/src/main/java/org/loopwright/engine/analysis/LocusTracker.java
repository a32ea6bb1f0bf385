package org.loopwright.engine.analysis;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.ZeroPoleGain;

/**
 * Moves the closed-loop poles of a SISO loop to a nearby gain, by the iteration of Aberth (1973) on
 * the factored form of 1 + k L = 0. A sweep costs O(n²), where eigenvalues cost O(n³).
 */
final class LocusTracker {
  private static final int MOST_SWEEPS = 7;

  /** The convergence is cubic, so a step of this share leaves an error of rounding size. */
  private static final double TOLERANCE = 1e-5;

  private final Complex[] poles;
  private final Complex[] zeros;
  private final double loopGain;
  private final Complex centre;

  LocusTracker(ZeroPoleGain loop) {
    poles = loop.poles().toArray(Complex[]::new);
    zeros = loop.zeros().toArray(Complex[]::new);
    loopGain = loop.gain();
    centre = loop.isSampled() ? Complex.ONE : Complex.ZERO;
  }

  /**
   * The poles at a gain, in the order of the given ones; nothing where they meet or the step is too
   * long.
   */
  Optional<List<Complex>> moved(List<Complex> from, double gain) {
    Complex[] roots = from.toArray(Complex[]::new);
    boolean[] settled = new boolean[roots.length];
    int left = roots.length;
    for (int sweep = 0; sweep < MOST_SWEEPS && left > 0; sweep++) {
      for (int i = 0; i < roots.length; i++) {
        if (!settled[i]) {
          Complex step =
              Complex.ONE.dividedBy(
                  logarithmicSlope(roots[i], gain).minus(sumOfInverses(roots[i], roots, i)));
          roots[i] = roots[i].minus(step);
          settled[i] = step.abs() <= TOLERANCE * roots[i].minus(centre).abs() && step.isFinite();
          left -= settled[i] ? 1 : 0;
        }
      }
    }
    return left == 0 ? Optional.of(List.of(roots)) : Optional.empty();
  }

  /** p′/p for p = D + k N, taken a hair off the point so that a root of D or N does no harm. */
  private Complex logarithmicSlope(Complex point, double gain) {
    Complex s = point.plus(point.minus(centre).times(1e-11));
    double re = gain * loopGain;
    double im = 0;
    for (int i = 0; i < poles.length; i++) {
      double belowRe = s.re() - poles[i].re();
      double belowIm = s.im() - poles[i].im();
      double aboveRe = i < zeros.length ? s.re() - zeros[i].re() : 1;
      double aboveIm = i < zeros.length ? s.im() - zeros[i].im() : 0;
      double scale = 1 / (belowRe * belowRe + belowIm * belowIm);
      double ratioRe = scale * (aboveRe * belowRe + aboveIm * belowIm);
      double ratioIm = scale * (aboveIm * belowRe - aboveRe * belowIm);
      double next = re * ratioRe - im * ratioIm;
      im = re * ratioIm + im * ratioRe;
      re = next;
    }
    return sumOfInverses(s, poles, -1)
        .plus(new Complex(re, im).times(sumOfInverses(s, zeros, -1)))
        .dividedBy(new Complex(1 + re, im));
  }

  /** Σ 1/(s − root), without the root of one index. */
  private static Complex sumOfInverses(Complex s, Complex[] roots, int skipped) {
    double re = 0;
    double im = 0;
    for (int i = 0; i < roots.length; i++) {
      if (i != skipped) {
        double x = s.re() - roots[i].re();
        double y = s.im() - roots[i].im();
        double scale = 1 / (x * x + y * y);
        re += scale * x;
        im -= scale * y;
      }
    }
    return new Complex(re, im);
  }
}
