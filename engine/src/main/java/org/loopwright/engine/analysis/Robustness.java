package org.loopwright.engine.analysis;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

/**
 * A loop's classical figures. The margins are the smallest of any one loop on any plant.
 *
 * @param gainMargin in dB; infinite if there is none
 * @param phaseMargin in degrees; infinite if there is none
 */
public record Robustness(
    boolean stable, double gainMargin, double phaseMargin, double peakSensitivity) {
  private static final Robustness UNSTABLE =
      new Robustness(false, Double.NaN, Double.NaN, Double.POSITIVE_INFINITY);

  /** On a plant's data if it rests on them, and else on its model. */
  public static Robustness of(Model plant, StateSpace controller) {
    return plant.restsOnData()
        ? of(new MeasuredLoop(plant.measured().orElseThrow(), controller), controller.outputs())
        : of(FeedbackLoop.of(plant, controller));
  }

  public static Robustness of(FeedbackLoop loop) {
    return !loop.isStable()
        ? UNSTABLE
        : of(
            loop.margins().stream().flatMap(one -> one.smallestGainMargin().stream()),
            loop.margins().stream().flatMap(one -> one.smallestPhaseMargin().stream()),
            loop.peakSensitivity());
  }

  public static Robustness of(MeasuredLoop loop, int loops) {
    return !loop.isStable()
        ? UNSTABLE
        : of(
            IntStream.range(0, loops).mapToObj(loop::gainMargins).flatMap(List::stream),
            IntStream.range(0, loops).mapToObj(loop::phaseMargins).flatMap(List::stream),
            loop.peakOfSensitivityPlus(0));
  }

  private static Robustness of(
      Stream<Margins.GainMargin> gains, Stream<Margins.PhaseMargin> phases, Peak peak) {
    return new Robustness(
        true,
        nearestToZero(gains.map(Margins.GainMargin::decibels)),
        nearestToZero(phases.map(Margins.PhaseMargin::degrees)),
        peak.value());
  }

  /** The worse of each figure. */
  public Robustness and(Robustness other) {
    return !stable || !other.stable
        ? UNSTABLE
        : new Robustness(
            true,
            nearestToZero(Stream.of(gainMargin, other.gainMargin)),
            nearestToZero(Stream.of(phaseMargin, other.phaseMargin)),
            Math.max(peakSensitivity, other.peakSensitivity));
  }

  public double peakDecibels() {
    return 20 * Math.log10(peakSensitivity);
  }

  private static double nearestToZero(Stream<Double> values) {
    return values.min(Comparator.comparingDouble(Math::abs)).orElse(Double.POSITIVE_INFINITY);
  }
}
