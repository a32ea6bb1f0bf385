package org.loopwright.engine.synthesis.scalings;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.sdp.SdpSolution;
import org.loopwright.engine.synthesis.Budget;

/**
 * What the methods share in one run: the gain-scheduled optimum, the best scaling and design so
 * far, and the proof of a lower bound.
 */
final class Search {
  /** A slight price on X and Y keeps them finite where the optimum is not attained. */
  static final double GROWTH_PRICE = 1e-4;

  private static final int MOST_PASSES = 10;
  private static final double SETTLED = 2e-4;
  private static final double TOLERANCE = 1e-6;

  /** A γ this far below the plant's own gain stands for zero. */
  private static final double NEGLIGIBLE = 1e-6;

  /** A new controller is built when γ has fallen by this share. */
  private static final double WORTHWHILE = 5e-3;

  final Budget budget;
  final Floor floor;

  /** The optimum without the equation W V = I. */
  final ScaledPoint scheduled;

  private final Consumer<ScaledDesign> progress;
  private @Nullable ScaledPoint best;
  private @Nullable ScaledDesign design;
  private double lastBuilt = Double.POSITIVE_INFINITY;

  private Search(
      GeneralizedPlant plant,
      ScaledPoint scheduled,
      Budget budget,
      Consumer<ScaledDesign> progress) {
    this.scheduled = scheduled;
    this.budget = budget;
    this.progress = progress;
    floor = new Floor(plant, scheduled.channels());
  }

  /**
   * Solves the gain-scheduled problem; nothing if no solution was found. Each pass is in the units
   * of the last one's result.
   */
  static Optional<Search> begin(
      GeneralizedPlant plant, Channels channels, Budget budget, Consumer<ScaledDesign> progress) {
    ScaledPoint point = ScaledPoint.guess(plant, channels);
    double least = NEGLIGIBLE * point.gamma();
    ScaledPoint solved = null;
    for (int pass = 0; pass < MOST_PASSES && !budget.isSpent() && point.gamma() > least; pass++) {
      Inequalities program = Inequalities.withGamma(point, true);
      program.lmi.minimize(
          program
              .ratio()
              .plus(program.lyapunovSize().plus(program.scalingSize()).times(GROWTH_PRICE)));
      LmiSolution solution = program.lmi.solve(budget::isSpent, TOLERANCE);
      Optional<ScaledPoint> next = program.towards(solution, 1);
      if (next.isEmpty() || solution.status() == SdpSolution.Status.INFEASIBLE) {
        break;
      }
      point = next.get();
      boolean settled = solved != null && point.gamma() > (1 - SETTLED) * solved.gamma();
      if (solution.isUsable() && (solved == null || point.gamma() < solved.gamma())) {
        solved = point;
      }
      if (settled) {
        break;
      }
    }
    return Optional.ofNullable(solved).map(found -> new Search(plant, found, budget, progress));
  }

  /**
   * A point for a γ above the gain-scheduled one, whose W and V are as near as can be to a diagonal
   * matrix and its inverse.
   */
  ScaledPoint centre(double gamma) {
    ScaledPoint point = scheduled.withGamma(gamma);
    for (int pass = 0; pass < 3; pass++) {
      Inequalities program = Inequalities.atGamma(point, true);
      Matrix w = point.w();
      Matrix v = point.v();
      Matrix r =
          Matrix.build(
              w.rows(), w.rows(), (i, j) -> i == j ? Math.pow(w.get(i, i) / v.get(i, i), 0.25) : 0);
      double weight = 1 / (1 + Math.pow(r.times(v).times(r).norm(), 2));
      program.lmi.penalize(weight, program.w.congruence(r.inverse()).shifted(-1));
      program.lmi.penalize(weight, program.v.congruence(r).shifted(-1));
      point =
          program
              .minimize(program.lyapunovSize().times(10 * GROWTH_PRICE), 1e-3, budget)
              .orElse(point);
    }
    return point;
  }

  /**
   * Tries the scaling between a point's W and V⁻¹, with the best X, Y and γ for it, and builds the
   * controller if that is a clear gain.
   *
   * @return that γ; infinite if there is none
   */
  double offer(ScaledPoint near) {
    Matrix between = near.compromise(near.balance());
    Matrix scaling = Cholesky.of(between.symmetrized()).isPresent() ? between : near.w();
    Inequalities program = Inequalities.withGamma(near.withScaling(scaling), false);
    Optional<ScaledPoint> found =
        program.minimize(
            program.ratio().plus(program.lyapunovSize().times(GROWTH_PRICE)), TOLERANCE, budget);
    found.filter(point -> point.gamma() < upper()).ifPresent(this::keep);
    return found.map(ScaledPoint::gamma).orElse(Double.POSITIVE_INFINITY);
  }

  private void keep(ScaledPoint point) {
    best = point;
    if (point.gamma() < (1 - WORTHWHILE) * lastBuilt) {
      build();
    }
  }

  /** Builds the controller of the best point, unless that has been tried. */
  void build() {
    ScaledPoint point = best;
    if (point == null || point.gamma() == lastBuilt) {
      return;
    }
    lastBuilt = point.gamma();
    ScaledDesign.of(point, design == null ? Double.POSITIVE_INFINITY : design.gamma(), budget)
        .ifPresent(
            built -> {
              design = built;
              progress.accept(built);
            });
  }

  /** The lowest point with W V = I. */
  Optional<ScaledPoint> best() {
    return Optional.ofNullable(best);
  }

  /** Its γ, or infinity. */
  double upper() {
    return best == null ? Double.POSITIVE_INFINITY : best.gamma();
  }

  Optional<ScaledDesign> design() {
    return Optional.ofNullable(design);
  }
}
