package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.Bilinear;

/**
 * Every margin of a SISO open loop L under unit negative feedback, with its delay exact.
 *
 * <p>Margins are signed distances to the critical point and say nothing about stability by
 * themselves; that comes from the Nyquist count. Costs O(n²) once the loop is factored.
 */
public final class Margins {
  private static final double POINTS_PER_DECADE = 16;
  private static final double BEYOND_ROOTS = 1e4;
  private static final int MOST_GAIN_MARGINS = 100;

  /** Enough to fill the list, though some are no margins. */
  private static final int FIRST_CROSSINGS = 2 * MOST_GAIN_MARGINS;

  /**
   * With a delay the list of gain margins has no end; it stops this far past the loop's dynamics.
   */
  private static final int TRAILING_GAIN_MARGINS = 3;

  /** The factor on the loop gain that puts a closed-loop pole on the boundary at a frequency. */
  public record GainMargin(double ratio, double frequency) {
    public double decibels() {
      return 20 * Math.log10(ratio);
    }
  }

  /** The lag, from −180° to 180°, that puts a closed-loop pole on the boundary at a frequency. */
  public record PhaseMargin(double degrees, double frequency) {}

  /**
   * The largest balanced disk of simultaneous gain and phase changes that keeps the loop stable
   * (Seiler, Packard and Gahinet 2020).
   *
   * @param alpha its size, 1/‖S − ½‖∞
   */
  public record DiskMargin(double alpha) {
    /** The gain may rise or fall by this factor. */
    public double gainRatio() {
      return alpha >= 2 ? Double.POSITIVE_INFINITY : (2 + alpha) / (2 - alpha);
    }

    public double phaseDegrees() {
      return Math.toDegrees(2 * Math.atan(alpha / 2));
    }
  }

  private final SisoResponse loop;
  private final List<Double> crossovers;
  private final List<Double> phaseCrossovers;
  private final List<GainMargin> foundGainMargins;
  private final double[] grid;

  private Margins(SisoResponse loop) {
    this.loop = loop;
    double[] points =
        FrequencyGrid.merged(
            FrequencyGrid.through(
                loop.warpedRoots(), loop.warpedBand().widened(BEYOND_ROOTS), POINTS_PER_DECADE),
            loop.rippleGrid());
    crossovers = Crossings.ofZero(loop::logMagnitudeWarped, points);
    phaseCrossovers = findPhaseCrossovers(points);
    foundGainMargins = findGainMargins();
    double[] nearCriticalPoint =
        Stream.concat(crossovers.stream(), phaseCrossovers.stream())
            .flatMapToDouble(w -> DoubleStream.of(0.99 * w, w, 1.01 * w))
            .toArray();
    grid = FrequencyGrid.merged(new double[1], points, nearCriticalPoint);
  }

  public static Margins of(SisoResponse loop) {
    return new Margins(loop);
  }

  private List<Double> findPhaseCrossovers(double[] points) {
    double top = Math.max(loop.warpedBand().high(), crossovers.stream().reduce(0.0, Math::max));
    double lastPhase = loop.phaseWarped(top) - 2 * Math.PI * (TRAILING_GAIN_MARGINS + 1);
    long needed =
        Arrays.stream(points)
            .takeWhile(
                w -> w < top || !loop.hasContinuousDelay() || loop.phaseWarped(w) > lastPhase)
            .count();
    double[] searched = Arrays.copyOf(points, (int) Math.min(points.length, needed + 1));
    DoubleUnaryOperator turns = w -> turnsPastCritical(loop.phaseWarped(w));
    List<Double> found = new ArrayList<>(Crossings.ofIntegers(turns, searched, FIRST_CROSSINGS));
    if (found.size() == FIRST_CROSSINGS) {
      // Of the rest, the extreme margins lie beside a gain crossover or a turn of the magnitude.
      double last = found.get(found.size() - 1) * (1 + 1e-9);
      double[] landmarks =
          FrequencyGrid.merged(
              Crossings.monotonicGrid(loop::logMagnitudeWarped, searched),
              crossovers.stream().mapToDouble(w -> w).toArray());
      Crossings.ofIntegersBeside(turns, landmarks).stream()
          .filter(w -> w > last)
          .forEach(found::add);
    }
    // The jump in phase at an undamped root happens at zero or infinite gain, and is no margin.
    return found.stream()
        .filter(w -> !loop.hasUndampedRootNear(w, 1e-9) && (!loop.hasInnerDelay() || isCritical(w)))
        .toList();
  }

