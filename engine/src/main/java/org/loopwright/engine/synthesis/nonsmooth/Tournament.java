package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Workers;
import org.loopwright.engine.synthesis.nonsmooth.Contender.Mark;

/**
 * Runs many starts in rounds, each longer than the last, and drops the worse ones after each.
 * Rounds are counted in steps and starts share nothing, so the result does not depend on the
 * threads.
 */
final class Tournament {
  /** What share of a batch goes on, and to how many steps. */
  private record Round(double share, int steps) {}

  private static final int FIRST_STEPS = 12;
  private static final List<Round> ROUNDS = List.of(new Round(0.45, 40), new Round(0.25, 150));
  private static final int MOST_STEPS = 1500;

  /** Shares of the cost within which two starts are in one valley, and confirm each other. */
  private static final double LEVEL = 3e-4;

  private static final double CONFIRMING = 3e-3;
  private static final int SCOUTS = 4;
  private static final int MOST_BATCHES = 4;
  private static final int MOST_AUDITS = 4;
  private static final Comparator<Contender> BEST_FIRST =
      Comparator.comparing(Contender::best, Mark.BEST_FIRST);

  private final IntFunction<Contender> entrants;
  private final Function<Candidate, List<Parameter>> parameters;
  private final Budget budget;
  private final Solver.Listener listener;
  private final List<Contender> field = new ArrayList<>();
  private int entered;

  /** Prepares a tournament among starts that are made by number, on the worker threads. */
  Tournament(
      IntFunction<Contender> entrants,
      Function<Candidate, List<Parameter>> parameters,
      Budget budget,
      Solver.Listener listener) {
    this.parameters = parameters;
    this.entrants = entrants;
    this.budget = budget;
    this.listener = listener;
  }

  /** Enters starts a batch at a time until a few are stable, and returns the winner. */
  Contender run(int known, int random) {
    int batch = known + random;
    int scouts = known + SCOUTS;
    try (Workers workers = new Workers(budget.threads())) {
      enter(Math.min(batch, scouts), workers);
      // Starts from far apart that meet at once show that there is only one valley.
      Mark scouted = Collections.min(field, BEST_FIRST).best();
      if (!field.stream().allMatch(contender -> isWithin(LEVEL, contender.best(), scouted))) {
        enter(batch - entered, workers);
        while (needsMoreStable(batch)) {
          workers.map(
              field.stream().filter(contender -> !contender.isStable()).toList(), this::stabilize);
          if (entered >= MOST_BATCHES * batch || !needsMoreStable(batch)) {
            break;
          }
          enter(batch, workers);
        }
      }
      play(batch, workers);
      // An optimum that a second start has not found is unlikely to be the best there is.
      if (random > SCOUTS
          && known == 0
          && !budget.isSpent()
          && field.get(0).isStable()
          && !isWithin(CONFIRMING, field.get(1).best(), field.get(0).best())) {
        List<Contender> veterans = List.copyOf(field);
        field.clear();
        enter(batch, workers);
        play(batch, workers);
        field.addAll(veterans);
        field.sort(BEST_FIRST);
      }
      workers.map(survivors(2), contender -> advance(contender, MOST_STEPS));
    }
    return auditedWinner();
  }

  /** Enters the known starts and no others, and returns the winner. */
  Contender refine(int known) {
    try (Workers workers = new Workers(budget.threads())) {
      enter(known, workers);
      if (field.stream().noneMatch(Contender::isStable)) {
        workers.map(field, this::stabilize);
      }
      play(known, workers);
      workers.map(survivors(1), contender -> advance(contender, MOST_STEPS));
    }
    return auditedWinner();
  }

  /** The variables of the best starts that ended in different valleys. */
  List<double[]> leaders(int most) {
    field.sort(BEST_FIRST);
    List<Contender> distinct = distinct();
    return (distinct.isEmpty() ? field : distinct)
        .stream().limit(most).map(contender -> contender.best().candidate().variables).toList();
  }

  private Contender auditedWinner() {
    for (int audit = 0; audit < MOST_AUDITS && !budget.isSpent(); audit++) {
      Contender leader = Collections.min(field, BEST_FIRST);
      if (!leader.audit()) {
        break;
      }
      advance(leader, leader.steps() + ROUNDS.get(1).steps);
    }
    return Collections.min(field, BEST_FIRST);
  }

  private void play(int batch, Workers workers) {
    for (Round round : ROUNDS) {
      field.sort(BEST_FIRST);
      workers.map(
          survivors(Math.max(2, (int) Math.round(round.share * batch))),
          contender -> advance(contender, round.steps));
    }
    field.sort(BEST_FIRST);
  }

  /**
   * The best starts that still move, without those that have come down to the valley of a better
   * one.
   */
  private List<Contender> survivors(int places) {
    return distinct().stream()
        .limit(places + 1L)
        .filter(contender -> !contender.hasConverged())
        .limit(places)
        .toList();
  }

  private List<Contender> distinct() {
    List<Contender> distinct = new ArrayList<>();
    for (Contender contender : field) {
      if (contender.isStable()
          && distinct.stream()
              .noneMatch(better -> isWithin(LEVEL, contender.best(), better.best()))) {
        distinct.add(contender);
      }
    }

    return distinct;
  }

  private boolean needsMoreStable(int batch) {
    return !budget.isSpent()
        && field.stream().filter(Contender::isStable).count() < Math.min(3, (batch + 2) / 3);
  }

  private static boolean isWithin(double share, Mark mark, Mark lead) {
    return mark.violation() == 0 && mark.cost() - lead.cost() <= share * Math.abs(lead.cost());
  }

  private Contender stabilize(Contender contender) {
    for (int steps = FIRST_STEPS;
        !contender.isStable() && !contender.hasConverged() && !budget.isSpent();
        steps++) {
      advance(contender, steps);
    }
    return contender;
  }

  private void enter(int count, Workers workers) {
    entered += count;
    workers
        .map(IntStream.range(entered - count, entered).boxed().toList(), this::entrant)
        .forEach(entrant -> entrant.ifPresent(field::add));
  }

  private Optional<Contender> entrant(int index) {
    if (index > 0 && budget.isSpent()) {
      return Optional.empty();
    }
    Contender contender = entrants.apply(index);
    report(contender);
    return Optional.of(advance(contender, FIRST_STEPS));
  }

  private Contender advance(Contender contender, int steps) {
    contender.runTo(steps, budget, this::report);
    return contender;
  }

  private void report(Contender contender) {
    Mark best = contender.best();
    listener.accept(
        new Iterate(
            contender.index,
            entered,
            best.violation(),
            best.cost(),
            best.candidate()::controller,
            () -> parameters.apply(best.candidate())));
  }
}
