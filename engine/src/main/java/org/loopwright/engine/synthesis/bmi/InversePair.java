package org.loopwright.engine.synthesis.bmi;

import java.util.Optional;
import java.util.function.BiFunction;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;

/**
 * A point inside some matrix inequalities, two of whose variables X and Y are wanted to be each
 * other's inverse. Immutable.
 *
 * @param <P> the kind of point that a step leads to
 */
public interface InversePair<P> {
  /**
   * The variables of one program.
   *
   * @param price a small term of the objective that keeps the other variables from drifting
   * @param step goes a share of the way to a solution; nothing if rounding prevents it
   */
  record Trial<P>(
      Affine x, Affine y, Affine price, BiFunction<LmiSolution, Double, Optional<Moved<P>>> step) {}

  /** A new point, in whose coordinates a multiplier Λ of X Y − I is backward · Λ · forward. */
  record Moved<P>(InversePair<P> to, Matrix forward, Matrix backward) {}

  P point();

  Matrix x();

  Matrix y();

  /** A power of the positive definite matrix against which a change of X or Y is measured. */
  Matrix size(double power);

  /** The part of a gradient by X or Y along which they can move. */
  Matrix movable(Matrix gradient);

  /**
   * Adds the inequalities to a program.
   *
   * @param level the point's own γ
   */
  Trial<P> require(Lmi lmi, Affine gamma, double level);
}
