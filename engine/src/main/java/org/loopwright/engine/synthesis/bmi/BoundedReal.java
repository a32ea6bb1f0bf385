package org.loopwright.engine.synthesis.bmi;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.sdp.Affine;

/**
 * The bounded real lemma: a system is stable with an H∞ norm below γ exactly if, for some X ≻ 0,
 *
 * <pre>
 * [AᵀX + XA   XB    Cᵀ ]
 * [BᵀX       −γI    Dᵀ ]  ≺ 0.
 * [C          D    −γI ]
 * </pre>
 *
 * <p>Without inputs and outputs it is Lyapunov's inequality.
 */
final class BoundedReal {
  private BoundedReal() {}

  /** The matrix for a given system. */
  static Affine inLyapunovMatrix(StateSpace system, Affine x, Affine gamma) {
    return matrix(
        x.times(system.a()),
        x.times(system.b()),
        Affine.of(system.c()),
        Affine.of(system.d()),
        gamma);
  }

  /** Its value at X = I. */
  static Matrix atIdentity(StateSpace system, double gamma) {
    return inLyapunovMatrix(system, Affine.of(Matrix.identity(system.order())), Affine.of(gamma))
        .constant();
  }

  /** The matrix at X = I, for a plant without D22 under u = K y. */
  static Affine inGain(GeneralizedPlant plant, Affine gain, Affine gamma) {
    Affine fromState = gain.times(plant.c2());
    Affine fromInput = gain.times(plant.d21());
    return matrix(
        fromState.premultipliedBy(plant.b2()).plus(plant.a()),
        fromInput.premultipliedBy(plant.b2()).plus(plant.b1()),
        fromState.premultipliedBy(plant.d12()).plus(plant.c1()),
        fromInput.premultipliedBy(plant.d12()).plus(plant.d11()),
        gamma);
  }

  private static Affine matrix(Affine xa, Affine xb, Affine c, Affine d, Affine gamma) {
    return Affine.symmetricBlocks(
        Affine.row(xa.plusTranspose()),
        Affine.row(xb.transposed(), gamma.scaling(Matrix.identity(d.columns())).negated()),
        Affine.row(c, d, gamma.scaling(Matrix.identity(d.rows())).negated()));
  }

  /**
   * The diagonal congruence that brings the rows of the matrix to about unit size, at X = I and a
   * γ.
   */
  static Matrix equilibration(StateSpace system, double gamma) {
    int n = system.order();
    double[] rates =
        IntStream.range(0, n)
            .mapToDouble(
                i ->
                    system.a().rowRange(i, i + 1).norm()
                        + system.a().columnRange(i, i + 1).norm()
                        + (Math.pow(system.b().rowRange(i, i + 1).norm(), 2)
                                + Math.pow(system.c().columnRange(i, i + 1).norm(), 2))
                            / gamma)
            .toArray();
    double usual =
        Math.exp(Arrays.stream(rates).filter(rate -> rate > 0).map(Math::log).average().orElse(0));
    return Matrix.diagonal(
        IntStream.range(0, n + system.inputs() + system.outputs())
            .mapToDouble(i -> 1 / Math.sqrt(i >= n ? gamma : rates[i] > 0 ? rates[i] : usual))
            .toArray());
  }

  /**
   * The plant without w and z, and with A − αI for A: whatever stabilizes it has an abscissa below
   * α.
   */
  static GeneralizedPlant forAbscissa(GeneralizedPlant plant, double abscissa) {
    StateSpace loop = plant.p22();
    return plant.with(new StateSpace(loop.a().shifted(-abscissa), loop.b(), loop.c(), loop.d()));
  }

  /** The map from w to z without feedback. */
  static StateSpace openLoop(GeneralizedPlant plant) {
    return plant.system().block(0, plant.errors(), 0, plant.disturbances());
  }
}
