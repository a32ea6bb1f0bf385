package org.loopwright.engine.synthesis.bmi;

import java.util.Arrays;
import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;

/**
 * The bilinear matrix inequality that proves a level of one goal, at a point where it holds. The
 * plant is kept in the coordinates in which that point's Lyapunov matrix P is the identity.
 *
 * <p>With (A, B, C, D) the closed loop under u = K y, the inequalities are those of Tran Dinh et
 * al. (2011), equations 31, 35, 24 and 25:
 *
 * <ul>
 *   <li>H∞ norm ≤ γ: [AᵀP + PA, PB, Cᵀ; ·, −γ, Dᵀ; ·, ·, −γ] ⪯ 0;
 *   <li>H2 norm ≤ η: [AᵀP + PA, PB; ·, −η] ⪯ 0, [P, Cᵀ; C, Z] ⪰ 0 and trace Z ≤ η;
 *   <li>decay rate ≥ β: AᵀP + PA + 2βP ⪯ 0;
 *   <li>pseudospectral decay ≥ β: the first with A + βI, B = Cᵀ = √ε I and γ = 1.
 * </ul>
 *
 * <p>Each product XᵀY + YᵀX is split as in their equation 18, and its concave half is linearized.
 * What remains is the product's own linearization plus ½ (ΔX + ΔY)ᵀ(ΔX + ΔY), an overestimate.
 *
 * <p>In Q = P⁻¹ the inequalities are the same ones for the transposed loop, except that the H2 norm
 * then has their equations 26 and 30. Both forms hold at the same points, but are approximated
 * differently.
 *
 * @param plant transposed, if the variable is Q
 * @param gainRate the ω in X = √ω UᵀP and Y = UᵀB₂ K C₂/√ω, where U spans the range of B₂
 * @param shiftRate the ω in X = √ω P and Y = β I/√ω
 * @param dual whether the variable is Q
 */
