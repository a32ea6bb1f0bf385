package org.loopwright.engine.synthesis.scalings;

import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.synthesis.bmi.InversePair;
import org.loopwright.engine.synthesis.bmi.PartialLagrangian;

/**
 * The scalings W and V for the {@link PartialLagrangian}, which solves W V = I (Noll, Torki and
 * Apkarian 2004, section 7.4).
 *
 * @param units the point's {@link ScaledPoint#balance}, in which both are stated
 */
record ScalingPair(ScaledPoint point, Matrix units) implements InversePair<ScaledPoint> {
  /** How far above the gain-scheduled optimum the start lies. */
  private static final double START = 1.5;

  private static final double ATTAINED = 1.001;

  /** Minimizes γ, and returns whether the method converged to a scaling that attains it. */
  static boolean minimize(Search search) {
    ScaledPoint start = search.centre(START * search.scheduled.gamma());
    return new PartialLagrangian<>(
            new ScalingPair(start, start.balance()), start.gamma(), true, search.budget)
        .run((point, gamma, stationary) -> search.offer(point) <= ATTAINED * gamma && stationary);
  }

  @Override
  public Matrix x() {
    return units.inverse().transposed().times(point.w()).times(units.inverse());
  }

  @Override
  public Matrix y() {
    return units.times(point.v()).times(units.transposed());
  }

  @Override
  public Matrix size(double power) {
    return SymmetricEigen.of(x().timesOwnTranspose().plus(y().timesOwnTranspose()).times(0.5))
        .apply(value -> Math.pow(value, power / 2));
  }

  @Override
  public Matrix movable(Matrix gradient) {
    return point.channels().nearest(gradient);
  }

  @Override
  public Trial<ScaledPoint> require(Lmi lmi, Affine gamma, double level) {
    Inequalities program = Inequalities.in(lmi, point, gamma);
    return new Trial<>(
        program.w.congruence(units.inverse()),
        program.v.congruence(units.transposed()),
        program.lyapunovSize().times(Search.GROWTH_PRICE),
        (solution, length) -> program.towards(solution, length).map(this::movedTo));
  }

  private Moved<ScaledPoint> movedTo(ScaledPoint next) {
    ScalingPair pair = new ScalingPair(next, next.balance());
    Matrix forward = units.times(pair.units.inverse());
    return new Moved<>(pair, forward, forward.inverse());
  }
}
