package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

/**
 * The magnitude and phase of a SISO model, as sums over its zeros and poles in O(n) a frequency.
 *
 * <p>The phase is a continuous function, so it does not depend on which frequencies are asked for.
 * It starts at −90° for each integrator, and 180° lower if the low-frequency gain is negative.
 * Roots on the axis are passed on their right, as on the Nyquist contour. A sampled model is held
 * as its bilinear image, whose frequency axis is called warped here.
 *
 * <p>A loop with a delay inside it has no finite set of roots. It keeps those of an approximant,
 * and takes its values from the exact response.
 */
public final class SisoResponse {
  /** The Padé order of such an approximant. The zeros of a high one cannot be trusted. */
  static final int APPROXIMANT_ORDER = 4;

  /** Up to this lag, in radians, that order is exact to rounding. */
  private static final double SMALL_LAG = 0.2;

  /** What the poles of a loop with a delay inside it say, before and after it is closed. */
  record PoleCount(List<Complex> openPoles, OptionalInt encirclements, boolean closedLoopStable) {}

  private final List<Complex> zeros;
  private final List<Complex> poles;
  private final List<Complex> undampedZeros;
  private final List<Complex> undampedPoles;
  private final double logGain;
  private final boolean negativeAtOrigin;
  private final double delay;
  private final double sampleTime;
  private final boolean hidesUndampedMode;
  private final @Nullable Winding exact;

  private SisoResponse(
      List<Complex> zeros,
      List<Complex> poles,
      double logGain,
      boolean negativeAtOrigin,
      double delay,
      double sampleTime,
      boolean hides,
      @Nullable Winding exact) {
    List<Complex> keptZeros = new ArrayList<>(zeros);
    List<Complex> keptPoles = new ArrayList<>();
    for (Complex pole : poles) {
      Optional<Complex> twin =
          pole.re() != 0
              ? Optional.empty()
              : keptZeros.stream()
                  .filter(zero -> zero.minus(pole).abs() <= 1e-10 * pole.abs())
                  .findFirst();
      twin.ifPresentOrElse(keptZeros::remove, () -> keptPoles.add(pole));
    }
    this.zeros = List.copyOf(keptZeros);
    this.poles = List.copyOf(keptPoles);
    undampedZeros = keptZeros.stream().filter(root -> root.re() == 0).toList();
    undampedPoles = keptPoles.stream().filter(root -> root.re() == 0).toList();
    this.logGain = logGain;
    this.negativeAtOrigin = negativeAtOrigin;
    this.delay = delay;
    this.sampleTime = sampleTime;
    this.hidesUndampedMode = hides || keptPoles.size() < poles.size();
    this.exact = exact;
  }

  public static SisoResponse of(LinearSystem system) {
    return of(Model.of(system));
  }

  /** Factors a model, in O(n³). */
  public static SisoResponse of(Model model) {
    LinearSystem system = model.rational();
    if (!system.isSiso()) {
      throw new IllegalArgumentException("the model must have one input and one output");
    }
    double sampleTime = system.sampleTime();
    List<Complex> zeros = Zeros.of(system);
    List<Complex> poles = Poles.of(system);
    List<Complex> imageZeros = image(zeros, poles.size() - zeros.size(), sampleTime);
    List<Complex> imagePoles = image(poles, zeros.size() - poles.size(), sampleTime);
    // The gain comes from matching one value, at a point that is clear of all roots.
    Complex w = clearPoint(imagePoles, imageZeros, sampleTime);
    Complex point = Bilinear.toSampled(w, sampleTime);
    Complex log =
        system instanceof StateSpace realization
            ? log(FrequencyResponse.evaluate(realization.balanced(), point).get(0, 0))
            : log(Complex.real(Poles.factored(system).gain())).plus(logRatio(zeros, poles, point));
    Complex logGain = log.minus(logRatio(imageZeros, imagePoles, w));
    long flips =
        Stream.concat(imageZeros.stream(), imagePoles.stream())
            .filter(root -> root.im() == 0 && root.re() > 0)
            .count();
    boolean negative = (Math.cos(logGain.im()) < 0) != (flips % 2 == 1);
    // A response that vanishes hides every pole.
    boolean hides =
        !(logGain.re() > Double.NEGATIVE_INFINITY)
            && imagePoles.stream().anyMatch(pole -> pole.re() == 0);
    return new SisoResponse(
        imageZeros, imagePoles, logGain.re(), negative, model.delay(), sampleTime, hides, null);
  }

