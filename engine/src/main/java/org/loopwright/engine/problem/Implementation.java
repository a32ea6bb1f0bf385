package org.loopwright.engine.problem;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Margins;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

/**
 * How a controller is to run on a processor. For a sampled plant, its own sample time counts.
 *
 * @param sampleTime in seconds
 * @param prewarp where Tustin's method is exact, in rad/s, or 0
 * @param delay from reading the sensors to setting the actuators, in seconds
 * @param limit the largest size of an output; infinite for none
 */
public record Implementation(
    double sampleTime, Sampling.Method method, double prewarp, double delay, double limit) {
  /** The sample rate that is suggested, as a multiple of the crossover. */
  private static final double OVERSAMPLING = 60;

  /** Checks the numbers. */
  public Implementation {
    if (!(sampleTime > 1e-30 && sampleTime < 1e30)) {
      throw new InputException("sample rate", "it must be positive");
    }
    if (!(delay >= 0 && delay <= 100 * sampleTime)) {
      throw new InputException("computation delay", "it must lie between 0 and 100 samples");
    }
    if (!(prewarp >= 0 && prewarp * sampleTime < Math.PI)) {
      throw new InputException("prewarp", "it must lie below the Nyquist frequency");
    }
    if (!(limit > 0)) {
      throw new InputException("output limit", "it must be positive");
    }
  }

  /**
   * Tustin's method at a round rate, well above the crossover and above the resonances that the
   * controller meets.
   */
  public static Implementation suggestedFor(Problem problem, StateSpace controller) {
    double sampleTime = problem.sampleTime();
    if (sampleTime == 0) {
      double crossover = pace(problem, controller);
      double resonance =
          Stream.concat(
                  Poles.of(controller).stream(), Poles.of(problem.loopPlant().rational()).stream())
              .filter(pole -> pole.im() > 3 * Math.abs(pole.re()) && pole.im() < 30 * crossover)
              .mapToDouble(Complex::im)
              .max()
              .orElse(0);
      double least = Math.max(OVERSAMPLING * crossover, 5 * resonance) / (2 * Math.PI);
      double power = Math.pow(10, Math.floor(Math.log10(least)));
      sampleTime =
          1
              / (power
                  * DoubleStream.of(1, 2, 5)
                      .filter(digit -> digit * power >= least)
                      .findFirst()
                      .orElse(10));
    }
    return new Implementation(sampleTime, Sampling.Method.TUSTIN, 0, 0, Double.POSITIVE_INFINITY);
  }

  /**
   * The highest first crossover of any loop or, without one, the middle of the plant's dynamics.
   */
  public static double pace(Problem problem, StateSpace controller) {
    Model plant = problem.loopPlant();
    return FeedbackLoop.of(plant, controller).margins().stream()
        .flatMap(margins -> margins.phaseMargins().stream().limit(1))
        .mapToDouble(Margins.PhaseMargin::frequency)
        .max()
        .orElseGet(
            () ->
                FrequencyGrid.Band.of(Poles.rates(Poles.of(plant.rational()), problem.sampleTime()))
                    .middle());
  }

  /** The controller in sampled time. */
  public StateSpace sampled(StateSpace controller) {
    return controller.isSampled()
        ? controller
        : method.apply(Model.of(controller), sampleTime, prewarp).finitePart();
  }

  /** A plant as that controller sees it: behind the computation delay and a zero-order hold. */
  public Model seen(Model plant) {
    boolean sampled = plant.rational().isSampled();
    Model late =
        InputException.within(
            "computation delay", () -> new Model(plant.rational(), plant.delay() + delay, ""));
    Model held = sampled ? late : Sampling.zeroOrderHold(late, sampleTime);
    return plant.restsOnData()
        ? held.withMeasured(plant.measured().map(this::seen)).restingOnData(true)
        : held;
  }

  /**
   * What lies above the Nyquist frequency is taken to be filtered out, since the data may not cover
   * it.
   */
  private MeasuredResponse seen(MeasuredResponse data) {
    double hold = data.sampleTime() > 0 ? 0 : sampleTime / 2;
    double period = data.sampleTime() > 0 ? data.sampleTime() : sampleTime;
    List<MeasuredResponse.Point> points = new ArrayList<>();
    for (int k : data.outline()) {
      double w = data.frequency(k);
      if (w * period < Math.PI) {
        points.add(
            new MeasuredResponse.Point(
                w,
                data.value(k)
                    .times(
                        Complex.polar(
                            hold == 0 ? 1 : Math.sin(w * hold) / (w * hold), -w * (hold + delay))),
                data.coherence(k)));
      }
    }
    return InputException.within("sample rate", () -> MeasuredResponse.of(points, period))
        .assuming(data.integrators(), data.unstablePoles());
  }
}
