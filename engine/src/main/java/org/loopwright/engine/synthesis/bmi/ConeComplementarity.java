package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.sdp.Sdp;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solution;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;

/**
 * The cone complementarity algorithm of El Ghaoui, Oustry and AitRami, as in Hol (2006), Algorithm
 * 3.3.
 *
 * <p>At a fixed γ it minimizes the linearized trace of X Y over the {@link Elimination}
 * inequalities, again and again. The trace never rises, and reaches the number of states exactly if
 * there is a static gain, but it may stall above that although one exists. A bisection chooses γ.
 * Each program costs O(n⁶).
 */
public final class ConeComplementarity implements Solver {
  private static final int MOST_STEPS = 60;

  /** The search at a level is given up when a step removes less than this share of the excess. */
  private static final double STALL = 5e-3;

  @Override
  public String name() {
    return "cone-complementarity";
  }

  @Override
  public String description() {
    return "Cone complementarity linearization, with a bisection on γ";
  }

  @Override
  public Optional<String> objection(Task task) {
    return RankSearch.objection(task, 150);
  }

  @Override
  public Solution solve(Task task, Budget budget, Listener listener) {
    return RankSearch.solve(
        task,
        budget,
        listener,
        search -> {
          search.stabilize(attempt(budget));
          return search.seeksNorm()
              ? search.lowerNorm(attempt(budget))
              : search.lowerAbscissa(attempt(budget));
        });
  }

  static RankSearch.Attempt attempt(Budget budget) {
    return (from, gamma, suffices) -> {
      Elimination point = from;
      double before = Double.POSITIVE_INFINITY;
      for (int step = 0; step < MOST_STEPS && !budget.isSpent(); step++) {
        Optional<Elimination> next = step(point, gamma, budget);
        if (next.isEmpty() || suffices.test(next.get())) {
          return next;
        }
        point = next.get();
        if (point.excess() > (1 - STALL) * before) {
          break;
        }
        before = point.excess();
      }
      return Optional.empty();
    };
  }

  /** Minimizes the trace of X Yₖ + Xₖ Y. */
  static Optional<Elimination> step(Elimination point, double gamma, Budget budget) {
    Lmi lmi = new Lmi();
    Elimination.Unknowns unknowns = point.require(lmi, Affine.of(gamma), gamma);
    double trace = point.point(2).trace();
    lmi.minimize(unknowns.x().plus(unknowns.y()).dot(point.point(1)).times(0.5 / trace));
    LmiSolution solution =
        lmi.solve(
            budget::isSpent, Math.max(Sdp.TOLERANCE, 1e-3 * Math.min(1, point.excess() / trace)));
    return solution.isUsable() ? point.at(solution, unknowns) : Optional.empty();
  }
}
