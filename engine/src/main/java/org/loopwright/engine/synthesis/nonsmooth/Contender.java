package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.nonsmooth.Merit.Point;

/**
 * One start. It lowers the abscissa until the loop is stable, then the worst excess until all
 * limits are met, then the cost under an exact penalty whose price rises until the limits hold.
 */
final class Contender {
  private static final int MOST_STABILIZING_STEPS = 150;
  private static final int MOST_PRICE_RISES = 12;

  /** The price rises when the excess passes this, or stays positive for so many steps. */
  private static final double TOLERATED_EXCESS = 0.05;

  private static final int TOLERATED_STEPS = 30;

  /** The step whose cost sets the scale on which a norm counts as zero. */
  private static final int EARLY = 15;

  private enum Phase {
    STABILIZING,
    MEETING_LIMITS,
    OPTIMIZING
  }

  /**
   * A controller on the way.
   *
   * @param violation the worst excess over a limit: 0 if all are met, infinite if it is unstable
   * @param cost while it is unstable, the abscissa
   * @param speed the magnitude of the fastest closed-loop pole, or what a direct gain counts as
   */
  record Mark(Candidate candidate, double violation, double cost, double speed) {
    static final Comparator<Mark> BEST_FIRST =
        Comparator.comparingDouble(Mark::violation).thenComparingDouble(Mark::cost);
  }

  final int index;
  private final Criteria criteria;
  private final Merits merits;
  private final Search.Method method;
  private final List<Mark> trail = new ArrayList<>();
  private Phase phase = Phase.STABILIZING;
  private Merit merit;
  private Search search;
  private double price = 1;
  private int priceRises;
  private int stepsOutside;
  private int stabilizingSteps;
  private int steps;
  private double earlyCost;
  private boolean capped;

  Contender(int index, Criteria criteria, Search.Method method, double[] start) {
    this.index = index;
    this.criteria = criteria;
    this.method = method;
    merits = new Merits(criteria);
    merit = merits.stability();
    search = method.start(merit, start);
    takeStock();
  }

  /**
   * Goes on until it has taken so many steps since it was stable, or twice as many without being
   * so.
   */
  void runTo(int total, Budget budget, Consumer<Contender> report) {
    while (!hasConverged()
        && (isStable() ? steps : stabilizingSteps / 2) < total
        && !budget.isSpent()) {
      search.step();
      stabilizingSteps += isStable() ? 0 : 1;
      steps += isStable() ? 1 : 0;
      takeStock();
      earlyCost = steps == EARLY && best().cost < Double.MAX_VALUE ? best().cost : earlyCost;
      report.accept(this);
    }
  }

  private void takeStock() {
    if (phase == Phase.STABILIZING && (search.point().value() < 0 || criteria.restsOnData())) {
      Phase next = criteria.hasLimits() ? Phase.MEETING_LIMITS : Phase.OPTIMIZING;
      enter(
          next,
          criteria.hasLimits() ? merits.feasibility() : merits.performance(price),
          search.point().candidate());
    }
    if (phase == Phase.MEETING_LIMITS && criteria.hasCosts() && search.point().value() <= 0) {
      Merit unpriced = merits.performance(1);
      price =
          3
              * Math.max(
                  1e-12, unpriced.scale(unpriced.evaluate(search.point().candidate().variables)));
      enter(Phase.OPTIMIZING, merits.performance(price), search.point().candidate());
    }
    Mark mark = mark(search.point());
    if (trail.isEmpty() || Mark.BEST_FIRST.compare(mark, best()) < 0) {
      trail.removeIf(earlier -> earlier.violation > 0);
      trail.add(mark);
      capped =
          phase == Phase.OPTIMIZING
              && mark.violation == 0
              && criteria.isCapped(search.point().candidate());
    }
    stepsOutside = phase == Phase.OPTIMIZING && mark.violation > 0 ? stepsOutside + 1 : 0;
    if (stepsOutside > 0
        && priceRises < MOST_PRICE_RISES
        && (search.hasConverged()
            || stepsOutside > TOLERATED_STEPS
            || mark.violation > TOLERATED_EXCESS)) {
      price *= 4;
      priceRises++;
      stepsOutside = 0;
      enter(
          Phase.OPTIMIZING,
          merits.performance(price),
          mark.violation > 1 ? best().candidate : mark.candidate);
    }
  }

  private void enter(Phase next, Merit nextMerit, Candidate from) {
    Search attempt = method.start(nextMerit, from.variables);
    if (Double.isFinite(attempt.point().value())) {
      phase = next;
      merit = nextMerit;
      search = attempt;
    }
  }

  private Mark mark(Point point) {
    if (phase == Phase.STABILIZING) {
      return new Mark(point.candidate().bare(), Double.POSITIVE_INFINITY, point.value(), 0);
    }
    double excess = phase == Phase.MEETING_LIMITS ? point.value() : point.penalty() / price;
    double cost =
        phase == Phase.OPTIMIZING
            ? point.value() - point.penalty()
            : criteria.hasCosts() ? Double.MAX_VALUE : excess;
    return new Mark(
        point.candidate().bare(),
        Math.max(0, excess - Criteria.SAFETY),
        cost,
        criteria.speed(point.candidate()));
  }

  /** Has the best point checked by an exact method, and resumes from it if a peak was missed. */
  boolean audit() {
    boolean missed = isStable() && merit.audit(best().candidate);
    if (missed) {
      enter(phase, merit, best().candidate);
      trail.clear();
      takeStock();
    }
    return missed;
  }

  boolean isStable() {
    return phase != Phase.STABILIZING;
  }

  boolean hasConverged() {
    return search.hasConverged()
        || capped
        || isAsGoodAsZero()
        || (!isStable() && stabilizingSteps >= MOST_STABILIZING_STEPS);
  }

  /** Whether it was stopped because its objective ran away. */
  boolean isCapped() {
    return capped;
  }

  /** Some norms can be made to vanish, and each further digit would take as long as the first. */
  private boolean isAsGoodAsZero() {
    return phase == Phase.OPTIMIZING
        && criteria.hasOnlyNorms()
        && best().violation == 0
        && best().cost < 1e-7 * earlyCost;
  }

  int steps() {
    return steps;
  }

  Mark best() {
    return trail.get(trail.size() - 1);
  }

  /** Each controller that met the limits and improved on those before it. */
  List<Mark> trail() {
    return trail;
  }

  /** Where other variables would stand, if they are stable and meet the limits. */
  Optional<Mark> appraise(double[] variables) {
    return Optional.of(merit.evaluate(variables))
        .filter(point -> Double.isFinite(point.value()))
        .map(this::mark)
        .filter(mark -> mark.violation == 0);
  }

  double stationarity(Mark mark) {
    return new Descent(merit, mark.candidate.variables).stationarity();
  }
}
