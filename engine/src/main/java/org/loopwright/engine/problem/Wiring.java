package org.loopwright.engine.problem;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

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

  /** The four-block plant of a family, with the channels of Δ first among w and z. */
  static GeneralizedPlant fourBlock(UncertainSystem family) {
    StateSpace centre = family.centre();
    List<Integer> groups = List.of(centre.outputs(), centre.inputs());
    return exposing(fourBlock(family.system()), family.channels(), groups, groups);
  }

  /**
   * Takes a scheme that has been wired around a whole linear fractional model, so that every group
   * of signals begins with q channels of Δ. Those of u become w<sub>Δ</sub>, those of y give
   * z<sub>Δ</sub>, and the others are dropped.
   */
  private static GeneralizedPlant exposing(
      GeneralizedPlant wired, int q, List<Integer> disturbances, List<Integer> errors) {
    if (q == 0) {
      return wired;
    }
    int controls = wired.controls() - q;
    int measurements = wired.measurements() - q;
    return new GeneralizedPlant(
        StateSpace.gain(picker(q, 1, disturbances, controls).transposed())
            .then(wired.system())
            .then(StateSpace.gain(picker(q, -1, errors, measurements))),
        controls,
        measurements);
  }

  /**
   * The first q signals of the last group, with a sign, and then all but the first q of each group.
   */
  private static Matrix picker(int q, double sign, List<Integer> groups, int last) {
    Matrix tails =
        Stream.concat(groups.stream(), Stream.of(last))
            .map(size -> Matrix.identity(q + size).rowRange(q, q + size))
            .reduce(Matrix::blockDiagonal)
            .orElseThrow();
    int first = tails.columns() - last - q;
    return Matrix.above(
        Matrix.identity(tails.columns()).rowRange(first, first + q).times(sign), tails);
  }

  /**
   * Wires a scheme around a family. The channels of Δ come first in the plant, and in the weight on
   * its inputs.
   */
  static Parts parts(
      Scheme scheme, UncertainSystem family, Function<String, Optional<StateSpace>> weights) {
    StateSpace centre = family.centre();
    Parts certain = parts(scheme, centre, weights);
    int q = family.channels();
    int p = centre.outputs();
    return q == 0
        ? certain
        : new Parts(
            scheme == Scheme.FOUR_BLOCK
                ? fourBlock(family)
                : exposing(
                    mixedSensitivity(family.system()),
                    q,
                    List.of(p),
                    List.of(p, centre.inputs(), p)),
            StateSpace.identity(q).append(certain.inputs),
            certain.w1,
            certain.otherOutputs);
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
