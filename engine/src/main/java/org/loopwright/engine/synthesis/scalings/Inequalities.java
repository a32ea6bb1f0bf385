package org.loopwright.engine.synthesis.scalings;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Constraint;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.bmi.Elimination;

/**
 * One program on the synthesis inequalities of Apkarian and Tuan (1998, theorem 2.1), stated in the
 * units of a {@link ScaledPoint}.
 *
 * <p>Wherever the measurement and the control are zero,
 *
 * <pre>2 xᵀX ẋ + (zΔ + wΔ)ᵀ W (zΔ − wΔ) + zᵀz/γ − γ wᵀw &lt; 0,</pre>
 *
 * <p>the same holds with Y and V for the transposed plant, and [X I; I Y] ⪰ 0. If also W V = I, a
 * controller of the plant's order keeps the gain from w to z below γ, however Δ varies. Without
 * that equation, a controller that is scheduled on Δ does. Where a block's scalings are two
 * numbers, their product must be at least 1, which is the convex half of the equation (Apkarian and
 * Gahinet 1995). A program costs O(n⁶).
 */
final class Inequalities {
  /** How many times its unit a scaling may become in one program. */
  private static final double MOST_GROWTH = 1e3;

  /**
   * The inequality of the plant, or that of its transpose.
   *
   * @param rows takes the given plant's state into the program's units
   * @param change takes the program's state and inputs into the given plant's
   * @param unseen those of them that the measurement does not see, on which the constraint is
   *     stated
   */
  record Side(Constraint constraint, Matrix rows, Matrix change, Matrix unseen) {}

  final Lmi lmi;
  final Affine gamma;
  final Affine w;
  final Affine v;
  final Side own;
  final Side dual;
  private final ScaledPoint point;
  private final Elimination.Unknowns lyapunov;

  private Inequalities(Lmi lmi, ScaledPoint point, Affine gamma, boolean tunesScalings) {
    this.lmi = lmi;
    this.point = point;
    this.gamma = gamma;
    Channels channels = point.channels();
    GeneralizedPlant plant = point.states().plant();
    Affine x = lmi.symmetric(plant.order());
    Affine y = lmi.symmetric(plant.order());
    w =
        tunesScalings
            ? channels.variable(lmi, MOST_GROWTH).congruence(Channels.root(point.w()))
            : Affine.of(point.w());
    v =
        tunesScalings
            ? channels.variable(lmi, MOST_GROWTH).congruence(Channels.root(point.v()))
            : Affine.of(point.v());
    own = side(plant, x, w, point.w(), point.forward(), point.backward());
    dual =
        side(
            plant.transposed(),
            y,
            v,
            point.v(),
            point.backward().transposed(),
            point.forward().transposed());
    lyapunov = point.states().couple(lmi, x, y);
    for (int block : tunesScalings ? channels.scalars() : List.<Integer>of()) {
      int at = channels.offset(block);
      double s = point.w().get(at, at);
      double sigma = point.v().get(at, at);
      lmi.require(
          Affine.symmetricBlocks(
                  Affine.row(channels.entry(w, block).times(1 / s)),
                  Affine.row(
                      Affine.of(1 / Math.sqrt(s * sigma)),
                      channels.entry(v, block).times(1 / sigma)))
              .positiveSemidefinite());
    }
  }

  /** In X, Y and the scalings, for a γ of the given program. */
  static Inequalities in(Lmi lmi, ScaledPoint point, Affine gamma) {
    return new Inequalities(lmi, point, gamma, true);
  }

  /** In X and Y, and perhaps the scalings, at the point's γ. */
  static Inequalities atGamma(ScaledPoint point, boolean tunesScalings) {
    return new Inequalities(new Lmi(), point, Affine.of(point.gamma()), tunesScalings);
  }

  /** In X, Y and γ, and perhaps the scalings. */
  static Inequalities withGamma(ScaledPoint point, boolean tunesScalings) {
    Lmi lmi = new Lmi();
    return new Inequalities(lmi, point, lmi.scalar().times(point.gamma()), tunesScalings);
  }

