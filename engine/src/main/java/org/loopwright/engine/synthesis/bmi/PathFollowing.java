package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Vectors;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Iterate;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;

/**
 * One run of the {@link CurvedLineSearch}: a few passes along the central path, each from the best
 * controller so far.
 *
 * <p>For a controller without structure every second pass uses the {@link ReducedParametrization}.
 * Its Hessian is regular at an optimum, but its pattern has singular points at which a pass can
 * stall.
 */
final class PathFollowing {
  /** The μ at which the first pass begins, later ones begin and all end, as shares of γ. */
  private static final double FIRST_SHARE = 1e-2;

  private static final double LATER_SHARE = 1e-3;
  private static final double LAST_SHARE = 1e-7;

  /** A pass that lowers γ by a smaller share is the last. */
  private static final double WORTHWHILE = 1e-4;

  private static final int MOST_PASSES = 5;
  private static final int MOST_STEPS = 5000;
  private static final int MOST_DOUBLINGS = 20;
  private static final int MOST_PREDICTORS = 60;
  private static final int MOST_CORRECTORS = 100;

  /** A corrector that lowers γ by this share without reaching the path goes on, at a large μ. */
  private static final double FAR = 0.02;

  private static final double TRAVELLING_SHARE = 0.03;

  /** A pass ends when so many correctors in a row have not reached the path. */
  private static final int MOST_UNFINISHED = 3;

  private static final int STEPS_PER_REPORT = 10;

  private final StaticForm form;
  private final CentralPath.Setting setting;
  private final Budget budget;
  private final Incumbent incumbent;
  private boolean gainBound;
  private int stepsLeft = MOST_STEPS;

  /** The parameters of the gain on offer, and of the best one. A series of blocks needs them. */
  private double[] offered = {};

  private double[] best = {};

  PathFollowing(
      StaticForm form, CentralPath.Setting setting, Budget budget, Solver.Listener listener) {
    this.form = form;
    this.setting = setting;
    this.budget = budget;
    incumbent =
        new Incumbent(
            form,
            iterate -> {
              double[] values = offered;
              listener.accept(
                  new Iterate(
                      0,
                      1,
                      iterate.violation(),
                      iterate.cost(),
                      iterate.core(),
                      () -> named(values)));
            });
  }

  Solution solve() {
    InteriorStart start = InteriorStart.find(form, setting, budget);
    best = start.parameters();
    if (!start.isFeasible()) {
      return new Solution(
              form.coreOf(setting.map().at(best)),
              budget.reasonOr(StopReason.NOT_STABILIZED),
              "",
              List.of())
          .withInsight(Insight.NONE.withParameters(named(best)));
    }
    offer(best);
    List<String> notes = new ArrayList<>();
    boolean converged = best.length == 0 || incumbent.value() == 0;
    boolean reducible = isReducible();
    boolean again = !converged;
    for (int pass = 0; again && pass < MOST_PASSES && stepsLeft > 0 && !budget.isSpent(); pass++) {
      double before = incumbent.value();
      boolean finished = false;
      notes.clear();
      try {
        finished =
            follow(
                reducible && pass % 2 == 1 ? setting.withFreeStates(form.order()) : setting,
                pass == 0 ? FIRST_SHARE : LATER_SHARE);
      } catch (NumericalException breakdown) {
        notes.add("Rounding errors ended the last pass early: " + breakdown.getMessage() + ".");
      }
      boolean gained = incumbent.value() < (1 - WORTHWHILE) * before;
      converged = finished || (converged && !gained);
      // A start that is nearly optimal gains nothing from the wide first pass.
      again = pass == 0 ? reducible || !finished || !gained : gained && (reducible || !finished);
    }
    if (converged) {
      notes.clear();
    }
    if (gainBound) {
      notes.add("The gains reached their bound; higher ones may lower γ a little more.");
    }
    return incumbent
        .solution(budget, converged ? StopReason.CONVERGED : StopReason.ITERATION_LIMIT, notes)
        .withInsight(Insight.NONE.withParameters(named(best)));
  }

