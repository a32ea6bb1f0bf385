package org.loopwright.engine.synthesis.nonsmooth;

import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.MeasuredLoop;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.nonsmooth.Merit.Part;

/** The merits that one start minimizes in turn. An instance serves one thread. */
final class Merits {
  private final Criteria criteria;
  private final Task task;
  private final List<Part> costs;
  private final List<Part> limits;

  Merits(Criteria criteria) {
    this.criteria = criteria;
    task = criteria.task;
    costs = criteria.costs();
    limits = criteria.limits();
  }

  /** The largest real part of any pole that must be stable. */
  Merit stability() {
    return new Merit(
        criteria.parametrization,
        criteria.loops.stream()
            .map(loop -> new Part(PoleTerm.abscissa(loop, 0), 0, Gauge.IDENTITY))
            .toList(),
        List.of(),
        List.of(),
        candidate -> true,
        0);
  }

  /** The largest excess over a limit. */
  Merit feasibility() {
    return new Merit(
        criteria.parametrization, limits, List.of(), modelledLoops(), this::countHolds, 1);
  }

  /** The cost, plus a price on that excess where it is positive. */
  Merit performance(double price) {
    double unit =
        task.goals().stream().filter(Criteria::raisesBandwidth).mapToDouble(Goal::weight).sum();
    return new Merit(
        criteria.parametrization,
        costs,
        limits.stream().map(part -> new Part(part.term(), 0, part.gauge().then(price, 0))).toList(),
        modelledLoops(),
        this::countHolds,
        unit);
  }

  /**
   * The loops whose poles must be stable. A model of a plant that rests on data only finds the
   * starts.
   */
  private List<LoopDynamics> modelledLoops() {
    return IntStream.range(0, criteria.loops.size())
        .filter(i -> i >= task.forms().size() || !task.forms().get(i).problem().restsOnData())
        .mapToObj(criteria.loops::get)
        .toList();
  }

  private boolean countHolds(Candidate candidate) {
    return task.forms().stream()
        .filter(form -> form.problem().restsOnData())
        .allMatch(
            form ->
                new MeasuredLoop(
                        form.problem().loopPlant().measured().orElseThrow(),
                        form.deliver(candidate.controller()))
                    .isStable());
  }
}
