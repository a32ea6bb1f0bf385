package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.sdp.SdpSolution;
import org.loopwright.engine.synthesis.Budget;

/**
 * The convex problem of full-order H∞ synthesis (Hol 2006, sections 2.3.1 and 2.3.2). It needs no
 * rank or zero condition on the plant. Each program costs O(n⁶).
 *
 * <p>The least γ is often approached only as X or Y grows without end. Each pass therefore puts a
 * slight price on their growth, and the next one starts from its result, until γ settles.
 */
public final class FullOrderLmi {
  private static final int MOST_PASSES = 8;
  private static final double SETTLED = 2e-4;
  private static final double GROWTH_PRICE = 1e-4;

  /** A solve that ends at this gap is well inside every inequality. */
  private static final double CENTRED = 0.2;

  /** An optimum this far below the plant's own gain stands for zero. */
  private static final double NEGLIGIBLE = 1e-6;

  private final GeneralizedPlant given;
  private final List<Pass> passes;
  private final Budget budget;

  private record Pass(Elimination point, double gamma) {}

  private FullOrderLmi(GeneralizedPlant given, List<Pass> passes, Budget budget) {
    this.given = given;
    this.passes = passes;
    this.budget = budget;
  }

  /** Minimizes γ for a continuous plant; nothing if no solution was found. */
  public static Optional<FullOrderLmi> solve(GeneralizedPlant plant, Budget budget) {
    Elimination point = Elimination.of(StaticForm.withoutFeedthrough(plant));
    double usual = usualGain(plant);
    double level = usual;
    List<Pass> passes = new ArrayList<>();
    Budget share = budget.share(0.6);
    for (int pass = 0;
        pass < MOST_PASSES && !share.isSpent() && level > NEGLIGIBLE * usual;
        pass++) {
      Lmi lmi = new Lmi();
      Affine ratio = lmi.scalar();
      Elimination.Unknowns unknowns = point.require(lmi, ratio.times(level), level);
      lmi.minimize(ratio.plus(size(point, unknowns, -1).times(GROWTH_PRICE)));
      LmiSolution solution = lmi.solve(share::isSpent, 1e-6);
      Optional<Elimination> next = point.at(solution, unknowns);
      double gamma = level * solution.number(ratio);
      if (next.isEmpty() || !(gamma > 0) || solution.status() == SdpSolution.Status.INFEASIBLE) {
        break;
      }
      boolean settled =
          !passes.isEmpty() && gamma > (1 - SETTLED) * passes.get(passes.size() - 1).gamma;
      if (solution.isUsable()) {
        passes.add(new Pass(next.get(), gamma));
      }
      if (settled) {
        break;
      }
      point = next.get();
      level = gamma;
    }
    return passes.isEmpty()
        ? Optional.empty()
        : Optional.of(new FullOrderLmi(plant, passes, budget));
  }

  /** The gain from w to z amid the plant's dynamics, or 1 if it has none. */
  public static double usualGain(GeneralizedPlant plant) {
    Complex point = Complex.polar(FrequencyGrid.Band.of(Poles.of(plant.system())).middle(), 1.2);
    double gain = FrequencyResponse.evaluate(BoundedReal.openLoop(plant), point).gain();
    return gain > 0 && Double.isFinite(gain) ? gain : 1;
  }

  /**
   * The size of X and Y, which is 1 at the point. A power of −1 makes it relative in each
   * direction.
   */
  private static Affine size(Elimination point, Elimination.Unknowns unknowns, double power) {
    return unknowns
        .x()
        .plus(unknowns.y())
        .dot(point.point(power))
        .times(0.5 / Math.max(1, point.point(power + 1).trace()));
  }

  /** Whether γ can be made as small as one likes. */
  boolean vanishes() {
    return optimum() <= NEGLIGIBLE * usualGain(given);
  }

  /** The lowest γ that was reached. */
  public double optimum() {
    return passes.stream().mapToDouble(Pass::gamma).min().orElseThrow();
  }

  /**
   * A controller of the plant's order for a γ that is a share above the optimum; nothing if the
   * computation breaks down.
   */
  public Optional<StateSpace> controller(double backOff) {
    double gamma = optimum() * (1 + backOff);
    return inside(gamma)
        .flatMap(
            point ->
                point.controller(
                    given.with(point.plant().system().withFeedthrough(given.system().d())), gamma));
  }

  /** A solution of moderate size, well inside the inequalities for a γ above the optimum. */
  Optional<Elimination> inside(double gamma) {
    Optional<Elimination> point =
        passes.stream().filter(pass -> pass.gamma < gamma).findFirst().map(Pass::point);
    // The second solve is in the coordinates of the first one's result, where rounding does least
    // harm.
    return point
        .flatMap(far -> centred(far, gamma, 0))
        .map(near -> centred(near, gamma, -1).orElse(near));
  }

  private Optional<Elimination> centred(Elimination point, double gamma, double power) {
    Lmi lmi = new Lmi();
    Elimination.Unknowns unknowns = point.require(lmi, Affine.of(gamma), gamma);
    lmi.minimize(size(point, unknowns, power));
    LmiSolution solution = lmi.solve(budget::isSpent, CENTRED);
    return solution.isUsable() ? point.at(solution, unknowns) : Optional.empty();
  }

  /** The program that minimizes γ, as it stands in the thesis. */
  public static Lmi statement(GeneralizedPlant plant) {
    Lmi lmi = new Lmi();
    Affine gamma = lmi.scalar();
    Elimination.of(StaticForm.withoutFeedthrough(plant)).require(lmi, gamma, 1);
    lmi.minimize(gamma);
    return lmi;
  }
}
