package org.loopwright.engine.problem;

import java.util.Optional;
import java.util.function.Function;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/** The interconnections behind the weighting schemes. */
public final class Wiring {
  private Wiring() {}

  /** The plant whose closed loop is −[S, SG; KS, KSG]. */
  public static GeneralizedPlant fourBlock(StateSpace plant) {
    int p = plant.outputs();
    int m = plant.inputs();
    Matrix c = plant.c().negated();
    Matrix error = Matrix.beside(Matrix.identity(p), plant.d(), plant.d()).negated();
    StateSpace system =
        new StateSpace(
            plant.a(),
            Matrix.beside(Matrix.zeros(plant.order(), p), plant.b(), plant.b()),
            Matrix.above(c, Matrix.zeros(m, plant.order()), c),
            Matrix.above(error, Matrix.beside(Matrix.zeros(m, p + m), Matrix.identity(m)), error),
            plant.sampleTime());
    return new GeneralizedPlant(system, m, p);
  }

  /** The plant whose closed loop is one map of the loop; for SG, its negative. */
  static GeneralizedPlant channel(StateSpace plant, FeedbackLoop.Channel channel) {
    int p = plant.outputs();
    int m = plant.inputs();
    if (channel == FeedbackLoop.Channel.SG) {
      Matrix both = Matrix.identity(p + m);
      return fourBlock(plant)
          .filtered(
              StateSpace.gain(both.columnRange(p, p + m)), StateSpace.gain(both.rowRange(0, p)));
    }
    int first =
        channel == FeedbackLoop.Channel.S ? 0 : channel == FeedbackLoop.Channel.KS ? p : p + m;
    return mixedSensitivity(plant)
        .filtered(
            StateSpace.identity(p),
            StateSpace.gain(
                Matrix.identity(2 * p + m)
                    .rowRange(first, first + (channel == FeedbackLoop.Channel.KS ? m : p))));
  }

  /** The plant whose closed loop is [S; KS; T]. */
  static GeneralizedPlant mixedSensitivity(StateSpace plant) {
    int p = plant.outputs();
    int m = plant.inputs();
    Matrix c = plant.c().negated();
    Matrix error = Matrix.beside(Matrix.identity(p), plant.d().negated());
    StateSpace system =
        new StateSpace(
            plant.a(),
            Matrix.beside(Matrix.zeros(plant.order(), p), plant.b()),
            Matrix.above(c, Matrix.zeros(m, plant.order()), plant.c(), c),
            Matrix.above(
                error,
                Matrix.beside(Matrix.zeros(m, p), Matrix.identity(m)),
                Matrix.beside(Matrix.zeros(p, p), plant.d()),
                error),
            plant.sampleTime());
    return new GeneralizedPlant(system, m, p);
  }

  /**
   * A scheme's unweighted plant and the weights on both its sides.
   *
   * @param w1 the weight on the first block of outputs
   * @param otherOutputs the weight on the rest
   */
  record Parts(GeneralizedPlant core, StateSpace inputs, StateSpace w1, StateSpace otherOutputs) {}

  /** Wires a scheme other than loop shaping. An absent weight drops its outputs. */
  static Parts parts(
      Scheme scheme, StateSpace plant, Function<String, Optional<StateSpace>> weights) {
    StateSpace w1 = weights.apply("W1").orElseThrow();
    StateSpace w2 = weights.apply("W2").orElse(StateSpace.gain(Matrix.zeros(0, plant.inputs())));
    if (scheme == Scheme.FOUR_BLOCK) {
      return new Parts(
          fourBlock(plant),
          weights.apply("V1").orElseThrow().append(weights.apply("V2").orElseThrow()),
          w1,
          w2);
    }
    StateSpace w3 = weights.apply("W3").orElse(StateSpace.gain(Matrix.zeros(0, plant.outputs())));
    return new Parts(
        mixedSensitivity(plant), StateSpace.identity(plant.outputs()), w1, w2.append(w3));
  }
}
