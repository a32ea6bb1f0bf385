package org.loopwright.engine.synthesis.robust;

import java.util.stream.Stream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;

/** Holds a family's Padé approximation against members whose delay is exact. */
final class DelayedFamily {
  private static final int MEMBERS = 16;

  private DelayedFamily() {}

  /**
   * The order that is accurate wherever the loop gain of some member matters, which can be far
   * beyond the frequencies of the nominal loop; 0 without a delay.
   */
  static int padeOrder(Problem problem, StateSpace controller) {
    return problem.loopPlant().continuousDelay() == 0
        ? 0
        : loops(problem, controller, 1)
            .mapToInt(FeedbackLoop::padeOrder)
            .reduce(FeedbackLoop.of(problem.loopPlant(), controller).padeOrder(), Math::max);
  }

  /** Whether the exact delay destabilizes a member of the family, enlarged by a scale. */
  static boolean hasUnstableMember(Problem problem, StateSpace controller, double scale) {
    return problem.loopPlant().continuousDelay() > 0
        && !loops(problem, controller, scale).allMatch(FeedbackLoop::isStable);
  }

  private static Stream<FeedbackLoop> loops(Problem problem, StateSpace controller, double scale) {
    Sampler sampler = Sampler.of(problem, controller);
    return sampler.points(2).stream()
        .limit(MEMBERS)
        .flatMap(
            point -> {
              try {
                return Stream.of(
                    FeedbackLoop.of(sampler.at(point, scale).of(problem).loopPlant(), controller));
              } catch (NumericalException illPosed) {
                return Stream.empty();
              }
            });
  }
}
