package org.loopwright.engine.synthesis.reduction;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.BalancedRealization;
import org.loopwright.engine.analysis.CoprimeFactors;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.SpectralSplit;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Wiring;

/**
 * A system whose states have been ranked by one method, ready to be cut to any order. Integrators
 * and unstable poles are set aside first and kept exactly. A sampled system is reduced through its
 * bilinear image. Preparing costs O(n³).
 */
public final class Reduction {
  /** How the states are ranked. */
  public enum Method {
    /** By the Gramians of the loop in which the system works. */
    CLOSED_LOOP("closed-loop"),
    /** By the Gramians of the system between weights (Enns 1984; Hol 2006, section 3.1.2). */
    FREQUENCY_WEIGHTED("frequency-weighted"),
    /** By the system's own Gramians (Moore 1981). The error is at most twice the dropped values. */
    BALANCED("balanced"),
    /** By the Gramians of the normalized coprime factors (Meyer 1990). */
    COPRIME("coprime");

    private final String key;

    Method(String key) {
      this.key = key;
    }

    public String key() {
      return key;
    }

    /** Whether the method needs the rest of the loop. */
    public boolean needsLoop() {
      return this == CLOSED_LOOP || this == FREQUENCY_WEIGHTED;
    }
  }

  /** How the weak states are removed. */
  public enum Cut {
    /** They are dropped, which keeps the gain at high frequency. */
    TRUNCATION,
    /** They are held at equilibrium, which keeps the steady-state gain. */
    RESIDUALIZATION;

    public String key() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final Method method;
  private final StateSpace kept;
  private final BalancedRealization ranked;
  private final UnaryOperator<StateSpace> finish;
  private final double sampleTime;

  private Reduction(
      Method method,
      StateSpace kept,
      BalancedRealization ranked,
      UnaryOperator<StateSpace> finish,
      double sampleTime) {
    this.method = method;
    this.kept = kept;
    this.ranked = ranked;
    this.finish = finish;
    this.sampleTime = sampleTime;
  }

  public static Reduction balanced(StateSpace system) {
    SpectralSplit split = split(system);
    return new Reduction(
        Method.BALANCED,
        split.persistent(),
        BalancedRealization.of(split.stable()),
        UnaryOperator.identity(),
        system.sampleTime());
  }

  /**
   * Ranks by the coprime factors of the stable part.
   *
   * @param unitGain the gain at which the system's loop crosses over, where accuracy is best
   */
  public static Reduction coprime(StateSpace system, double unitGain) {
    SpectralSplit split = split(system);
    CoprimeFactors factors =
        CoprimeFactors.of(split.stable().times(1 / unitGain))
            .orElseThrow(() -> new NumericalException("the coprime factors could not be computed"));
    return new Reduction(
        Method.COPRIME,
        split.persistent(),
        BalancedRealization.of(factors.stacked()),
        stacked -> CoprimeFactors.quotient(stacked).times(unitGain),
        system.sampleTime());
  }

  /** Makes the error small after the stable input weight and before the stable output weight. */
  public static Reduction frequencyWeighted(
      StateSpace system, StateSpace inputWeight, StateSpace outputWeight) {
    if (!Poles.areStable(inputWeight) || !Poles.areStable(outputWeight)) {
      throw new InputException("", "a weight for reduction must be stable");
    }
    SpectralSplit split = split(system);
    StateSpace part = split.stable();
    BalancedRealization ranked =
        ClosedLoopBalancing.within(
            Bilinear.toContinuous(inputWeight).then(part),
            inputWeight.order(),
            part.then(Bilinear.toContinuous(outputWeight)),
            0,
            part);
    return new Reduction(
        Method.FREQUENCY_WEIGHTED,
        split.persistent(),
        ranked,
        UnaryOperator.identity(),
        system.sampleTime());
  }