  private boolean isReducible() {
    Structure structure = form.task().structure();
    return form.order() > 0
        && structure.form() == Structure.Form.FREE
        && structure.settings().isEmpty()
        && !structure.traits().contains(Structure.Trait.STRICTLY_PROPER);
  }

  /** Makes one pass, and says whether it reached the end of the path. */
  private boolean follow(CentralPath.Setting chosen, double share) {
    CentralPath path =
        CentralPath.from(chosen, best, 0, share)
            .orElseThrow(
                () -> new NumericalException("its start has no strictly feasible Lyapunov matrix"));
    double negligible = LAST_SHARE * path.gamma();
    int unfinished = 0;
    boolean travelling = false;
    boolean fresh = true;
    for (int outer = 0;
        outer < MOST_PREDICTORS
            && unfinished < MOST_UNFINISHED
            && stepsLeft > 0
            && !budget.isSpent();
        outer++) {
      if (travelling) {
        path.loosen(TRAVELLING_SHARE);
      } else if (!fresh) {
        path.predict();
      }
      fresh = false;
      double before = path.gamma();
      double[] origin = parametersOf(path, chosen);
      path.analyze(budget);
      boolean moving = true;
      for (int step = 1; moving && step <= MOST_CORRECTORS && !budget.isSpent(); step++) {
        moving = path.correct(budget);
        stepsLeft--;
        if (!moving || step % STEPS_PER_REPORT == 0 || budget.isSpent()) {
          offer(parametersOf(path, chosen));
        }
      }
      travelling = moving && path.gamma() < (1 - FAR) * before;
      unfinished = moving && !travelling ? unfinished + 1 : 0;
      gainBound = path.isGainBound();
      if (moving && extrapolate(origin, parametersOf(path, chosen))) {
        path = CentralPath.from(chosen, best, 0, LATER_SHARE).orElse(path);
        travelling = false;
        unfinished = 0;
        fresh = true;
        continue;
      }
      if (path.mu() <= LAST_SHARE * Math.max(path.gamma(), negligible)) {
        return !moving;
      }
    }
    return false;
  }

  private double[] parametersOf(CentralPath path, CentralPath.Setting chosen) {
    return chosen.freeStates() > 0 ? form.parametersOf(path.gain()) : path.parameters();
  }

  /**
   * Goes on in the direction in which a corrector has crept, while the norm falls, and says whether
   * that paid. The product of X and K can keep steps short where the norm itself has a straight
   * valley.
   */
  private boolean extrapolate(double[] from, double[] to) {
    double before = incumbent.value();
    double last = Double.POSITIVE_INFINITY;
    double[] direction = Vectors.sum(to, -1, from);
    for (int i = 0; i < MOST_DOUBLINGS && !budget.isSpent(); i++) {
      InteriorStart trial =
          InteriorStart.of(setting, Vectors.sum(to, Math.pow(2, i) - 1, direction));
      double value =
          trial.isFeasible()
              ? form.task().measure(form.coreOf(setting.map().at(trial.parameters()))).value()
              : last;
      if (!(value < last)) {
        break;
      }
      last = value;
      if (value < (1 - FAR) * incumbent.value()) {
        offer(trial.parameters());
      }
    }
    return incumbent.value() < before;
  }

  private void offer(double[] parameters) {
    double before = incumbent.value();
    offered = parameters;
    incumbent.offer(setting.map().at(parameters));
    if (incumbent.value() < before) {
      best = parameters;
    }
  }

  private List<Parameter> named(double[] tuned) {
    if (form.task().structure().form() == Structure.Form.FREE) {
      return List.of();
    }
    List<Parameter> all = form.task().layout().parameters();
    double[] values = GainMap.withLocked(all, tuned);
    return IntStream.range(0, values.length)
        .mapToObj(i -> all.get(i).withValue(values[i]))
        .toList();
  }
}