record GoalInequality(
    Goal goal,
    GeneralizedPlant plant,
    double level,
    double gainRate,
    double shiftRate,
    boolean dual) {
  /** A step may shrink P to this share. Longer steps jam it against the edge of its cone. */
  private static final double LEAST_SHARE = 0.4;

  /**
   * The columns of the identity that place each block row, or zeros for a row that is left out. The
   * last two hold the squares of the overestimates, as Schur complements.
   */
  private record Rows(Matrix x, Matrix w, Matrix z, Matrix gainSquare, Matrix shiftSquare) {
    /** The block row [ofX, ofW, 0, …]. */
    Matrix from(Matrix ofX, Matrix ofW) {
      return ofX.times(x.transposed()).plus(ofW.times(w.transposed()));
    }

    Matrix signals() {
      return Matrix.beside(w, z).timesOwnTranspose();
    }
  }

  GoalInequality(Goal goal, GeneralizedPlant plant, double level, double rate) {
    this(goal, plant, level, rate, rate, false);
  }

  /** The same point as proof of a level that asks for less. */
  GoalInequality relaxedTo(double other) {
    return new GoalInequality(goal, plant, other, gainRate, shiftRate, dual);
  }

  /** The same point with another split of the product of P and K. */
  GoalInequality withRateTimes(double factor) {
    return new GoalInequality(goal, plant, level, factor * gainRate, shiftRate, dual);
  }

  /** The same point in the other of P and Q. */
  GoalInequality flipped() {
    return new GoalInequality(goal, plant.transposed(), level, gainRate, shiftRate, !dual);
  }

  private boolean isEnergy() {
    return goal.kind() == Goal.Kind.H2;
  }

  private double shift() {
    return goal.kind().isNorm() ? 0 : level;
  }

  private Matrix oriented(Matrix gain) {
    return dual ? gain.transposed() : gain;
  }

  private Affine oriented(Affine gain) {
    return dual ? gain.transposed() : gain;
  }

  /** The plant with w and z scaled so that the present level of the norm is 1. */
  private GeneralizedPlant normalized() {
    double scale = goal.kind().isNorm() ? 1 / Math.sqrt(level) : 1;
    return plant.filtered(
        StateSpace.identity(plant.disturbances()).times(scale),
        StateSpace.identity(plant.errors()).times(scale));
  }

  /** The U with orthonormal columns that span the range of B₂, whatever the units of u. */
  private Matrix actuated() {
    Svd svd = Svd.of(plant.b2().times(Matrix.unitColumnScale(plant.b2())));
    return svd.u().columnRange(0, svd.rank(1e-13));
  }

  private Rows rows(int gainSquare, int shiftSquare) {
    int[] sizes = {plant.order(), plant.disturbances(), plant.errors(), gainSquare, shiftSquare};
    int absent = isEnergy() ? (dual ? 1 : 2) : -1;
    Matrix unit = Matrix.identity(Arrays.stream(sizes).sum() - (isEnergy() ? sizes[absent] : 0));
    Matrix[] places = new Matrix[sizes.length];
    int first = 0;
    for (int i = 0; i < sizes.length; i++) {
      places[i] =
          i == absent
              ? Matrix.zeros(unit.rows(), sizes[i])
              : unit.columnRange(first, first + sizes[i]);
      first += i == absent ? 0 : sizes[i];
    }
    return new Rows(places[0], places[1], places[2], places[3], places[4]);
  }

  /** The change that a step of the gain makes in the closed loop's A, relative to the rate. */
  Affine effectOf(Affine step) {
    return oriented(step).premultipliedBy(plant.b2().times(1 / gainRate)).times(plant.c2());
  }

  /**
   * Requires the convex inner approximation around this point, and returns its variable P or Q.
   *
   * @param step the change of the gain; nothing if it is held, which makes a norm's inequality
   *     linear
   * @param wanted the level to prove
   * @param moves whether that level may differ from the present one
   */
  Affine impose(Lmi lmi, Matrix gain, Optional<Affine> step, Affine wanted, boolean moves) {
    GeneralizedPlant scaled = normalized();
    StateSpace loop = scaled.close(StateSpace.gain(oriented(gain)));
    int n = loop.order();
    boolean shifts = moves && goal.kind().isDecay();
    Matrix range = step.isPresent() ? actuated() : Matrix.zeros(n, 0);
    Rows at = rows(range.columns(), shifts ? n : 0);
    Matrix gainSquare = at.gainSquare.times(range.transposed());
    Matrix shiftSquare = shifts ? at.shiftSquare : at.x.times(0);
    Affine change = step.map(this::oriented).orElse(Affine.of(oriented(gain).times(0)));

    Affine p = lmi.symmetric(n);
    Matrix byMatrix =
        gainSquare.times(Math.sqrt(gainRate / 2)).plus(shiftSquare.times(Math.sqrt(shiftRate / 2)));
    Matrix byGain =
        at.x
            .plus(gainSquare.times(1 / Math.sqrt(2 * gainRate)))
            .times(scaled.b2())
            .plus(at.z.times(scaled.d12()));
    Affine half =
        p.premultipliedBy(at.x)
            .times(at.from(loop.a().shifted(shift()), loop.b()))
            .plus(at.z.times(at.from(loop.c(), loop.d())))
            .plus(p.shifted(-1).premultipliedBy(byMatrix).times(at.x.transposed()))
            .plus(change.premultipliedBy(byGain).times(at.from(scaled.c2(), scaled.d21())));
    if (shifts) {
      Matrix byShift = at.x.plus(shiftSquare.times(1 / Math.sqrt(2 * shiftRate)));
      half = half.plus(wanted.shifted(-level).scaling(byShift.times(at.x.transposed())));
    }
    Affine bound = goal.kind().isNorm() ? wanted.times(1 / level) : Affine.of(1);
    Matrix squares = Matrix.beside(at.gainSquare, at.shiftSquare).timesOwnTranspose();
    lmi.require(
        half.plusTranspose()
            .minus(bound.scaling(at.signals()))
            .minus(squares)
            .negativeSemidefinite());
    lmi.require(p.shifted(-LEAST_SHARE).positiveSemidefinite());
    if (isEnergy()) {
      Affine output =
          dual
              ? change.premultipliedBy(scaled.b2()).times(scaled.d21()).plus(loop.b()).transposed()
              : change.premultipliedBy(scaled.d12()).times(scaled.c2()).plus(loop.c());
      // Q⁻¹ is convex, so it lies above its tangent 2I − Q.
      Affine corner = dual ? p.negated().shifted(2) : p;
      Affine z = lmi.symmetric(output.rows());
      lmi.require(
          Affine.symmetricBlocks(Affine.row(corner), Affine.row(output, z)).positiveSemidefinite());
      lmi.require(bound.minus(z.trace()).nonnegativeEntries());
    }
    return p;
  }

  /**
   * The inequality at the end of a step, with rates nearer to those that make ΔX and ΔY alike;
   * nothing if the matrix is not positive definite.
   */
  Optional<GoalInequality> advanced(Matrix p, Matrix step, double reached) {
    Matrix change = p.shifted(-1);
    double ofGain =
        adapted(
            gainRate,
            plant.b2().times(oriented(step)).times(plant.c2()).norm(),
            change.times(actuated()).norm());
    double ofShift = adapted(shiftRate, Math.abs(reached - level), Svd.largest(change));
    return new LyapunovFrame(plant)
        .with(p)
        .map(frame -> new GoalInequality(goal, frame.plant(), reached, ofGain, ofShift, dual));
  }

  private static double adapted(double rate, double y, double x) {
    return x > 0 && y > 0 ? rate * Math.max(0.5, Math.min(2, Math.pow(y / x / rate, 0.25))) : rate;
  }

  /**
   * By how much the bilinear inequality itself fails at a gain, relative to its terms; 0 if it
   * holds.
   */
  double residual(Matrix gain) {
    StateSpace loop = normalized().close(StateSpace.gain(oriented(gain)));
    Rows at = rows(0, 0);
    double time = 1 / Math.max(Double.MIN_NORMAL, loop.a().norm() + Math.abs(shift()));
    double root = Math.sqrt(time);
    Matrix half =
        at.x
            .times(at.from(loop.a().shifted(shift()).times(time), loop.b().times(root)))
            .plus(at.z.times(at.from(loop.c().times(root), loop.d())));
    double largest = SymmetricEigen.of(half.times(2).minus(at.signals())).value(half.rows() - 1);
    Matrix output = dual ? loop.b() : loop.c();
    return Math.max(largest, isEnergy() ? Math.max(0, output.dot(output) - 1) : 0);
  }
}
