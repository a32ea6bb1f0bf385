package org.loopwright.engine.synthesis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.H2Norm;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightedLoop;

/**
 * Closes the loop of a finished controller around the original problem and measures it. This is the
 * only source of the values that users see.
 *
 * <p>An optimizer finds the errors of its norm routine, so the H∞ norm is measured twice: by the
 * Hamiltonian method, and by evaluating the response itself, with any delay exact, on a grid
 * through the closed-loop poles. Costs O(n³).
 */
public final class Verifier {
  private static final double POINTS_PER_DECADE = 12;
  private static final double BEYOND_POLES = 1e3;

  private Verifier() {}

  public static Measurement measure(Problem problem, StateSpace controller, Objective objective) {
    try {
      WeightedLoop closed = WeightedLoop.of(problem, controller);
      if (!closed.loop().isStable()) {
        return Measurement.UNSTABLE;
      }
      Optional<StateSpace> realization = closed.realization();
      if (objective == Objective.H2) {
        return realization
            .map(system -> new Measurement(true, h2Norm(problem, controller, system), Double.NaN))
            .orElse(Measurement.UNBOUNDED);
      }

      if (realization.isEmpty() && !problem.isLoopShaping()) {
        return Measurement.UNBOUNDED;
      }
      Peak peak = peak(problem, closed, realization);
      return new Measurement(true, peak.value(), peak.frequency());
    } catch (NumericalException illPosedOrOverflowing) {
      return Measurement.UNSTABLE;
    }
  }

  /** A feedthrough that the controller cancels leaves a rounding error, which is no feedthrough. */
  private static double h2Norm(Problem problem, StateSpace controller, StateSpace closed) {
    double open =
        problem instanceof GeneralizedProblem given
            ? given.plant().d11().norm()
                + given.plant().d12().norm() * controller.d().norm() * given.plant().d21().norm()
            : 0;
    return H2Norm.of(
        closed.d().norm() <= 1e-12 * open ? closed.withFeedthrough(closed.d().times(0)) : closed);
  }

  private static Peak peak(Problem problem, WeightedLoop closed, Optional<StateSpace> realization) {
    double sampleTime = problem.sampleTime();
    Peak hamiltonian = realization.map(HinfNorm::of).orElse(new Peak(0, 0));
    List<Complex> poles =
        realization.map(Poles::of).orElseGet(closed.loop()::poles).stream()
            .map(pole -> Bilinear.toContinuous(pole, sampleTime))
            .toList();
    double[] grid =
        FrequencyGrid.merged(
            Arrays.stream(
                    FrequencyGrid.through(
                        poles, Band.of(poles).widened(BEYOND_POLES), POINTS_PER_DECADE))
                .map(w -> Bilinear.unwarp(w, sampleTime))
                .toArray(),
            DoubleStream.of(hamiltonian.frequency())
                .filter(w -> w > 0 && Double.isFinite(w))
                .toArray(),
            ripple(problem.loopPlant().continuousDelay()));
    Peak direct = Peak.search(w -> finiteGain(closed.at(w)), grid);
    if (realization.isEmpty()) {
      return direct;
    }
    StateSpace system = realization.get().balanced();
    DoubleUnaryOperator exact =
        w ->
            finiteGain(
                FrequencyResponse.evaluate(
                    system,
                    sampleTime == 0 ? new Complex(0, w) : Complex.polar(1, w * sampleTime)));
    // On a stiff loop the Hessenberg form loses digits, and plain elimination takes over.
    if (problem instanceof GeneralizedProblem
        && Math.abs(exact.applyAsDouble(direct.frequency()) - direct.value())
            > 1e-6 * direct.value()) {
      direct = Peak.search(exact, grid);
    }
    Peak ends = new Peak(exact.applyAsDouble(0), 0);
    return direct
        .max(ends)
        .max(new Peak(sampleTime == 0 ? Svd.largest(system.d()) : 0, Double.POSITIVE_INFINITY));
  }

  /** Eight points for each of the first turns of a delay's phase. */
  private static double[] ripple(double delay) {
    return delay == 0
        ? new double[0]
        : IntStream.rangeClosed(1, 400).mapToDouble(i -> i * Math.PI / (4 * delay)).toArray();
  }

  /**
   * The response cannot be formed exactly at an undamped open-loop pole, where it is continuous.
   */
  private static double finiteGain(ComplexMatrix response) {
    return response.isFinite() ? response.gain() : Double.NaN;
  }
}
