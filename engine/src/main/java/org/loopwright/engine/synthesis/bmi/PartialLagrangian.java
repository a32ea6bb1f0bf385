package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;

/**
 * The partially augmented Lagrangian of Noll, Torki and Apkarian (2004, section 2), for the
 * constraint g = X Y − I = 0 on the inequalities of an {@link InversePair}.
 *
 * <p>Φ = f + ⟨Λ, g⟩ + ‖g‖²/2μ is minimized over the inequalities by tangent steps: a program with
 * the damped Gauss–Newton model of Φ as its quadratic objective, then a line search. If ‖g‖ ≤ η, Λ
 * is updated; otherwise μ shrinks. After each step the coordinates are balanced anew, and Λ goes
 * with them.
 */
public final class PartialLagrangian<P> {
  private static final int MOST_SUBPROBLEMS = 40;
  private static final int MOST_TANGENT_STEPS = 8;

  /** The paper's τ, α and β, its first tolerances ω₀ and η₀, and the last ω. */
  private static final double TAU = 0.3;

  private static final double ALPHA = 0.1;
  private static final double BETA = 0.3;
  private static final double FIRST_OMEGA = 0.02;
  private static final double FIRST_ETA = 1;
  private static final double LAST_OMEGA = 2e-3;

  private static final double FIRST_PENALTY = 0.5;
  private static final double LEAST_DAMPING = 1e-5;

  /** Follows the iterates. */
  @FunctionalInterface
  public interface Watcher<P> {
    /**
     * Returns whether the run may end at this point. As in the paper, the test of g is whether a
     * gain can be reconstructed.
     *
     * @param stationary whether the projected gradient is within the last tolerance ω*
     */
    boolean suffices(P point, double gamma, boolean stationary);
  }

  private final Budget budget;
  private final boolean minimizes;
  private InversePair<P> pair;
  private double gamma;
  private Matrix multiplier;
  private double penalty = FIRST_PENALTY;
  private double damping = 1e-2;

  /** The γ at which f is 1. */
  private double unit;

  /**
   * Begins at a point that meets the inequalities.
   *
   * @param minimizes whether f is γ. Otherwise γ is fixed, and f is zero.
   */
  public PartialLagrangian(InversePair<P> start, double gamma, boolean minimizes, Budget budget) {
    this.pair = start;
    this.gamma = gamma;
    this.minimizes = minimizes;
    this.budget = budget;
    multiplier = start.x().times(0);
  }

  P point() {
    return pair.point();
  }

  /** Returns whether the watcher became content. */
  public boolean run(Watcher<P> watcher) {
    double omega = FIRST_OMEGA;
    double eta = FIRST_ETA;
    for (int subproblem = 0; subproblem < MOST_SUBPROBLEMS && !budget.isSpent(); subproblem++) {
      unit = gamma;
      double stationarity = Double.POSITIVE_INFINITY;
      for (int step = 0;
          step < MOST_TANGENT_STEPS && stationarity > omega && !budget.isSpent();
          step++) {
        stationarity = tangentStep();
        if (Double.isNaN(stationarity)) {
          return false;
        }
        if (watcher.suffices(point(), gamma, stationarity <= LAST_OMEGA)) {
          return true;
        }
      }
      Matrix g = pair.x().times(pair.y()).shifted(-1);
      if (g.norm() <= eta) {

        multiplier = multiplier.plus(g.times(1 / penalty));
        omega = Math.max(LAST_OMEGA, omega * Math.pow(penalty, BETA));
        eta = eta * Math.pow(penalty, BETA);
      } else {
        penalty *= TAU;
        omega = FIRST_OMEGA * Math.pow(penalty, ALPHA);
        eta = FIRST_ETA * Math.pow(penalty, ALPHA);
      }
    }
    return false;
  }

  private double merit(Matrix x, Matrix y, double level) {
    Matrix g = x.times(y).shifted(-1);
    return level / unit + multiplier.dot(g) + g.dot(g) / (2 * penalty);
  }

  /**
   * Takes one step, and returns a bound on the projected gradient of the paper's test (6); NaN if
   * the program fails. The model's gradient at its minimum lies in the normal cone, so its distance
   * from that of Φ is such a bound.
   */
  private double tangentStep() {
    Matrix oldX = pair.x();
    Matrix oldY = pair.y();
    Matrix relative = pair.size(-0.5);
    Lmi lmi = new Lmi();
    Affine level = minimizes ? lmi.scalar().times(gamma) : Affine.of(gamma);
    InversePair.Trial<P> trial = pair.require(lmi, level, gamma);
    Affine linearized =
        trial
            .x()
            .times(oldY)
            .plus(trial.y().premultipliedBy(oldX))
            .minus(oldX.times(oldY))
            .shifted(-1);
    double before = merit(oldX, oldY, gamma);
    double scale = 1 / Math.max(1, Math.abs(before));
    lmi.minimize(
        level.times(1 / unit).plus(linearized.dot(multiplier)).times(scale).plus(trial.price()));
    lmi.penalize(scale / penalty, linearized);
    lmi.penalize(damping, trial.x().minus(oldX).congruence(relative));
    lmi.penalize(damping, trial.y().minus(oldY).congruence(relative));
    LmiSolution solution = lmi.solve(budget::isSpent);
    if (!solution.isUsable()) {
      return Double.NaN;
    }
    Matrix dx = solution.value(trial.x()).minus(oldX);
    Matrix dy = solution.value(trial.y()).minus(oldY);
    double rise = solution.number(level) - gamma;
    double promised =
        before - (solution.details().value() - solution.number(trial.price())) / scale;
    double length = 1;
    while (promised > 0
        && length > 1e-3
        && merit(oldX.plus(dx.times(length)), oldY.plus(dy.times(length)), gamma + length * rise)
            > before - 0.1 * length * promised) {
      length /= 2;
    }
    Matrix x = oldX.plus(dx.times(length));
    Matrix y = oldY.plus(dy.times(length));
    Matrix modelled = multiplier.plus(solution.value(linearized).times(1 / penalty));
    Matrix actual = multiplier.plus(x.times(y).shifted(-1).times(1 / penalty));
    Matrix pull = pair.size(-1).times(Math.sqrt(damping / scale));
    Matrix byX = actual.times(y.transposed()).minus(modelled.times(oldY.transposed()));
    Matrix byY = x.transposed().times(actual).minus(oldX.transposed().times(modelled));
    double stationarity =
        length < 1
            ? Double.POSITIVE_INFINITY
            : Math.hypot(
                pair.movable(byX).minus(pull.times(dx).times(pull)).norm(),
                pair.movable(byY).minus(pull.times(dy).times(pull)).norm());
    damping = length < 1 ? 4 * damping / length : Math.max(LEAST_DAMPING, damping / 3);
    Optional<InversePair.Moved<P>> move = trial.step().apply(solution, length);
    if (move.isEmpty()) {
      return Double.NaN;
    }
    pair = move.get().to();
    gamma += length * rise;
    multiplier = move.get().backward().times(multiplier).times(move.get().forward());
    return stationarity;
  }
}
