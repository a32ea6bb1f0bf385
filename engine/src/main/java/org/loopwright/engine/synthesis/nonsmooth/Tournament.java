package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Workers;

/**
 * Runs many starts in rounds, each longer than the last, and drops the worse ones after each.
 * Rounds are counted in steps and starts share nothing, so the result does not depend on the
 * threads.
 */
final class Tournament {
  /** How many starts go on, and to how many steps. */
  private record Round(int survivors, int steps) {}

  private static final List<Round> ROUNDS =
      List.of(
          new Round(Integer.MAX_VALUE, 20),
          new Round(6, 80),
          new Round(4, 250),
          new Round(2, 1500));
  private static final int MOST_BATCHES = 8;
  private static final int ENOUGH_STABLE = 3;
  private static final int MOST_AUDITS = 4;
  private static final Comparator<Contender> BEST_FIRST =
      Comparator.comparingDouble(Contender::value).thenComparingDouble(Contender::abscissa);

  private final IntFunction<Contender> entrants;
  private final Budget budget;
  private final Solver.Listener listener;
  private final List<Contender> field = new ArrayList<>();
  private int entered;

  /** Prepares a tournament among starts that are made by number, on the worker threads. */
  Tournament(IntFunction<Contender> entrants, Budget budget, Solver.Listener listener) {
    this.entrants = entrants;
    this.budget = budget;
    this.listener = listener;
  }

  /** Enters starts a batch at a time until a few are stable, and returns the winner. */
  Contender run(int batch) {
    try (Workers workers = new Workers(budget.threads())) {
      while (field.isEmpty()
          || (entered < MOST_BATCHES * batch
              && !budget.isSpent()
              && field.stream().filter(Contender::isStable).count() < ENOUGH_STABLE)) {
        entered += batch;
        workers
            .map(IntStream.range(entered - batch, entered).boxed().toList(), this::enter)
            .forEach(entrant -> entrant.ifPresent(field::add));
      }
      for (Round round : ROUNDS.subList(1, ROUNDS.size())) {
        field.sort(BEST_FIRST);
        workers.map(
            field.stream()
                .filter(contender -> !contender.hasConverged())
                .limit(round.survivors)
                .toList(),
            contender -> advance(contender, round.steps));
      }
    }
    for (int audit = 0; audit < MOST_AUDITS && !budget.isSpent(); audit++) {
      Contender leader = Collections.min(field, BEST_FIRST);
      double before = leader.value();
      leader.audit();
      if (leader.value() == before) {
        break;
      }
      advance(leader, leader.steps() + ROUNDS.get(2).steps);
    }
    return Collections.min(field, BEST_FIRST);
  }

  private Optional<Contender> enter(int index) {
    if (index > 0 && budget.isSpent()) {
      return Optional.empty();
    }
    Contender contender = entrants.apply(index);
    report(contender);
    return Optional.of(advance(contender, ROUNDS.get(0).steps));
  }

  private Contender advance(Contender contender, int steps) {
    contender.runTo(steps, budget, this::report);
    return contender;
  }

  private void report(Contender contender) {
    listener.accept(
        new Iterate(
            contender.index,
            entered,
            contender.steps(),
            contender.value(),
            contender.candidate().controller()));
  }
}
