package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;

/**
 * The steps that a {@link Barrier} offers at a point, from one factorization of its {@link
 * LyapunovBlock} (Hol 2006, sections 7.1.3, 7.1.4 and 7.2.4).
 *
 * <p>The Hessian is H = Hc + Hn, with Hc that of the linearized constraints. The trust region is
 * the Dikin ellipsoid of Hc, so its steps are the multiples of −(Hc + τ Hn)⁻¹g for τ = 1/(1 + λ)
 * between 0 and 1. X is eliminated, which leaves a small system for each τ.
 */
final class NewtonSystem {
  private static final int BISECTIONS = 30;

  private final BarrierDerivatives derivatives;
  private final LyapunovBlock block;
  private final int states;

  /** How X follows each numbered variable, under Hc and under Hn. One row each. */
  private final Matrix followers;

  private final Matrix bilinearFollowers;

  /** The step in X alone. */
  private final Matrix centering;

  private final double centeringDecrease;
  private final Matrix gradient;
  private final Matrix bilinearGradient;

  /** The small system is convex + τ linear + τ² quadratic. */
  private final Matrix convex;

  private final Matrix linear;
  private final Matrix quadratic;

  /**
   * A step.
   *
   * @param decrement minus the slope of the barrier along it
   */
  record Step(BarrierPoint change, double decrement) {}

  NewtonSystem(Barrier barrier, BarrierPoint point, boolean tunesGain) {
    derivatives = new BarrierDerivatives(barrier, point, tunesGain);
    block = derivatives.lyapunovBlock();
    states = point.x().rows();
    int count = derivatives.count();
    List<Matrix> sides = new ArrayList<>();
    IntStream.range(0, count).forEach(i -> sides.add(derivatives.convexCoupling(i)));
    IntStream.range(0, count).forEach(i -> sides.add(derivatives.bilinearCoupling(i)));
    sides.add(derivatives.lyapunovGradient());
    List<Matrix> solved = block.solve(sides).stream().map(Matrix::negated).toList();
    followers = Stacked.rows(solved.subList(0, count));
    bilinearFollowers = Stacked.rows(solved.subList(count, 2 * count));
    centering = Stacked.rows(solved.subList(2 * count, 2 * count + 1));
    Matrix couplings = Stacked.rows(sides.subList(count, 2 * count));
    Matrix lyapunovGradient = Stacked.rows(sides.subList(2 * count, 2 * count + 1));
    centeringDecrease = -lyapunovGradient.dot(centering);
    gradient = derivatives.gradient().plus(followers.times(lyapunovGradient.transposed()));
    bilinearGradient = couplings.times(centering.transposed());
    // As a Gram matrix this Schur complement keeps its digits near the boundary.
    convex = derivatives.convexHessian(solved.subList(0, count));
    linear =
        derivatives
            .indefinite()
            .plus(Stacked.plusTranspose(couplings.times(followers.transposed())));
    quadratic = couplings.times(bilinearFollowers.transposed()).symmetrized();
  }

  private Matrix reduced(double tau) {
    return convex.plus(linear.times(tau)).plus(quadratic.times(tau * tau));
  }

  /** The largest τ up to 1 for which Hc + τ Hn is positive definite. */
  double largestTau() {
    if (Cholesky.of(reduced(1)).isPresent()) {
      return 1;
    }
    double low = 0;
    double high = 1;
    for (int i = 0; i < BISECTIONS && high - low > 1e-4 * high; i++) {
      double middle = (low + high) / 2;
      if (Cholesky.of(reduced(middle)).isPresent()) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The step −(Hc + τ Hn)⁻¹g, which is Newton's for τ = 1. */
  Step corrector(double mu, double tau) {
    Matrix side = gradient.plus(gammaUnit().times(1 / mu)).plus(bilinearGradient.times(tau));
    Matrix numbered = Definite.factor(reduced(tau)).solve(side).negated();
    Matrix row = numbered.transposed();
    Matrix x = centering.plus(row.times(followers)).plus(row.times(bilinearFollowers).times(tau));
    return new Step(
        derivatives.step(Stacked.row(x, 0, states, states), numbered),
        centeringDecrease - side.dot(numbered));
  }

  /** The step that lowers γ most within the Dikin ellipsoid. */
  BarrierPoint predictor() {
    Matrix solved = Definite.factor(convex).solve(gammaUnit());
    Matrix numbered = solved.times(-1 / Math.sqrt(solved.get(0, 0)));
    return derivatives.step(
        Stacked.row(numbered.transposed().times(followers), 0, states, states), numbered);
  }

  /** The change in X that best cancels the second-order term which a step leaves in 𝓑. */
  BarrierPoint bend(BarrierPoint step) {
    return derivatives.step(
        block.solve(List.of(derivatives.bilinearResidual(step))).get(0).negated(),
        gradient.times(0));
  }

  private Matrix gammaUnit() {
    return Matrix.build(gradient.rows(), 1, (i, j) -> i == 0 ? 1 : 0);
  }
}
