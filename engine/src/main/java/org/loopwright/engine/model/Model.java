package org.loopwright.engine.model;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.Complex;

/**
 * A system as the user gave it: a rational part and a delay that is common to all inputs.
 *
 * @param delay in seconds; a whole number of samples if the system is sampled
 * @param expression the text from which it was read, or empty
 * @param measured the response of the real system, if that has been measured
 * @param restsOnData whether designs are tuned and judged on that response, and not on the model
 */
public record Model(
    LinearSystem rational,
    double delay,
    String expression,
    Optional<MeasuredResponse> measured,
    boolean restsOnData,
    Uncertainty uncertainty) {
  private static final int MOST_DELAY_SAMPLES = 500;

  /** Checks the delay and the data. */
  public Model {
    if (measured.map(data -> !data.suits(rational)).orElse(restsOnData)) {
      throw new InputException(
          "measured", "there must be a response with the model's inputs, outputs and sample time");
    }
    if (!uncertainty.suits(rational)) {
      throw new InputException(
          "uncertainty", "it must have the model's inputs, outputs and sample time");
    }
    if (!(delay >= 0 && Double.isFinite(delay))) {
      throw new InputException("delay", "it must be zero or a positive number of seconds");
    }
    if (rational.isSampled()) {
      double samples = delay / rational.sampleTime();
      if (Math.abs(samples - Math.rint(samples)) > 1e-6 || samples > MOST_DELAY_SAMPLES) {
        throw new InputException(
            "delay",
            "in a sampled model it must be a whole number of samples, at most "
                + MOST_DELAY_SAMPLES
                + ", but it is "
                + (float) samples);
      }
    }
  }

  /** A model without uncertainty. */
  public Model(
      LinearSystem rational,
      double delay,
      String expression,
      Optional<MeasuredResponse> measured,
      boolean restsOnData) {
    this(rational, delay, expression, measured, restsOnData, Uncertainty.NONE);
  }

  /** A model without data. */
  public Model(LinearSystem rational, double delay, String expression) {
    this(rational, delay, expression, Optional.empty(), false);
  }

  public Model withMeasured(Optional<MeasuredResponse> data) {
    return new Model(
        rational, delay, expression, data, restsOnData && data.isPresent(), uncertainty);
  }

  /** This model, resting on its data if it has any and that is wanted. */
  public Model restingOnData(boolean wanted) {
    return new Model(
        rational, delay, expression, measured, wanted && measured.isPresent(), uncertainty);
  }

  public Model withUncertainty(Uncertainty other) {
    return new Model(rational, delay, expression, measured, restsOnData, other);
  }

  /**
   * The linear fractional model of the rational part, which has no block if the model is certain.
   */
  public UncertainSystem family() {
    return uncertainty.around(rational);
  }

  /** That model, with the delay realized as by {@link #withPade}. */
  public UncertainSystem familyWithPade(int order) {
    return family()
        .after(
            new Model(
                    StateSpace.identity(rational.inputs()).withSampleTime(rational.sampleTime()),
                    delay,
                    "")
                .withPade(order));
  }

  public static Model of(LinearSystem rational) {
    return new Model(rational, 0, "");
  }

  public static Model gain(double value) {
    return of(StateSpace.gain(value));
  }

  /** The part of the delay that no finite number of states can hold. */
  public double continuousDelay() {
    return rational.isSampled() ? 0 : delay;
  }

  /** A realization of all but the {@link #continuousDelay()}; a sampled delay becomes states. */
  public StateSpace finitePart() {
    StateSpace system = rational.toStateSpace();
    if (!system.isSampled() || delay == 0) {
      return system;
    }
    int samples = (int) Math.rint(delay / system.sampleTime());
    return withLag(
        new ZeroPoleGain(
                List.of(), Collections.nCopies(samples, Complex.ZERO), 1, system.sampleTime())
            .toStateSpace(),
        system);
  }

  /** A realization with the continuous delay replaced by a Padé approximation of some order. */
  public StateSpace withPade(int order) {
    return continuousDelay() == 0 ? finitePart() : withLag(Pade.of(delay, order), finitePart());
  }

  /** A common lag commutes with the system, so it goes on the side with fewer channels. */
  private static StateSpace withLag(StateSpace lag, StateSpace system) {
    return system.inputs() <= system.outputs()
        ? lag.repeated(system.inputs()).then(system)
        : system.then(lag.repeated(system.outputs()));
  }

  /**
   * Returns this model, or throws an {@link InputException} under the given name if it is improper.
   */
  public Model requireProper(String name) {
    rational.requireProper(name);
    return this;
  }
}
