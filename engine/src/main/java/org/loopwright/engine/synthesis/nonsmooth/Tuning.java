package org.loopwright.engine.synthesis.nonsmooth;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solvability;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.nonsmooth.Contender.Mark;

/** A search from many starts with any local method, and the account of its result. */
final class Tuning {
  /**
   * A Nyquist count has no slope to follow, so a search on data starts from so many results on the
   * model.
   */
  private static final int SEEDS = 6;

  private Tuning() {}

  static Solution solve(Task task, Search.Method method, Budget budget, Solver.Listener listener) {
    task.forms().forEach(Solvability::require);
    Solution found = search(task, method, budget, listener, true);
    return Pruning.applies(task)
        ? Pruning.of(
            task,
            found,
            pruned -> search(pruned, method, budget, Solver.Listener.NONE, false),
            budget)
        : found;
  }

  private static Solution search(
      Task task, Search.Method method, Budget budget, Solver.Listener listener, boolean thorough) {
    Layout layout = task.layout();
    StartingPoints starts = new StartingPoints(task, layout);
    Criteria criteria = new Criteria(task, layout, starts);
    Parametrization parametrization = criteria.parametrization;
    Function<Candidate, List<Parameter>> parameters =
        candidate ->
            task.structure().form() == Structure.Form.FREE
                ? List.of()
                : parametrization.parameters(candidate);
    IntFunction<double[]> own =
        index -> parametrization.variables(starts.values(index), starts.lowLevel());
    Function<IntFunction<double[]>, Tournament> tournament =
        from ->
            new Tournament(
                index -> new Contender(index, criteria, method, from.apply(index)),
                parameters,
                budget,
                listener);
    int random = thorough ? randomStarts(task, parametrization.size(), starts.known()) : 2;
    Contender winner;
    if (task.isLocal() && starts.known() > 0) {
      winner = tournament.apply(own).refine(starts.known());
    } else if (task.problem().restsOnData()) {
      Criteria modelled = new Criteria(task.onModels(), task, layout, starts);
      Tournament rehearsal =
          new Tournament(
              index -> new Contender(index, modelled, method, own.apply(index)),
              parameters,
              budget.share(0.4),
              Solver.Listener.NONE);
      rehearsal.run(starts.known(), random);
      List<double[]> seeds = new ArrayList<>(rehearsal.leaders(SEEDS));
      IntStream.range(0, starts.known()).mapToObj(own).forEach(seeds::add);
      Contender seeded = tournament.apply(seeds::get).refine(seeds.size());
      winner =
          seeded.isStable() || budget.isSpent()
              ? seeded
              : tournament.apply(own).run(starts.known(), random);
    } else {
      winner = tournament.apply(own).run(starts.known(), random);
    }
    return account(task, starts, criteria, winner, parameters, budget);
  }

  private static Solution account(
      Task task,
      StartingPoints starts,
      Criteria criteria,
      Contender winner,
      Function<Candidate, List<Parameter>> parameters,
      Budget budget) {
    StopReason reason =
        budget.reasonOr(
            !winner.isStable()
                ? StopReason.NOT_STABILIZED
                : winner.hasConverged() ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT);
    Function<Mark, Solution> solution =
        mark ->
            new Solution(mark.candidate().controller(), reason, "", List.of())
                .withInsight(Insight.NONE.withParameters(parameters.apply(mark.candidate())));
    if (!winner.isStable()) {
      BigDecimal abscissa =
          new BigDecimal(Math.max(0, Math.min(winner.best().cost(), Double.MAX_VALUE)))
              .round(new MathContext(3))
              .stripTrailingZeros();
      return solution
          .apply(winner.best())
          .withNote(
              task.problem().restsOnData()
                  ? "No start had the right Nyquist count on the data. A better fit gives better"
                      + " starts, and so does a design by hand."
                  : "The best spectral abscissa was "
                      + abscissa
                      + (task.problem().sampleTime() > 0 ? ", in the bilinear image." : "."));
    }
    Trail trail =
        new Trail(
            winner.trail(),
            starts.speed(),
            (mark, factor) ->
                winner.appraise(criteria.parametrization.amplified(mark.candidate(), factor)));
    Mark chosen = trail.chosen(mark -> task.isStabilizedBy(mark.candidate().controller()));
    Solution result =
        new Diagnosis(task, criteria).annotate(solution.apply(chosen), winner, chosen, budget);
    Optional<Mark> tamer = trail.tamerThan(chosen);
    return tamer.isEmpty()
        ? result
        : result
            .withNote(
                "The last gains in value come only as gains or poles run to infinity; a bounded"
                    + " design is offered too.")
            .withBounded(solution.apply(tamer.get()));
  }

  /** Fewer where a step is dear, or where there are good starts already. */
  private static int randomStarts(Task task, int variables, int known) {
    int states = task.form().plant().order();
    // The H2 norm is smooth, and has few valleys.
    if (task.isPlain() && task.norm().orElseThrow() == Objective.H2 && variables > 0) {
      return states > 100 ? 2 : 6;
    }
    int usual =
        variables == 0
            ? 1
            : states > 100
                ? 2
                : states > 40
                    ? (known > 0 ? 2 : 12)
                    : known > 0 ? 5 : variables > 30 ? 4 : variables > 6 ? 10 : 16;
    return task.structure().form() == Structure.Form.BLOCKS && variables > 0 ? 12 : usual;
  }
}
