package org.loopwright.engine.synthesis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.H2Norm;
import org.loopwright.engine.analysis.MeasuredLoop;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.Pseudospectrum;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightedLoop;
import org.loopwright.engine.synthesis.Measurement.Reading;

/**
 * Closes the loop of a finished controller around each plant of the original problem and measures
 * the goals. This is the only source of the values that users see. Costs O(n³) a plant and goal.
 */
public final class Verifier {
  private Verifier() {}

  public static Measurement measure(Problem problem, StateSpace controller, Objective objective) {
    return measure(problem, controller, List.of(objective.goal()));
  }

  public static Measurement measure(Problem problem, StateSpace controller, List<Goal> goals) {
    List<Problem> members = problem.members();
    List<Measurement> each =
        IntStream.range(0, members.size())
            .mapToObj(i -> measure(members.get(i), controller, goals, i))
            .toList();
    return new Measurement(
        each.stream().allMatch(Measurement::stable),
        IntStream.range(0, goals.size())
            .mapToObj(
                k ->
                    each.stream()
                        .map(one -> one.readings().get(k))
                        .reduce((a, b) -> b.badness() > a.badness() ? b : a)
                        .orElseThrow())
            .toList());
  }

  private static Measurement measure(
      Problem member, StateSpace controller, List<Goal> goals, int index) {
    try {
      boolean stable;
      Function<Goal, Peak> reader;
      if (member.restsOnData()) {
        DataVerifier.requireMeasurable(goals);
        MeasuredLoop loop =
            new MeasuredLoop(member.loopPlant().measured().orElseThrow(), controller);
        stable = loop.isStable();
        reader =
            goal ->
                goal.kind().isSparsity()
                    ? sparsity(goal, controller)
                    : DataVerifier.read(goal, member, loop);
      } else {
        WeightedLoop closed = WeightedLoop.of(member, controller);
        stable = closed.loop().isStable();
        reader = goal -> read(goal, member, controller, closed);
      }
      return new Measurement(
          stable,
          goals.stream()
              .map(
                  goal -> {
                    Peak found = stable || goal.kind().isDecay() ? reader.apply(goal) : worst(goal);
                    return new Reading(goal, found.value(), found.frequency(), index);
                  })
              .toList());
    } catch (NumericalException illPosedOrOverflowing) {
      return new Measurement(
          false,
          goals.stream()
              .map(goal -> new Reading(goal, worst(goal).value(), Double.NaN, index))
              .toList());
    }
  }

  private static Peak worst(Goal goal) {
    return nowhere(
        goal.kind() == Goal.Kind.BANDWIDTH
            ? 0
            : goal.kind().isMaximized() ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
  }

  private static Peak nowhere(double value) {
    return new Peak(value, Double.NaN);
  }

  private static Peak read(Goal goal, Problem member, StateSpace controller, WeightedLoop closed) {
    FeedbackLoop loop = closed.loop();
    return switch (goal.kind()) {
      case HINF -> PeakGain.of(member, closed, goal);
      case H2 ->
          nowhere(
              goal.signal()
                  .channel()
                  .map(loop::closed)
                  .or(closed::realization)
                  .map(map -> h2Norm(member, controller, goal.signal().select(map)))
                  .orElse(Double.POSITIVE_INFINITY));
      case DECAY_RATE -> nowhere(-Poles.abscissa(loop.closed(Channel.S)));
      case PSEUDOSPECTRAL_DECAY ->
          nowhere(
              -Pseudospectrum.abscissa(
                  member.loopPlant().withPade(loop.padeOrder()), controller, goal.epsilon()));
      case DAMPING ->
          Poles.rates(loop.poles(), member.sampleTime()).stream()
              .map(pole -> new Peak(-pole.re() / pole.abs(), pole.abs()))
              .min(Comparator.comparingDouble(Peak::value))
              .orElse(nowhere(1));
      case GAIN_MARGIN -> nowhere(20 * Math.log10(loop.diskMargin().gainRatio()));
      case PHASE_MARGIN -> nowhere(loop.diskMargin().phaseDegrees());
      case PEAK_SENSITIVITY -> {
        Peak peak = loop.peakSensitivity();
        yield new Peak(20 * Math.log10(peak.value()), peak.frequency());
      }
      case BANDWIDTH -> nowhere(loop.crossover());
      case SPARSITY, GAIN_COUNT -> sparsity(goal, controller);
    };
  }

  private static Peak sparsity(Goal goal, StateSpace controller) {
    return nowhere(
        directGains(controller)
            .map(gain -> goal.kind() == Goal.Kind.SPARSITY ? gain : Math.signum(gain))
            .sum());
  }

  private static DoubleStream directGains(StateSpace controller) {
    return Arrays.stream(Bilinear.toContinuous(controller).d().magnitudes().toArray())
        .flatMapToDouble(Arrays::stream);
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
}
