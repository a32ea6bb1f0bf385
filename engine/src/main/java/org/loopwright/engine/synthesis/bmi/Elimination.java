package org.loopwright.engine.synthesis.bmi;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;

/**
 * The synthesis inequalities that remain when the projection lemma has removed the gain from the
 * {@link BoundedReal} lemma (Hol 2006, equations 2.25 to 2.27), around a point X, Y.
 *
 * <p>Any solution belongs to a controller of the plant's order, and one with X Y = I to a static
 * gain. The plant has no D22. It is held in the state coordinates in which X = Y is diagonal, which
 * change no controller but keep the inequalities well scaled near that point. Immutable.
 */
public final class Elimination {

  /** The variables of one program. */
  public record Unknowns(Affine x, Affine y) {}

  /**
   * The same inequalities around another point.
   *
   * @param forward the T for which the old state is T times the new one
   * @param backward its inverse
   */
  public record Move(Elimination to, Matrix forward, Matrix backward) {}

  private final GeneralizedPlant plant;

  /** The diagonal of X and Y. It falls, except after {@link #withStatesOf}. */
  private final double[] sigma;

  private Elimination(GeneralizedPlant plant, double[] sigma) {
    this.plant = plant;
    this.sigma = sigma;
  }

  /** Around X = Y = I. */
  public static Elimination of(GeneralizedPlant plant) {
    return new Elimination(plant, DoubleStream.generate(() -> 1).limit(plant.order()).toArray());
  }

  public GeneralizedPlant plant() {
    return plant;
  }

  /** The same point for a changed plant. */
  Elimination on(UnaryOperator<GeneralizedPlant> change) {
    return new Elimination(change.apply(plant), sigma);
  }

  /** X, which is also Y, to a power. */
  public Matrix point(double power) {
    return Matrix.diagonal(Arrays.stream(sigma).map(value -> Math.pow(value, power)).toArray());
  }

  /** The trace of X Y − I, which vanishes exactly for a static gain. */
  double excess() {
    return Arrays.stream(sigma).map(value -> value * value - 1).sum();
  }

  /**
   * Adds X and Y to a program, with the three inequalities.
   *
   * @param level the size that γ is expected to have
   */
  Unknowns require(Lmi lmi, Affine gamma, double level) {
    Affine x = lmi.symmetric(sigma.length);
    Affine y = lmi.symmetric(sigma.length);
    lmi.require(projected(plant, x, gamma, level).negativeSemidefinite());
    lmi.require(projected(plant.transposed(), y, gamma, level).negativeSemidefinite());
    return couple(lmi, x, y);
  }

  /** Requires [X I; I Y] ⪰ 0 of two variables that are I at the point, and returns X and Y. */
  public Unknowns couple(Lmi lmi, Affine x, Affine y) {
    lmi.require(
        Affine.symmetricBlocks(Affine.row(x), Affine.row(Affine.of(point(-1)), y))
            .positiveSemidefinite());
    return new Unknowns(x.congruence(point(0.5)), y.congruence(point(0.5)));
  }

  /** An orthonormal basis of the vectors that a matrix maps to zero. */
  public static Matrix kernel(Matrix matrix) {
    return ProjectionLemma.Range.of(matrix.transposed()).complement();
  }

  /**
   * The controller of the plant's order that this point proves a γ for; nothing unless the point is
   * strictly inside the inequalities.
   *
   * @param plant the one whose inequalities are meant, in these state coordinates. It may have a
   *     D22.
   */
  public Optional<StateSpace> controller(GeneralizedPlant plant, double gamma) {
    Matrix feedthrough = plant.withStatesOf(plant.order()).d22();
    return Reconstruction.controller(on(unused -> StaticForm.withoutFeedthrough(plant)), gamma)
        .map(StateSpace::packed)
        .map(
            gain ->
                StateSpace.unpacked(gain.times(feedthrough).shifted(1).solve(gain), plant.order()));
  }

