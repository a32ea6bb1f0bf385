package org.loopwright.engine.synthesis.nonsmooth;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.nonsmooth.Contender.Mark;

/** Tells why a search that found no further step has not found an optimum, where that is so. */
record Diagnosis(Task task, Criteria criteria) {
  /** Designs at a local optimum end well below this stationarity. */
  private static final double STALLED = 0.5;

  /**
   * A norm this small beside the open loop's, and a peak of S of so few dB, are as good as zero.
   */
  private static final double VANISHED = 1e-5;

  private static final double FLAT_DECIBELS = 0.01;

  /** Poles whose real parts differ by this share all set the abscissa. */
  private static final double LEVEL = 0.05;

  /** An unbounded cost falls for so many decades of gain, and nearly as much in each as before. */
  private static final int DECADES = 3;

  private static final double SUSTAINED = 0.8;

  /** A stable solution with its stationarity, and with a note unless it seems an optimum. */
  Solution annotate(Solution solution, Contender winner, Mark end, Budget budget) {
    double stationarity = budget.isSpent() ? Double.NaN : winner.stationarity(end);
    Solution measured = solution.withInsight(solution.insight().withStationarity(stationarity));
    if (winner.isCapped()) {
      return measured.withNote(
          "The objective seems unbounded, so this is no optimum: the search was stopped beyond "
              + Math.round(Criteria.CAP)
              + " times the plant's speed. Add a limit, or bound the parameters.");
    }
    return budget.isSpent()
        ? measured
        : note(end, stationarity, solution.stopReason()).map(measured::withNote).orElse(measured);
  }

  private Optional<String> note(Mark end, double stationarity, StopReason reason) {
    boolean stalled = stationarity > STALLED && !isExplained(end);
    boolean raisesBandwidth = criteria.hasObjective(Goal.Kind.BANDWIDTH);
    if ((stalled || raisesBandwidth) && improvesWithGain(end.candidate())) {
      return Optional.of(
          "The objective seems unbounded, so this is no optimum: "
              + Math.round(Math.pow(10, DECADES))
              + " times the gain is better still. Add a limit, or bound the parameters.");
    }
    if (raisesBandwidth && task.goals().size() == 1 && task.structure().settings().isEmpty()) {
      return Optional.of(
          "Bandwidth is the only goal, so it is unbounded or ends at the edge of stability. Add a"
              + " limit on a margin.");
    }
    Optional<String> rollOff = task.structure().rollOffAdvice(task.problem(), task.goals());
    return rollOff.isEmpty() && stalled && reason == StopReason.CONVERGED
        ? Optional.of(
            "The search stalled at a stationarity of "
                + new BigDecimal(Math.min(stationarity, Double.MAX_VALUE), new MathContext(2))
                    .stripTrailingZeros()
                    .toPlainString()
                + ", where 0 marks an optimum. Another seed or method may do better.")
        : rollOff;
  }

  private List<Goal> objectives() {
    return task.goals().stream().filter(Goal::isObjective).toList();
  }

  /** Whether the stationarity figure would be large here even at an optimum, or does not matter. */
  private boolean isExplained(Mark end) {
    return end.violation() == 0
        && (!criteria.hasCosts() || isAsGoodAsZero(end.cost()) || hasPinnedPoles(end.candidate()));
  }

  /** The figure is relative to the cost, and so means nothing once that has vanished. */
  private boolean isAsGoodAsZero(double cost) {
    return Math.abs(cost)
        <= objectives().stream().mapToDouble(goal -> goal.weight() * negligible(goal)).sum();
  }

  private double negligible(Goal goal) {
    if (!goal.kind().isNorm()) {
      return goal.kind() == Goal.Kind.PEAK_SENSITIVITY ? FLAT_DECIBELS : 0;
    }
    GeneralizedPlant plant = task.form().plantFor(goal.signal());
    Complex offAxis = Complex.polar(criteria.plantSpeed, 1);
    return VANISHED
        * DoubleStream.of(1, 0.1, 0.01)
            .map(
                share ->
                    FrequencyResponse.evaluate(plant.system(), offAxis.times(share))
                        .block(0, plant.errors(), 0, plant.disturbances())
                        .gain())
            .max()
            .orElseThrow();
  }

  /**
   * The abscissa has an infinite slope where poles meet, at an optimum too. It is taken for one if
   * moving all the leading poles sets more conditions than the controller has degrees of freedom.
   */
  private boolean hasPinnedPoles(Candidate end) {
    if (!objectives().stream().allMatch(goal -> goal.kind() == Goal.Kind.DECAY_RATE)) {
      return false;
    }
    List<PoleTerm> terms =
        criteria.loops.stream()
            .limit(task.forms().size())
            .map(loop -> PoleTerm.abscissa(loop, task.problem().sampleTime()))
            .toList();
    List<List<Complex>> rates = terms.stream().map(term -> term.rates(end)).toList();
    double abscissa = rates.stream().flatMap(List::stream).mapToDouble(Complex::re).max().orElse(0);
    Layout.Size size = task.layout().size();
    // The state coordinates take up order² of the entries.
    int freedom =
        Math.min(
            criteria.parametrization.size(),
            size.rows() * size.columns() - size.order() * size.order());
    return rates.stream().mapToLong(own -> conditions(own, abscissa)).sum() > freedom;
  }

  /** One for each leading pole, less one for each frequency at which they are free to lie. */
  private static long conditions(List<Complex> poles, double abscissa) {
    double near = LEVEL * Math.abs(abscissa);
    List<Complex> leading = poles.stream().filter(pole -> pole.re() >= abscissa - near).toList();
    long frequencies =
        leading.stream()
            .filter(pole -> pole.im() > near)
            .filter(
                pole ->
                    leading.stream()
                        .noneMatch(
                            lower -> lower.im() < pole.im() && lower.im() > pole.im() - near))
            .count();
    return leading.size() - frequencies;
  }

  private boolean improvesWithGain(Candidate end) {
    Parametrization parametrization = criteria.parametrization;
    double cost = task.measure(end.controller()).cost();
    double fall = 0;
    for (int decade = 1; decade <= DECADES; decade++) {
      Measurement stronger;
      try {
        stronger =
            task.measure(
                parametrization
                    .candidate(parametrization.amplified(end, Math.pow(10, decade)))
                    .controller());
      } catch (NumericalException illPosed) {
        return false;
      }
      if (!stronger.isAcceptable()
          || !(cost - stronger.cost() > Math.max(SUSTAINED * fall, 1e-3 * Math.abs(cost)))) {
        return false;
      }
      fall = cost - stronger.cost();
      cost = stronger.cost();
    }
    return true;
  }
}