  /** A delay inside the loop can make jumps in phase at roots that are not known. */
  private boolean isCritical(double w) {
    return DoubleStream.of(1 - 1e-11, 1 + 1e-11)
        .allMatch(side -> Math.cos(loop.phaseWarped(side * w)) < -0.999);
  }

  private static double turnsPastCritical(double phase) {
    return (phase + Math.PI) / (2 * Math.PI);
  }

  /**
   * The gain margins by frequency, those at zero and at the end of the axis included. Of more than
   * 100 it keeps the lowest ratio, the nearest to 1 on either side, and the first ones.
   *
   * @see #hasMoreGainMargins()
   */
  public List<GainMargin> gainMargins() {
    Comparator<GainMargin> byRatio = Comparator.comparingDouble(GainMargin::ratio);
    Stream<GainMargin> extremes =
        Stream.of(
                foundGainMargins.stream().min(byRatio),
                foundGainMargins.stream().filter(margin -> margin.ratio() < 1).max(byRatio),
                foundGainMargins.stream().filter(margin -> margin.ratio() >= 1).min(byRatio))
            .flatMap(Optional::stream);
    return Stream.concat(extremes, foundGainMargins.stream())
        .distinct()
        .limit(MOST_GAIN_MARGINS)
        .sorted(Comparator.comparingDouble(GainMargin::frequency))
        .toList();
  }

  /** Whether {@link #gainMargins()} leaves some out, as it must with a continuous delay. */
  public boolean hasMoreGainMargins() {
    return foundGainMargins.size() > MOST_GAIN_MARGINS
        || (loop.hasContinuousDelay() && !phaseCrossovers.isEmpty() && !foundGainMargins.isEmpty());
  }

  private List<GainMargin> findGainMargins() {
    List<Double> frequencies = new ArrayList<>(phaseCrossovers);
    if (loop.originPhase() != 0) {
      frequencies.add(0, 0.0);
    }
    if (hasMarginAtEnd()) {
      frequencies.add(Double.POSITIVE_INFINITY);
    }
    return frequencies.stream()
        .map(w -> new GainMargin(Math.exp(-loop.logMagnitudeWarped(w)), unwarp(w)))
        .filter(margin -> Double.isFinite(margin.decibels()))
        .toList();
  }

  /**
   * A held plant has a zero next to z = −1, so its gain there is a tiny remainder of either sign.
   * That is no margin worth listing if it lies 100 dB away and another comes first.
   */
  private boolean hasMarginAtEnd() {
    double logGain = loop.logMagnitudeWarped(Double.POSITIVE_INFINITY);
    boolean preceded =
        phaseCrossovers.stream()
            .mapToDouble(loop::logMagnitudeWarped)
            .anyMatch(other -> other < 0 && other > logGain);
    return !loop.hasContinuousDelay()
        && Math.cos(loop.phaseWarped(Double.POSITIVE_INFINITY)) < -0.5
        && !(loop.sampleTime() > 0 && preceded && logGain < Math.log(1e-5));
  }

  /** The phase margin at every gain crossover, by frequency. */
  public List<PhaseMargin> phaseMargins() {
    return crossovers.stream()
        .map(
            w ->
                new PhaseMargin(
                    Math.IEEEremainder(180 + Math.toDegrees(loop.phaseWarped(w)), 360), unwarp(w)))
        .toList();
  }

  /** The gain margin nearest to 0 dB, upwards or downwards. */
  public Optional<GainMargin> smallestGainMargin() {
    return gainMargins().stream()
        .min(Comparator.comparingDouble(margin -> Math.abs(margin.decibels())));
  }

  /** The phase margin nearest to zero. */
  public Optional<PhaseMargin> smallestPhaseMargin() {
    return phaseMargins().stream()
        .min(Comparator.comparingDouble(margin -> Math.abs(margin.degrees())));
  }

  /**
   * The net clockwise encirclements of −1. Nothing if the curve passes through −1, or if a delay
   * winds it around −1 without end.
   *
   * <p>The curve can pass to the left of −1 only where |L| exceeds 1, so the count follows from the
   * continuous phase at the gain crossovers alone. Negative frequencies mirror positive ones.
   */
  public OptionalInt encirclements() {
    if (loop.poleCount().isPresent()) {
      return loop.poleCount().get().encirclements();
    }
    boolean outsideAtEnd = loop.logMagnitudeWarped(Double.POSITIVE_INFINITY) > -1e-12;
    if ((outsideAtEnd && loop.hasContinuousDelay())
        || phaseMargins().stream().anyMatch(margin -> Math.abs(margin.degrees()) < 1e-9)
        || gainMargins().stream().anyMatch(margin -> Math.abs(margin.ratio() - 1) < 1e-12)) {
      return OptionalInt.empty();
    }
    int count = 0;
    for (int i = 0; i <= crossovers.size(); i++) {
      boolean first = i == 0;
      boolean last = i == crossovers.size();
      double from = first ? grid[1] : crossovers.get(i - 1);
      double to = last ? grid[grid.length - 1] : crossovers.get(i);
      if (isOutsideUnitCircle(from, to)) {
        count +=
            halfTurns(first ? loop.originPhase() : loop.phaseWarped(from))
                - halfTurns(last ? loop.endPhase() : loop.phaseWarped(to));
      }
    }
    return OptionalInt.of(count);
  }

