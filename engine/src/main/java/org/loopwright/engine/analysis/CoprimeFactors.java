package org.loopwright.engine.analysis;

import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Riccati;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.StateSpace;

/**
 * The normalized right coprime factors G = N M⁻¹ of a continuous system, for which [N; M] is stable
 * and keeps energy. One Riccati equation gives them, in O(n³).
 *
 * @param feedback the state feedback that stabilizes the factors
 */
public record CoprimeFactors(StateSpace system, Matrix riccatiSolution, Matrix feedback) {
  /** Nothing if the system has a hidden mode that is not stable. */
  public static Optional<CoprimeFactors> of(StateSpace system) {
    Matrix dt = system.d().transposed();
    Matrix inverse = dt.timesOwnTranspose().shifted(1).inverse();
    Matrix cross = inverse.times(dt).times(system.c());
    Matrix drive = inverse.times(system.b().transposed());
    Matrix q =
        system.c().transposed().times(system.d().timesOwnTranspose().shifted(1).solve(system.c()));
    return Riccati.stabilizingSolution(
            system.a().minus(system.b().times(cross)), system.b().times(drive), q)
        .map(x -> new CoprimeFactors(system, x, cross.plus(drive.times(x)).negated()));
  }

  /** [N; M]. */
  public StateSpace stacked() {
    Matrix root =
        SymmetricEigen.of(system.d().transposed().timesOwnTranspose().shifted(1))
            .apply(value -> 1 / Math.sqrt(value));
    return new StateSpace(
        system.a().plus(system.b().times(feedback)),
        system.b().times(root),
        Matrix.above(system.c().plus(system.d().times(feedback)), feedback),
        Matrix.above(system.d().times(root), root));
  }

  /** N M⁻¹ of any stacked factors [N; M]. */
  public static StateSpace quotient(StateSpace stacked) {
    int p = stacked.outputs() - stacked.inputs();
    Matrix inverse = stacked.d().rowRange(p, stacked.outputs()).inverse();
    Matrix b = stacked.b().times(inverse);
    Matrix d = stacked.d().rowRange(0, p).times(inverse);
    Matrix c = stacked.c().rowRange(p, stacked.outputs());
    return new StateSpace(
        stacked.a().minus(b.times(c)), b, stacked.c().rowRange(0, p).minus(d.times(c)), d);
  }
}