  private Side side(
      GeneralizedPlant plant,
      Affine x,
      Affine scaling,
      Matrix usual,
      Matrix forward,
      Matrix backward) {
    int n = plant.order();
    int q = usual.rows();
    int m = plant.disturbances();
    int p = plant.errors();
    Matrix root = Channels.root(usual);
    double unit = 1 / Math.sqrt(point.gamma());
    Matrix right = Matrix.blockDiagonal(root.inverse(), Matrix.identity(m - q).times(unit));
    Matrix left = Matrix.blockDiagonal(root, Matrix.identity(p - q).times(unit));
    Matrix shrink = point.states().point(-0.5);
    Matrix grow = point.states().point(0.5);
    GeneralizedPlant scaled =
        plant
            .with(plant.system().transformed(grow, shrink))
            .filtered(StateSpace.gain(right), StateSpace.gain(left));
    SignalBasis basis = SignalBasis.of(scaled);
    Matrix signals = basis.all().times(basis.unseen());
    Matrix outputs = Matrix.beside(scaled.c1(), scaled.d11()).times(signals);
    Matrix into = signals.rowRange(n, n + q);
    Matrix outOf = outputs.rowRange(0, q);
    Affine ratio = ratio();
    Affine supply =
        x.premultipliedBy(signals.rowRange(0, n).transposed())
            .times(Matrix.beside(scaled.a(), scaled.b1()).times(signals))
            .plus(
                scaling
                    .congruence(root.inverse())
                    .premultipliedBy(outOf.plus(into).transposed())
                    .times(outOf.minus(into).times(0.5)))
            .plusTranspose()
            .minus(ratio.scaling(signals.rowRange(n + q, n + m).transposed().timesOwnTranspose()));
    Constraint constraint =
        Affine.symmetricBlocks(
                Affine.row(supply),
                Affine.row(
                    Affine.of(outputs.rowRange(q, p)),
                    ratio.scaling(Matrix.identity(p - q)).negated()))
            .negativeSemidefinite();
    return new Side(
        lmi.require(constraint),
        grow.times(backward),
        Matrix.blockDiagonal(forward.times(shrink), right).times(basis.all()),
        basis.unseen());
  }

  /** The γ as a multiple of the point's. */
  Affine ratio() {
    return gamma.times(1 / point.gamma());
  }

  /** The mean size of X and Y as a multiple of the point's, direction by direction. */
  Affine lyapunovSize() {
    Matrix weights = point.states().point(-1);
    return lyapunov.x().plus(lyapunov.y()).dot(weights).times(0.5 / Math.max(1, weights.rows()));
  }

  /** Likewise of S and Σ. */
  Affine scalingSize() {
    return w.dot(point.w().symmetrized().inverse())
        .plus(v.dot(point.v().symmetrized().inverse()))
        .times(0.5 / w.rows());
  }

  /** The blocks of W, or of V, that a solution has taken near to their bound. */
  Set<Integer> unbounded(LmiSolution solution, boolean ofDual) {
    Matrix growth =
        solution.value(
            (ofDual ? v : w).congruence(Channels.root(ofDual ? point.v() : point.w()).inverse()));
    Channels channels = point.channels();
    return IntStream.range(0, channels.deltas().size())
        .filter(
            block ->
                channels.picker(block).times(growth).dot(channels.picker(block))
                    > 0.2 * MOST_GROWTH)
        .boxed()
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Minimizes an objective; nothing unless that gives a point that meets the inequalities. */
  Optional<ScaledPoint> minimize(Affine objective, double tolerance, Budget budget) {
    lmi.minimize(objective);
    LmiSolution solution = lmi.solve(budget::isSpent, tolerance);
    return solution.isUsable() ? towards(solution, 1) : Optional.empty();
  }

  /**
   * The point a share of the way to a solution; nothing unless its matrices are positive definite.
   */
  Optional<ScaledPoint> towards(LmiSolution solution, double share) {
    BiFunction<Matrix, Affine, Matrix> mix =
        (from, to) -> from.times(1 - share).plus(solution.value(to).times(share));
    Matrix newW = point.channels().nearest(mix.apply(point.w(), w));
    Matrix newV = point.channels().nearest(mix.apply(point.v(), v));
    double level = mix.apply(Matrix.row(point.gamma()), gamma).get(0, 0);
    if (!(level > 0) || Cholesky.of(Matrix.blockDiagonal(newW, newV).symmetrized()).isEmpty()) {
      return Optional.empty();
    }
    Matrix here = point.states().point(1);
    return point
        .states()
        .move(mix.apply(here, lyapunov.x()), mix.apply(here, lyapunov.y()))
        .map(
            move ->
                new ScaledPoint(
                    point.channels(),
                    move.to(),
                    point.forward().times(move.forward()),
                    move.backward().times(point.backward()),
                    newW,
                    newV,
                    level));
  }
}
