package org.loopwright.engine.synthesis.certificate;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Riccati;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.GeneralizedPlant;

/**
 * Proves that no controller of a box stabilizes the loop, even if the unstable mode is hidden from
 * w or z.
 *
 * <p>The proof is a symmetric Y, with a positive direction, for which (A − σI)ᵀY + Y(A − σI) is
 * positive definite on the whole box, with σ ≥ 0. If A were stable, Y would be negative definite. Y
 * comes from the Riccati equation of a small-gain test on the line Re s = σ. Costs O(n³).
 */
final class Instability {
  /** The sizes of the margin, relative to the growth rate, that are tried. */
  private static final double[] MARGINS = {1e-3, 1e-7};

  /** A slower growth than this share of the fastest pole may be rounding in the plant. */
  private static final double LEAST_GROWTH = 1e-10;

  private Instability() {}

  /** A delay has no finite state, so its boxes are left to the relaxation. */
  static boolean isProved(BoxedLoop loop) {
    return loop.loops.members.stream()
        .filter(member -> member.delay() == 0 && member.undelayed().order() > 0)
        .anyMatch(member -> isProved(loop, member.undelayed()));
  }

  private static boolean isProved(BoxedLoop loop, GeneralizedPlant plant) {
    int n = plant.order();
    Optional<Enclosure> found = model(loop, plant);
    if (found.isEmpty()) {
      return false;
    }
    List<Complex> poles = Eigen.valuesOf(found.get().middle().block(0, n, 0, n));
    double growth = poles.stream().mapToDouble(Complex::re).max().orElseThrow();
    if (!(growth > LEAST_GROWTH * FrequencyGrid.Band.of(poles).high())) {
      return false;
    }
    double next =
        poles.stream().mapToDouble(Complex::re).filter(re -> re < growth / 2).max().orElse(-growth);
    double line = Math.max(0, (growth + next) / 2);
    Complex pole = Collections.max(poles, Comparator.comparingDouble(Complex::re));
    Enclosure model = shiftedAndScaled(found.get(), n, new Complex(line, pole.im()));
    return Arrays.stream(MARGINS)
        .anyMatch(
            margin ->
                witness(model.middle(), n, margin * growth)
                    .filter(y -> proves(model, y))
                    .isPresent());
  }

  /** The map from [x; q] to [x′; p], around the centre of the box. */
  private static Optional<Enclosure> model(BoxedLoop loop, GeneralizedPlant plant) {
    Matrix spread = loop.spread();
    Matrix states =
        Matrix.beside(
            Matrix.identity(plant.order()), Matrix.zeros(plant.order(), spread.columns()));
    return Enclosure.of(Matrix.identity(plant.controls()))
        .minus(loop.centre().times(plant.d22()))
        .solve(Enclosure.beside(loop.centre().times(plant.c2()), Enclosure.of(spread)))
        .map(
            u -> {
              Enclosure signals = Enclosure.above(Enclosure.of(states), u);
              return Enclosure.above(
                  Enclosure.of(Matrix.beside(plant.a(), plant.b2())).times(signals),
                  Enclosure.of(loop.gather())
                      .times(Matrix.beside(plant.c2(), plant.d22()))
                      .times(signals));
            });
  }

  /** Moves the line through a point to the axis, and evens out each channel's gains near it. */
  private static Enclosure shiftedAndScaled(Enclosure model, int n, Complex point) {
    Matrix m = model.middle();
    int size = m.rows();
    Matrix a = m.block(0, n, 0, n);
    ComplexMatrix inverse =
        ComplexMatrix.identity(n).times(point).minus(ComplexMatrix.of(a)).inverse();
    double[] scales = new double[size];
    for (int i = 0; i < size; i++) {
      double ratio =
          i < n
              ? 1
              : ComplexMatrix.of(m.block(i, i + 1, 0, n)).times(inverse).gain()
                  / inverse.times(ComplexMatrix.of(m.block(0, n, i, i + 1))).gain();
      scales[i] = ratio > 0 && Double.isFinite(ratio) ? Balancing.powerOfTwo(Math.sqrt(ratio)) : 1;
    }
    Matrix shift = Matrix.build(size, size, (i, j) -> i == j && i < n ? point.re() : 0);
    return Enclosure.of(Matrix.diagonal(Arrays.stream(scales).map(scale -> 1 / scale).toArray()))
        .times(model.minus(Enclosure.of(shift)))
        .times(Matrix.diagonal(scales));
  }

  private static Optional<Matrix> witness(Matrix model, int n, double margin) {
    int size = model.rows();
    Matrix b = model.block(0, n, n, size);
    Matrix c = model.block(n, size, 0, n);
    Matrix d = model.block(n, size, n, size);
    return Cholesky.of(d.transposed().timesOwnTranspose().negated().shifted(0.99))
        .flatMap(
            room -> {
              Matrix cross = d.transposed().times(c);
              return Riccati.stabilizingSolution(
                  model.block(0, n, 0, n).plus(b.times(room.solve(cross))),
                  b.times(room.solve(b.transposed())).shifted(margin).negated(),
                  c.transposed()
                      .timesOwnTranspose()
                      .plus(cross.transposed().times(room.solve(cross)))
                      .shifted(margin));
            })
        .map(x -> x.symmetrized().negated())
        .filter(Matrix::isFinite);
  }

  /** Whether 2 xᵀY x′ > |p|² − |q|², which is not negative, and vᵀY v > 0 for some v. */
  private static boolean proves(Enclosure model, Matrix y) {
    int n = y.rows();
    int size = model.rows();
    Enclosure p = model.block(n, size, 0, size);
    Matrix identity = Matrix.identity(size);
    Enclosure form =
        Enclosure.of(identity.columnRange(0, n).times(y))
            .times(model.block(0, n, 0, size))
            .plusTranspose()
            .minus(p.transposed().times(p))
            .plus(Enclosure.of(identity.columnRange(n, size).timesOwnTranspose()));
    Matrix direction = SymmetricEigen.of(y).vectors().columnRange(n - 1, n);
    return form.isPositiveDefinite()
        && Enclosure.of(y).congruence(Enclosure.of(direction)).isPositiveDefinite();
  }
}
