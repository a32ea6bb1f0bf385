package org.loopwright.engine.synthesis.scalings;

import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.LmiSolution;

/**
 * The Frank–Wolfe method of Apkarian and Tuan (1998, section 4), within a bisection on γ.
 *
 * <p>It minimizes the concave tr(Z₁ − Z₃ Z₂⁻¹ Z₃ᵀ) over the {@link Inequalities} and Z ⪰ M Mᵀ, with
 * M = [W I; I V], which is zero exactly if W V = I. Its linearization at K = Z₃ Z₂⁻¹ is least for Z
 * = M Mᵀ, so a step minimizes ‖W − K‖² + ‖I − K V‖² and needs no Z. The step has full length, and
 * the objective never rises. It may stall although γ is feasible.
 */
final class FrankWolfe {
  /** The bisection ends at this relative width. */
  private static final double WIDTH = 3e-3;

  /** A scaling that comes this close to a level has reached it. */
  private static final double REACHED = 1e-3;

  /** A level is given up when a step removes less than this share of the objective. */
  private static final double STALL = 0.02;

  private static final int MOST_STEPS = 30;
  private static final int MOST_LEVELS = 24;

  /** No γ is tried beyond this multiple of the gain-scheduled one. */
  static final double HIGHEST = 1e4;

  private FrankWolfe() {}

  /** Returns whether the bisection came to its end. */
  static boolean run(Search search) {
    double failed = search.scheduled.gamma();
    double factor = 1.5;
    for (int round = 0; round < MOST_LEVELS && !search.budget.isSpent(); round++) {
      if (search.upper() <= failed * (1 + WIDTH)) {
        return true;
      }
      double level = Math.min(failed * factor, Math.sqrt(failed * search.upper()));
      if (level > HIGHEST * search.scheduled.gamma()) {
        return false;
      }
      if (!reaches(
          search,
          search.best().map(best -> best.withGamma(level)).orElseGet(() -> search.centre(level)))) {
        failed = level;
        factor *= factor;
      }
      // A later level can prove that the method had only stalled at an earlier one.
      failed =
          search.upper() < failed
              ? Math.max(search.scheduled.gamma(), search.upper() * search.upper() / failed)
              : failed;
    }
    return false;
  }

  private static boolean reaches(Search search, ScaledPoint start) {
    ScaledPoint point = start;
    double before = Double.POSITIVE_INFINITY;
    Matrix r = point.balance();
    for (int step = 0; step < MOST_STEPS && !search.budget.isSpent(); step++) {
      Matrix k = point.compromise(r);
      Inequalities program = Inequalities.atGamma(point, true);
      Affine gap =
          Affine.blocks(
              Affine.row(
                  program.w.minus(k).congruence(r.inverse()),
                  program
                      .v
                      .premultipliedBy(k)
                      .shifted(-1)
                      .premultipliedBy(r.inverse().transposed())
                      .times(r.transposed())));
      // The objective keeps a size near 1, so that the price and the tolerance stay slight beside
      // it.
      program.lmi.penalize(2 / Math.max(1e-4, Math.min(1, before)), gap);
      program.lmi.minimize(program.lyapunovSize().times(Search.GROWTH_PRICE));
      LmiSolution solution = program.lmi.solve(search.budget::isSpent, 1e-5);
      Optional<ScaledPoint> next =
          solution.isUsable() ? program.towards(solution, 1) : Optional.empty();
      double objective = Math.pow(solution.value(gap).norm(), 2);
      if (next.isEmpty()) {
        return false;
      }
      point = next.get();
      boolean stalled = objective > (1 - STALL) * before;
      if (search.offer(point) <= (1 + REACHED) * start.gamma()) {
        return true;
      }
      if (stalled) {
        return false;
      }
      before = objective;
    }
    return false;
  }
}