  private static List<Complex> image(List<Complex> roots, int atInfinity, double sampleTime) {
    if (sampleTime == 0) {
      return roots;
    }
    double k = 2 / sampleTime;
    List<Complex> mapped =
        new ArrayList<>(Collections.nCopies(Math.max(0, atInfinity), Complex.real(k)));
    for (Complex z : roots) {
      Complex w = Bilinear.toContinuous(z, sampleTime);
      if (w.isFinite()) {
        mapped.add(Poles.rate(z, sampleTime).re() == 0 ? new Complex(0, w.im()) : w);
      }
    }
    return mapped;
  }

  static Complex clearPoint(List<Complex> poles, List<Complex> zeros, double sampleTime) {
    double[] sizes =
        poles.stream().mapToDouble(Complex::abs).filter(size -> size > 0).sorted().toArray();
    double fallback = sampleTime > 0 ? 1 / sampleTime : Band.of(zeros).middle();
    return clearPointAt(sizes.length == 0 ? fallback : sizes[sizes.length / 4], poles, zeros);
  }

  /** Of a few points at a distance from the origin, the one that is farthest from any root. */
  static Complex clearPointAt(double radius, List<Complex> poles, List<Complex> zeros) {
    return DoubleStream.of(0.4, 0.7, 1, 1.3)
        .mapToObj(angle -> Complex.polar(radius, angle))
        .max(
            Comparator.comparingDouble(
                point ->
                    Stream.concat(poles.stream(), zeros.stream())
                        .mapToDouble(root -> root.minus(point).abs())
                        .min()
                        .orElse(0)))
        .orElseThrow();
  }

  static Complex log(Complex value) {
    return new Complex(Math.log(value.abs()), value.arg());
  }

  static Complex logRatio(List<Complex> zeros, List<Complex> poles, Complex point) {
    Complex sum = Complex.ZERO;
    for (Complex zero : zeros) {
      sum = sum.plus(log(point.minus(zero)));
    }
    for (Complex pole : poles) {
      sum = sum.minus(log(point.minus(pole)));
    }
    return sum;
  }

  /** The series connection. */
  public SisoResponse times(SisoResponse other) {
    SisoResponse product =
        new SisoResponse(
            Stream.concat(zeros.stream(), other.zeros.stream()).toList(),
            Stream.concat(poles.stream(), other.poles.stream()).toList(),
            logGain + other.logGain,
            negativeAtOrigin != other.negativeAtOrigin,
            delay + other.delay,
            Math.max(sampleTime, other.sampleTime),
            hidesUndampedMode || other.hidesUndampedMode,
            null);
    return exact == null && other.exact == null
        ? product
        : product.approximating(
            w -> at(w).times(other.at(w)), wholeDelay() + other.wholeDelay(), Optional.empty());
  }

  private double wholeDelay() {
    return exact == null ? delay : exact.delay();
  }

  /** The continuous loop with a delay inside it, of which this is a Padé approximant. */
  SisoResponse approximating(
      DoubleFunction<Complex> response, double innerDelay, Optional<PoleCount> count) {
    Winding winding = new Winding(response, innerDelay, this, SMALL_LAG / innerDelay, count);
    return new SisoResponse(
        zeros, poles, logGain, negativeAtOrigin, delay, 0, hidesUndampedMode, winding);
  }

  boolean hasInnerDelay() {
    return exact != null;
  }

  Optional<PoleCount> poleCount() {
    return exact == null ? Optional.empty() : exact.poleCount;
  }

  /** Frequencies that resolve the ripple that a delay inside the loop causes. */
  double[] rippleGrid() {
    return exact == null ? new double[0] : exact.rippleGrid();
  }

  /** One period of that ripple, beyond all dynamics. */
  double[] lastRipple() {
    return exact == null ? new double[0] : exact.lastRipple();
  }

  public double magnitude(double frequency) {
    return Math.exp(logMagnitudeWarped(Bilinear.warp(frequency, sampleTime)));
  }

  /**
   * The phase in degrees. For a sampled model it goes on continuously past the Nyquist frequency.
   */
  public double phaseDegrees(double frequency) {
    if (sampleTime == 0 || frequency * sampleTime <= Math.PI) {
      return Math.toDegrees(phaseWarped(Bilinear.warp(frequency, sampleTime)));
    }
    double turns = Math.rint(frequency * sampleTime / (2 * Math.PI));
    double alias = frequency - turns * 2 * Math.PI / sampleTime;
    double fromOrigin =
        Math.signum(alias) * (phaseWarped(Bilinear.warp(alias, sampleTime)) - originPhase());
    return Math.toDegrees(originPhase() + fromOrigin + 2 * turns * (endPhase() - originPhase()));
  }

  public Complex at(double frequency) {
    return Complex.polar(magnitude(frequency), Math.toRadians(phaseDegrees(frequency)));
  }