  /**
   * The lemma's matrix on the directions that the measurement does not see, in the coordinates
   * where the point is I.
   */
  private Affine projected(GeneralizedPlant side, Affine x, Affine gamma, double level) {
    GeneralizedPlant unit = side.with(side.system().transformed(point(0.5), point(-0.5)));
    StateSpace open = BoundedReal.openLoop(unit);
    Matrix scales = BoundedReal.equilibration(open, level);
    return BoundedReal.inLyapunovMatrix(open, x, gamma)
        .congruence(
            scales.times(ProjectionLemma.Range.of(scales.times(measured(unit))).complement()));
  }

  /** The move to another point; nothing unless X and Y are positive definite. */
  public Optional<Move> move(Matrix x, Matrix y) {
    return Cholesky.of(x.symmetrized())
        .flatMap(
            ofX ->
                Cholesky.of(y.symmetrized())
                    .map(
                        ofY -> {
                          Svd svd = Svd.of(ofX.lower().transposed().times(ofY.lower()));
                          double[] values =
                              IntStream.range(0, x.rows()).mapToDouble(svd::value).toArray();
                          Matrix scales =
                              Matrix.diagonal(
                                  Arrays.stream(values)
                                      .map(value -> 1 / Math.sqrt(value))
                                      .toArray());
                          Matrix forward = ofY.lower().times(svd.v()).times(scales);
                          Matrix backward = ofX.lower().times(svd.u()).times(scales).transposed();
                          return new Move(
                              new Elimination(
                                  plant.with(plant.system().transformed(backward, forward)),
                                  values),
                              forward,
                              backward);
                        }));
  }

  /** The inequalities around the solution of a program. */
  Optional<Elimination> at(LmiSolution solution, Unknowns unknowns) {
    return move(solution.value(unknowns.x), solution.value(unknowns.y)).map(Move::to);
  }

  /**
   * The point for the plant that holds a controller's states too, by Hol's lemma 2.10. The states
   * take up the directions in which X − Y⁻¹ is largest, so at the plant's order X Y = I.
   */
  Elimination withStatesOf(int order) {
    int n = sigma.length;
    // X = [1 u; u σ] with u² = σ − 1/σ has the triangular factor [1 u; 0 1/√σ].
    Matrix u =
        Matrix.build(
            order, n, (i, j) -> i == j ? Math.sqrt(Math.max(0, sigma[i] - 1 / sigma[i])) : 0);
    DoubleFunction<Matrix> taken =
        power ->
            Matrix.build(n, n, (i, j) -> i != j ? 0 : i < order ? Math.pow(sigma[i], power) : 1);
    Matrix unit = Matrix.identity(order);
    Matrix zeros = Matrix.zeros(n, order);
    GeneralizedPlant augmented = plant.withStatesOf(order);
    return new Elimination(
        augmented.with(
            augmented
                .system()
                .transformed(
                    Matrix.blocks(unit, u, zeros, taken.apply(-0.5)),
                    Matrix.blocks(
                        unit, u.times(taken.apply(0.5)).negated(), zeros, taken.apply(0.5)))),
        IntStream.range(0, order + n)
            .mapToDouble(i -> i < order + Math.min(order, n) ? 1 : sigma[i - order])
            .toArray());
  }

  /**
   * The static gain that goes best, at a γ, with the Lyapunov matrix I, which lies midway between X
   * and Y⁻¹ (Hol 2006, section 2.3.2).
   */
  Optional<Matrix> gain(double gamma) {
    StateSpace open = BoundedReal.openLoop(plant);
    Matrix scales = BoundedReal.equilibration(open, gamma);
    return ProjectionLemma.solve(
        scales.times(BoundedReal.atIdentity(open, gamma)).times(scales),
        scales.times(
            Matrix.above(
                plant.b2(), Matrix.zeros(plant.disturbances(), plant.controls()), plant.d12())),
        scales.times(measured(plant)));
  }

  /** The directions of the lemma's matrix that the measurement sees. */
  private static Matrix measured(GeneralizedPlant side) {
    return Matrix.beside(side.c2(), side.d21(), Matrix.zeros(side.measurements(), side.errors()))
        .transposed();
  }
}
