package org.loopwright.engine.problem;

import java.util.List;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/** A control problem: find the controller that makes a closed-loop map small. */
public sealed interface Problem permits WeightedProblem, GeneralizedProblem {
  /** The plant G that the controller sees, with the sign for which the feedback is negative. */
  Model loopPlant();

  default double sampleTime() {
    return loopPlant().rational().sampleTime();
  }

  /** Whether the inverse of γ is a coprime stability margin. */
  default boolean isLoopShaping() {
    return false;
  }

  /** Whether a controller has the inputs, outputs and sample time to close the loop. */
  default boolean isFittedBy(StateSpace controller) {
    LinearSystem plant = loopPlant().rational();
    return controller.inputs() == plant.outputs()
        && controller.outputs() == plant.inputs()
        && controller.sampleTime() == plant.sampleTime();
  }

  /** The {@link #loopPlant()} of each member. */
  default List<Model> plants() {
    return members().stream().map(Problem::loopPlant).toList();
  }

  /** Whether any plant of its set rests on measured data. */
  default boolean restsOnData() {
    return false;
  }

  /** This problem with each plant that has data resting on them, or on its model. */
  default Problem restingOnData(boolean wanted) {
    return this;
  }

  /**
   * Whether the first plant has an uncertainty. Designs are measured on its nominal model unless
   * they say otherwise.
   */
  boolean isUncertain();

  /**
   * The linear fractional model of the first plant, without weights or delay. It has no block if
   * the plant is certain.
   */
  UncertainSystem family();

  /**
   * The certain problem of the first plant for one Δ, which has the plant's sample time.
   *
   * @throws NumericalException if that plant is not well posed
   */
  Problem at(StateSpace delta);

  /** The problem for each plant of its set alone, the first plant first. */
  List<Problem> members();

  /**
   * The problem without weights that would put states in the controller, for goals that use none.
   */
  Problem unweighted();

  /** The states that the weights put in every controller, and so its lowest order. */
  int fixedStates();

  /**
   * This problem with the plants of others added to its set.
   *
   * @throws InputException if they are of the other kind, or one controller cannot fit them all
   */
  default Problem joinedBy(List<Problem> others) {
    List<Problem> added =
        Stream.concat(
                members().stream().skip(1),
                others.stream().flatMap(other -> other.members().stream()))
            .toList();
    if (this instanceof WeightedProblem weighted) {
      return new WeightedProblem(
          weighted.plant(), weighted.weights(), added.stream().map(Problem::loopPlant).toList());
    }
    if (added.stream().anyMatch(WeightedProblem.class::isInstance)) {
      throw new InputException(
          "plant", "a generalized plant forms a set only with other generalized plants");
    }
    return new GeneralizedProblem(
        ((GeneralizedProblem) this).plant(),
        added.stream().map(other -> ((GeneralizedProblem) other).plant()).toList(),
        ((GeneralizedProblem) this).uncertainty());
  }
}
