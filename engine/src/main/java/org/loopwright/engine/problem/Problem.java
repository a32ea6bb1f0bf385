package org.loopwright.engine.problem;

import org.loopwright.engine.model.Model;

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
}
