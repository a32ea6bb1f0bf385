package org.loopwright.engine.problem;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.SpectralSplit;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/**
 * A plant under u = K (r − y), with weights on its closed loop. With a sampled plant, continuous
 * weights are converted by Tustin's method.
 *
 * @param otherPlants further plants that the same controller must serve, under the same weights
 */
public record WeightedProblem(Model plant, Weights weights, List<Model> otherPlants)
    implements Problem {
  private static final double STEEP = 30;

  /**
   * Checks that the plant is proper and that the weights fit it.
   *
   * @throws InputException placed at {@code plant} or at {@code weights.NAME}
   */
  public WeightedProblem {
    otherPlants = List.copyOf(otherPlants);
    LinearSystem system = plant.rational();
    Family.check(system, otherPlants.stream().map(Model::rational).toList());
    InputException.within("plant", () -> plant.requireProper("the plant"));
    for (String name : weights.scheme().weights()) {
      weights
          .get(name)
          .ifPresent(weight -> checkFit(system, weights.scheme(), name, weight.rational()));
    }
  }

  public WeightedProblem(Model plant, Weights weights) {
    this(plant, weights, List.of());
  }

  @Override
  public List<Problem> members() {
    return otherPlants.isEmpty()
        ? List.of(this)
        : Stream.concat(Stream.of(plant), otherPlants.stream())
            .<Problem>map(member -> new WeightedProblem(member, weights))
            .toList();
  }

  @Override
  public UncertainSystem family() {
    return plant.family();
  }

  @Override
  public boolean isUncertain() {
    return plant.uncertainty().isPresent();
  }

  @Override
  public Problem at(StateSpace delta) {
    return new WeightedProblem(new Model(family().at(delta), plant.delay(), ""), weights);
  }

  @Override
  public boolean restsOnData() {
    return plant.restsOnData() || otherPlants.stream().anyMatch(Model::restsOnData);
  }

  @Override
  public Problem restingOnData(boolean wanted) {
    return new WeightedProblem(
        plant.restingOnData(wanted),
        weights,
        otherPlants.stream().map(other -> other.restingOnData(wanted)).toList());
  }

  @Override
  public Problem unweighted() {
    return new WeightedProblem(
        plant, new Weights(Scheme.MIXED_SENSITIVITY, Map.of("W1", Model.gain(1))), otherPlants);
  }

  private static void checkFit(
      LinearSystem plant, Scheme scheme, String name, LinearSystem weight) {
    int channels = channels(plant, scheme, name);
    int size = scheme.feedsLoop(name) ? weight.outputs() : weight.inputs();
    if (!weight.isSiso()
        && (size != channels
            || (scheme == Scheme.LOOP_SHAPING && weight.inputs() != weight.outputs()))) {
      throw new InputException(
          "weights." + name,
          name
              + " is "
              + weight.outputs()
              + "×"
              + weight.inputs()
              + " but must be a scalar or "
              + channels
              + "×"
              + channels
              + ", with a channel for each "
              + (scheme.actsOnInputs(name) ? "input" : "output")
              + " of the plant");
    }
    if (weight.isSampled() && weight.sampleTime() != plant.sampleTime()) {
      throw new InputException(
          "weights." + name,
          name + " has the sample time " + weight.sampleTime() + ", which the plant does not have");
    }
  }

  private static int channels(LinearSystem plant, Scheme scheme, String name) {
    return scheme.actsOnInputs(name) ? plant.inputs() : plant.outputs();
  }

  @Override
  public Model loopPlant() {
    return plant;
  }

  @Override
  public boolean isLoopShaping() {
    return weights.scheme() == Scheme.LOOP_SHAPING;
  }

  @Override
  public int fixedStates() {
    StateSpace w1 = expanded("W1").orElseThrow();
    return isLoopShaping()
        ? w1.order() + expanded("W2").orElseThrow().order()
        : SpectralSplit.of(w1).persistent().order();
  }

  /** A weight at its full size and with the plant's sample time; nothing if it is absent. */
  public Optional<StateSpace> weight(String name) {
    return expanded(name)
        .map(weight -> weight.isSampled() ? weight : Bilinear.toSampled(weight, sampleTime()));
  }

  /** The weights on the two sides of a closed-loop map; empty if the scheme does not bound it. */
  public List<String> weightsOn(FeedbackLoop.Channel channel) {
    boolean four = weights.scheme() == Scheme.FOUR_BLOCK;
    List<String> names =
        switch (channel) {
          case S -> four ? List.of("W1", "V1") : List.of("W1");
          case T -> four ? List.of("W2", "V2") : List.of("W3");
          case KS -> four ? List.of("W2", "V1") : List.of("W2");
          case SG -> four ? List.of("W1", "V2") : List.of();
        };
    return !isLoopShaping() && weights.models().keySet().containsAll(names) ? names : List.of();
  }

  /** A weight at its full size, on the continuous frequency axis. */
  Optional<StateSpace> weightImage(String name) {
    return expanded(name).map(Bilinear::toContinuous);
  }

  private Optional<StateSpace> expanded(String name) {
    int channels = channels(plant.rational(), weights.scheme(), name);
    Optional<StateSpace> given = weights.get(name).map(Model::finitePart);
    return given
        .or(() -> isLoopShaping() ? Optional.of(StateSpace.gain(1)) : Optional.empty())
        .map(weight -> weight.isSiso() ? weight.repeated(channels) : weight);
  }

  /** Whether the weight on the control is far larger at infinite frequency than at zero. */
  boolean demandsRollOff() {
    return !isLoopShaping()
        && weightImage("W2")
            .filter(Poles::areStable)
            .filter(
                w2 ->
                    ComplexMatrix.of(w2.d()).gain()
                        > STEEP * FrequencyResponse.evaluate(w2, Complex.ZERO).gain())
            .isPresent();
  }
}
