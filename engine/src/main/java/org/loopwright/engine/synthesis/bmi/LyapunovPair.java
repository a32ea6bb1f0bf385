package org.loopwright.engine.synthesis.bmi;

import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;

/** The X and Y of the {@link Elimination} inequalities, which are inverses for a static gain. */
record LyapunovPair(Elimination point) implements InversePair<Elimination> {
  @Override
  public Matrix x() {
    return point.point(1);
  }

  @Override
  public Matrix y() {
    return x();
  }

  @Override
  public Matrix size(double power) {
    return point.point(power);
  }

  @Override
  public Matrix movable(Matrix gradient) {
    return gradient.symmetrized();
  }

  @Override
  public Trial<Elimination> require(Lmi lmi, Affine gamma, double level) {
    Elimination.Unknowns unknowns = point.require(lmi, gamma, level);
    return new Trial<>(
        unknowns.x(),
        unknowns.y(),
        Affine.of(0),
        (solution, length) ->
            point
                .move(
                    x().plus(solution.value(unknowns.x()).minus(x()).times(length)),
                    y().plus(solution.value(unknowns.y()).minus(y()).times(length)))
                .map(
                    move ->
                        new Moved<>(new LyapunovPair(move.to()), move.forward(), move.backward())));
  }
}
