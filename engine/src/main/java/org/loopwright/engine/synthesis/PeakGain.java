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
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightedLoop;

/**
 * The verifier's H∞ norm of a stable loop. An optimizer finds the errors of its norm routine, so
 * this measures twice: by the Hamiltonian method, and by evaluating the response itself, with any
 * delay exact, on a grid through the closed-loop poles.
 */
final class PeakGain {
  private static final double POINTS_PER_DECADE = 12;
  private static final double BEYOND_POLES = 1e3;

  private PeakGain() {}

  static Peak of(Problem problem, WeightedLoop closed, Goal goal) {
    Goal.Signal signal = goal.signal();
    Optional<StateSpace> realization =
        signal
            .channel()
            .map(closed.loop()::closed)
            .or(closed::realization)
            .map(signal::select)
            .map(StateSpace::balanced);
    if (realization.isEmpty() && !problem.isLoopShaping() && goal.band().low() == 0) {
      return Peak.UNBOUNDED;
    }
    double sampleTime = problem.sampleTime();
    Band band = new Band(goal.band().low(), Math.min(goal.band().high(), Math.PI / sampleTime));
    double[] grid =
        grid(
            problem,
            realization.map(Poles::of).orElseGet(closed.loop()::poles),
            band,
            realization.map(system -> HinfNorm.of(system).frequency()).orElse(0.0));
    Peak direct =
        Peak.search(
            w ->
                gain(
                    selected(
                        signal,
                        signal
                            .channel()
                            .map(channel -> closed.loop().at(w).closed(channel))
                            .orElseGet(() -> closed.at(w)))),
            grid);
    if (realization.isEmpty()) {
      return direct;
    }
    StateSpace system = realization.get();
    DoubleUnaryOperator exact =
        w ->
            Double.isInfinite(w)
                ? Svd.largest(system.d())
                : gain(
                    FrequencyResponse.evaluate(
                        system,
                        sampleTime == 0 ? new Complex(0, w) : Complex.polar(1, w * sampleTime)));
    // On a stiff loop the Hessenberg form loses digits, and plain elimination takes over.
    if (problem instanceof GeneralizedProblem
        && Math.abs(exact.applyAsDouble(direct.frequency()) - direct.value())
            > 1e-6 * direct.value()) {
      direct = Peak.search(exact, grid);
    }
    return DoubleStream.of(0, Math.PI / sampleTime)
        .filter(w -> w >= band.low() && w <= band.high())
        .mapToObj(w -> new Peak(exact.applyAsDouble(w), w))
        .reduce(direct, Peak::max);
  }

  /**
   * The inner frequencies of the band: through the poles, and eight a turn of a delay's first
   * turns.
   */
  private static double[] grid(Problem problem, List<Complex> poles, Band band, double suspect) {
    double sampleTime = problem.sampleTime();
    double delay = problem.loopPlant().continuousDelay();
    List<Complex> images =
        poles.stream().map(pole -> Bilinear.toContinuous(pole, sampleTime)).toList();
    double[] all =
        FrequencyGrid.merged(
            Arrays.stream(
                    FrequencyGrid.through(
                        images, Band.of(images).widened(BEYOND_POLES), POINTS_PER_DECADE))
                .map(w -> Bilinear.unwarp(w, sampleTime))
                .toArray(),
            IntStream.rangeClosed(1, delay == 0 ? 0 : 400)
                .mapToDouble(i -> i * Math.PI / (4 * delay))
                .toArray(),
            new double[] {
              suspect, band.low(), band.high(), band.low() * (1 + 1e-6), band.high() * (1 - 1e-3)
            });
    return Arrays.stream(all)
        .filter(w -> w > 0 && w >= band.low() && w <= band.high() && w < Math.PI / sampleTime)
        .toArray();
  }

  static ComplexMatrix selected(Goal.Signal signal, ComplexMatrix map) {
    return signal.outputs().isEmpty() && signal.inputs().isEmpty()
        ? map
        : ComplexMatrix.of(signal.rowsOf(map.rows()))
            .times(map)
            .times(ComplexMatrix.of(signal.columnsOf(map.columns())));
  }

  /**
   * The response cannot be formed exactly at an undamped open-loop pole, where it is continuous.
   */
  static double gain(ComplexMatrix response) {
    return response.isFinite() ? response.gain() : Double.NaN;
  }
}