  /**
   * Ranks a system that stabilizes its surroundings under u = K y. The frequency weight is the rest
   * of the loop as the system sees it, so a weighted error below 1 keeps the loop stable.
   */
  public static Reduction inLoop(Method method, StateSpace system, GeneralizedPlant surroundings) {
    return switch (method) {
      case BALANCED -> balanced(system);
      case COPRIME -> coprime(system, 1 / HinfNorm.of(restOfLoop(system, surroundings)).value());
      case FREQUENCY_WEIGHTED ->
          frequencyWeighted(
              system, StateSpace.identity(system.inputs()), restOfLoop(system, surroundings));
      case CLOSED_LOOP -> {
        SpectralSplit split = split(system);
        BalancedRealization ranked =
            ClosedLoopBalancing.of(
                surroundings.with(Bilinear.toContinuous(surroundings.system())),
                split.persistent(),
                split.stable());
        yield new Reduction(
            method, split.persistent(), ranked, UnaryOperator.identity(), system.sampleTime());
      }
    };
  }

  /**
   * Ranks the states of a plant, without its delay.
   *
   * @param controller one that stabilizes it under negative feedback, for a method that needs the
   *     loop
   */
  public static Reduction ofPlant(Method method, Model plant, Optional<StateSpace> controller) {
    StateSpace system = plant.rational().toStateSpace();
    if (!method.needsLoop()) {
      return method == Method.BALANCED ? balanced(system) : coprime(system, 1);
    }
    StateSpace k =
        controller.orElseThrow(
            () -> new InputException("", method.key + " reduction needs a controller"));
    // Seen from the plant, the controller with the delay is the plant.
    StateSpace delayed =
        new Model(k, plant.delay(), "").withPade(FeedbackLoop.of(plant, k).padeOrder());
    return inLoop(method, system, Wiring.fourBlock(delayed));
  }

  /** Ranks all states in the loop, the unstable ones too, which reaches the lowest orders. */
  static Reduction ofAllStates(StateSpace controller, GeneralizedPlant plant) {
    return new Reduction(
        Method.CLOSED_LOOP,
        StateSpace.gain(controller.d().times(0)),
        ClosedLoopBalancing.of(plant, controller),
        UnaryOperator.identity(),
        0);
  }

  private static StateSpace restOfLoop(StateSpace system, GeneralizedPlant surroundings) {
    StateSpace rest = surroundings.p22().feedback(system.times(-1));
    if (!Poles.areStable(rest)) {
      throw new NumericalException("the loop is not stable");
    }
    return rest;
  }

  private static SpectralSplit split(StateSpace system) {
    return SpectralSplit.of(Bilinear.toContinuous(system));
  }

  /** The H∞ norm of what a reduction removed, since the poles that are not stable were kept. */
  public static double error(StateSpace original, StateSpace reduced) {
    return HinfNorm.of(split(original).stable().plus(split(reduced).stable().times(-1))).value();
  }

  public Method method() {
    return method;
  }

  /** The number of poles that are kept, which is the lowest order on offer. */
  public int keptOrder() {
    return kept.order();
  }

  /** The Hankel singular values of the ranking, descending. Those of kept poles are infinite. */
  public List<Double> values() {
    return Stream.concat(
            Collections.nCopies(keptOrder(), Double.POSITIVE_INFINITY).stream(),
            ranked.values().stream())
        .toList();
  }

  /**
   * The reduced system, whose order is lower than asked if further states carry nothing.
   *
   * @throws InputException if the order is too low to keep the poles that are not stable
   */
  public StateSpace toOrder(int order, Cut cut) {
    int free = order - keptOrder();
    if (free < 0) {
      throw new InputException(
          "order",
          "it must be at least " + keptOrder() + ", to keep the integrators and unstable poles");
    }
    StateSpace part = cut == Cut.TRUNCATION ? ranked.truncate(free) : ranked.residualize(free);
    return Bilinear.toSampled(kept.plus(finish.apply(part)), sampleTime);
  }
}