  private boolean isOutsideUnitCircle(double from, double to) {
    return DoubleStream.of(0.01, 0.5, 0.99)
            .map(share -> loop.logMagnitudeWarped(from * Math.pow(to / from, share)))
            .sum()
        > 0;
  }

  /** Rises by two across an odd multiple of π, and by one on reaching it. */
  private static int halfTurns(double phase) {
    double turns = turnsPastCritical(phase);
    return (int)
        (Math.abs(turns - Math.rint(turns)) < 1e-12
            ? 2 * Math.rint(turns)
            : 2 * Math.floor(turns) + 1);
  }

  /** The Nyquist criterion: each unstable open-loop pole needs one anticlockwise encirclement. */
  public boolean closedLoopStable() {
    if (loop.poleCount().isPresent()) {
      return loop.poleCount().get().closedLoopStable();
    }
    return !loop.hidesUndampedMode()
        && encirclements().equals(OptionalInt.of(-loop.unstablePoles()));
  }

  /** The least added delay, in seconds, that destabilizes the loop; 0 if it is unstable. */
  public double delayMargin() {
    if (!closedLoopStable()
        || (loop.sampleTime() == 0 && loop.logMagnitudeWarped(Double.POSITIVE_INFINITY) >= 0)) {
      return 0;
    }
    double atNyquist =
        loop.sampleTime() > 0 && loop.logMagnitudeWarped(Double.POSITIVE_INFINITY) >= 0
            ? loop.sampleTime()
            : Double.POSITIVE_INFINITY;
    return phaseMargins().stream()
        .mapToDouble(margin -> Math.toRadians((margin.degrees() + 360) % 360) / margin.frequency())
        .reduce(atNyquist, Math::min);
  }

  /** The peak of |S| = 1/|1 + L|; unbounded if the loop is unstable. */
  public Peak peakSensitivity() {
    return peakOfShiftedSensitivity(0);
  }

  /** The least distance from the Nyquist curve to −1; 0 if the loop is unstable. */
  public double modulusMargin() {
    return 1 / peakSensitivity().value();
  }

  public DiskMargin diskMargin() {
    return new DiskMargin(1 / peakOfShiftedSensitivity(0.5).value());
  }

  /**
   * Where |T| first falls to 1/√2 of its steady-state value. Infinite if it never does, and NaN if
   * the loop is unstable or that value is zero.
   */
  public double bandwidth() {
    DoubleUnaryOperator tracking = w -> Complex.ONE.minus(sensitivity(w)).abs();
    double level = tracking.applyAsDouble(0) / Math.sqrt(2);
    if (level == 0 || !closedLoopStable()) {
      return Double.NaN;
    }
    return Crossings.ofZero(w -> tracking.applyAsDouble(w) / level - 1, grid).stream()
        .findFirst()
        .map(this::unwarp)
        .orElse(Double.POSITIVE_INFINITY);
  }

  private Peak peakOfShiftedSensitivity(double shift) {
    if (!closedLoopStable()) {
      return Peak.UNBOUNDED;
    }
    DoubleUnaryOperator gain = w -> sensitivity(w).minus(Complex.real(shift)).abs();
    double end = Double.POSITIVE_INFINITY;
    double atEnd =
        loop.hasInnerDelay()
            ? Peak.search(gain, loop.lastRipple()).value()
            : loop.hasContinuousDelay()
                ? 1 / (1 - Math.exp(loop.logMagnitudeWarped(end))) - shift
                : gain.applyAsDouble(end);
    Peak peak = Peak.search(gain, grid).max(new Peak(atEnd, end));
    return new Peak(peak.value(), unwarp(peak.frequency()));
  }

  private Complex sensitivity(double w) {
    double magnitude = Math.exp(loop.logMagnitudeWarped(w));
    return Double.isInfinite(magnitude)
        ? Complex.ZERO
        : Complex.ONE.dividedBy(Complex.ONE.plus(Complex.polar(magnitude, loop.phaseWarped(w))));
  }

  private double unwarp(double w) {
    return Bilinear.unwarp(w, loop.sampleTime());
  }
}
