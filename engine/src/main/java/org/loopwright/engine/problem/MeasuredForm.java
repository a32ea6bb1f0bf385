package org.loopwright.engine.problem;

import java.util.Map;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.MeasuredResponse;

/**
 * The generalized plant of a {@link StandardForm} at one frequency at a time, with the measured
 * response in the place of the model. Frequencies are those of the bilinear image.
 *
 * @param sensors the filter from the error to the core's inputs
 * @param actuators that from the core's outputs to the plant
 * @param weights those that the problem has, by name
 */
public record MeasuredForm(
    WeightedProblem problem,
    FrequencyResponse sensors,
    FrequencyResponse actuators,
    Map<String, FrequencyResponse> weights) {
  /** The blocks from (w, u) to (z, y). */
  public record Blocks(
      ComplexMatrix p11, ComplexMatrix p12, ComplexMatrix p21, ComplexMatrix p22) {}

  public MeasuredResponse data() {
    return problem.plant().measured().orElseThrow();
  }

  /** The plant whose closed loop is a goal's map, up to the signs of its columns. */
  public Blocks at(Goal.Signal signal, double frequency) {
    ComplexMatrix g = data().at(Bilinear.unwarp(frequency, data().sampleTime()));
    int p = g.rows();
    int m = g.columns();
    // The signals e, u and y = G (u + d), from r, d and u.
    ComplexMatrix unit = ComplexMatrix.identity(p + 2 * m);
    ComplexMatrix u = unit.block(p + m, p + 2 * m, 0, p + 2 * m);
    ComplexMatrix y = g.times(unit.block(p, p + m, 0, p + 2 * m).plus(u));
    ComplexMatrix e = unit.block(0, p, 0, p + 2 * m).minus(y);
    ComplexMatrix r = unit.block(0, p + 2 * m, 0, p);
    ComplexMatrix d = unit.block(0, p + 2 * m, p, p + m);
    Channel channel = signal.channel().orElse(null);
    ComplexMatrix z;
    ComplexMatrix w;
    if (channel != null) {
      z = channel == Channel.KS ? u : channel == Channel.T ? y : e;
      w = channel == Channel.SG ? d : r;
    } else if (problem.isLoopShaping()) {
      ComplexMatrix before = weight("W1", frequency, m);
      ComplexMatrix after = weight("W2", frequency, p);
      z = after.times(e).above(before.solve(u));
      w = beside(r.times(after.inverse()), d.times(before));
    } else {
      boolean four = problem.weights().scheme() == Scheme.FOUR_BLOCK;
      z =
          weight("W1", frequency, p)
              .times(e)
              .above(weight("W2", frequency, m).times(u))
              .above(weight("W3", frequency, p).times(y));
      w =
          four
              ? beside(r.times(weight("V1", frequency, p)), d.times(weight("V2", frequency, m)))
              : r;
    }
    ComplexMatrix errors = ComplexMatrix.of(signal.rowsOf(z.rows())).times(z);
    ComplexMatrix disturbances = w.times(ComplexMatrix.of(signal.columnsOf(w.columns())));
    ComplexMatrix controls = u.adjoint().times(actuators.at(frequency));
    ComplexMatrix measurements = sensors.at(frequency).times(e);
    return new Blocks(
        errors.times(disturbances),
        errors.times(controls),
        measurements.times(disturbances),
        measurements.times(controls));
  }

  /** An absent weight has no outputs. */
  private ComplexMatrix weight(String name, double frequency, int inputs) {
    FrequencyResponse weight = weights.get(name);
    return weight == null ? ComplexMatrix.of(Matrix.zeros(0, inputs)) : weight.at(frequency);
  }

  private static ComplexMatrix beside(ComplexMatrix left, ComplexMatrix right) {
    return left.adjoint().above(right.adjoint()).adjoint();
  }
}