  /** The steady-state gain, which is infinite for a model that integrates. */
  public double dcGain() {
    return (negativeAtOrigin ? -1 : 1) * magnitude(0);
  }

  double logMagnitudeWarped(double w) {
    if (logGain == Double.NEGATIVE_INFINITY) {
      return logGain;
    }
    if (exact != null && exact.covers(w)) {
      return Math.log(exact.magnitude(w));
    }
    if (w == Double.POSITIVE_INFINITY) {
      return zeros.size() == poles.size() ? logGain : (zeros.size() - poles.size()) * w;
    }
    return logGain + logDistances(zeros, w) - logDistances(poles, w);
  }

  private static double logDistances(List<Complex> roots, double w) {
    double sum = 0;
    for (Complex root : roots) {
      sum += 0.5 * Math.log(root.re() * root.re() + (w - root.im()) * (w - root.im()));
    }
    return sum;
  }

  /** The phase in radians. */
  double phaseWarped(double w) {
    if (exact != null && exact.covers(w) && logGain > Double.NEGATIVE_INFINITY) {
      return exact.phase(w);
    }
    return originPhase()
        + angles(zeros, w)
        - angles(poles, w)
        - (delay == 0 ? 0 : delay * Bilinear.unwarp(w, sampleTime));
  }

  /** The steps in phase that the undamped roots have made up to a frequency. */
  double undampedSteps(double w) {
    return Math.PI * (resonancesBelow(undampedZeros, w) - resonancesBelow(undampedPoles, w));
  }

  private static long resonancesBelow(List<Complex> roots, double w) {
    return roots.stream().filter(root -> root.im() > 0 && root.im() < w).count();
  }

  boolean hasUndampedRootNear(double w, double share) {
    return Stream.concat(undampedZeros.stream(), undampedPoles.stream())
        .anyMatch(root -> Math.abs(root.im() - w) <= share * w);
  }

  private static double angles(List<Complex> roots, double w) {
    double sum = 0;
    for (Complex root : roots) {
      double angle =
          w == 0 && root.abs() == 0 ? Math.PI / 2 : Math.atan2(w - root.im(), Math.abs(root.re()));
      sum += root.re() > 0 ? -angle : angle;
    }
    return sum;
  }

  /** The phase, 0 or −π, where the Nyquist contour leaves the positive real axis. */
  double originPhase() {
    return negativeAtOrigin ? -Math.PI : 0;
  }

  /** The phase, a multiple of π, where the contour returns to the real axis beyond all roots. */
  double endPhase() {
    long lag = delay == 0 ? 0 : Math.round(delay / sampleTime);
    return originPhase()
        + Math.PI * (Poles.countGrowing(poles, 0) - Poles.countGrowing(zeros, 0) - lag);
  }

  int unstablePoles() {
    return Poles.countGrowing(poles, 0);
  }

  /** Whether a zero cancels a pole on the axis, which no feedback can then move. */
  boolean hidesUndampedMode() {
    return hidesUndampedMode;
  }

  boolean hasContinuousDelay() {
    return wholeDelay() > 0 && sampleTime == 0;
  }

  double sampleTime() {
    return sampleTime;
  }

  /** A grid that resolves every resonance within a band. */
  public double[] grid(Band band, double perDecade) {
    List<Complex> roots =
        warpedRoots().stream()
            .map(
                root ->
                    root.im() == 0
                        ? root
                        : root.times(Bilinear.unwarp(root.abs(), sampleTime) / root.abs()))
            .toList();
    double[] grid = FrequencyGrid.through(roots, band, perDecade);
    return exact == null
        ? grid
        : FrequencyGrid.merged(
            grid,
            Arrays.stream(rippleGrid()).filter(w -> w > band.low() && w < band.high()).toArray());
  }

  List<Complex> warpedRoots() {
    return Stream.concat(zeros.stream(), poles.stream()).toList();
  }

  /** The warped band of the roots, the delay, and the unit-gain points of both asymptotes. */
  Band warpedBand() {
    List<Complex> marks = new ArrayList<>(warpedRoots());
    marks.add(Complex.real(1 / delay));
    marks.add(Complex.real(Math.exp(logGain / (poles.size() - zeros.size()))));
    int integrators =
        Collections.frequency(poles, Complex.ZERO) - Collections.frequency(zeros, Complex.ZERO);
    double below = Band.of(marks).low() / 10;
    if (integrators != 0) {
      marks.add(
          Complex.real(below * Math.exp(Math.min(0, logMagnitudeWarped(below) / integrators))));
    }
    return Band.of(marks);
  }
}
