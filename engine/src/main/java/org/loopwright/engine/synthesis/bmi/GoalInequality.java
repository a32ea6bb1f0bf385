package org.loopwright.engine.synthesis.bmi;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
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
 * @param gainRate the ω in X = √ω UᵀP and Y = UᵀB₂ K C₂/√ω, where U spans the range of B₂
 * @param shiftRate the ω in X = √ω P and Y = β I/√ω
 */
record GoalInequality(
    Goal goal, GeneralizedPlant plant, double level, double gainRate, double shiftRate) {
  /** A step may shrink P to this share. Longer steps jam it against the edge of its cone. */
  private static final double LEAST_SHARE = 0.4;

  /** The same point as proof of a level that asks for less. */
  GoalInequality relaxedTo(double other) {
    return new GoalInequality(goal, plant, other, gainRate, shiftRate);
  }

  private double norm() {
    return goal.kind().isNorm() ? level : 1;
  }

  private double shift() {
    return goal.kind().isNorm() ? 0 : level;
  }

  /** The plant with w and z scaled so that the present level of the norm is 1. */
  private GeneralizedPlant normalized() {
    double scale = 1 / Math.sqrt(norm());
    Matrix in =
        Matrix.blockDiagonal(
            Matrix.identity(plant.disturbances()).times(scale), Matrix.identity(plant.controls()));
    Matrix out =
        Matrix.blockDiagonal(
            Matrix.identity(plant.errors()).times(scale), Matrix.identity(plant.measurements()));
    StateSpace system = plant.system();
    return plant.with(
        new StateSpace(
            system.a(),
            system.b().times(in),
            out.times(system.c()),
            out.times(system.d()).times(in)));
  }

  /** The U with orthonormal columns that span the range of B₂, whatever the units of u. */
  private Matrix actuated() {
    Svd svd = Svd.of(plant.b2().times(Matrix.unitColumnScale(plant.b2())));
    return svd.u().columnRange(0, svd.rank(1e-13));
  }

  /**
   * Requires the convex inner approximation around this point, and returns the variable P.
   *
   * @param step the change of the gain; null if it is held, which makes a norm's inequality linear
   * @param wanted the level to prove
   * @param moves whether that level may differ from the present one
   */
  Affine impose(Lmi lmi, Matrix gain, @Nullable Affine step, Affine wanted, boolean moves) {
    GeneralizedPlant scaled = normalized();
    StateSpace loop = scaled.close(StateSpace.gain(gain));
    int n = loop.order();
    boolean energy = goal.kind() == Goal.Kind.H2;
    boolean shifts = moves && goal.kind().isDecay();
    Matrix range = step == null ? Matrix.zeros(n, 0) : actuated();
    // The rows of x, w and z, and those that hold the two squares by Schur complements.
    Matrix[] at =
        places(n, loop.inputs(), energy ? 0 : loop.outputs(), range.columns(), shifts ? n : 0);
    Matrix states = at[0];
    Matrix errors = energy ? Matrix.zeros(states.rows(), loop.outputs()) : at[2];
    Matrix signals = at[1].timesOwnTranspose().plus(at[2].timesOwnTranspose());
    Matrix squares = at[3].timesOwnTranspose().plus(at[4].timesOwnTranspose());
    Matrix slopes =
        at[3]
            .times(range.transposed())
            .times(Math.sqrt(gainRate / 2))
            .plus(shifts ? at[4].times(Math.sqrt(shiftRate / 2)) : states.times(0));

    Affine p = lmi.symmetric(n);
    Affine half =
        p.premultipliedBy(states)
            .times(fromSignals(loop.a().shifted(shift()), loop.b(), at))
            .plus(p.shifted(-1).premultipliedBy(slopes).times(states.transposed()))
            .plus(errors.times(fromSignals(loop.c(), loop.d(), at)));
    if (step != null) {
      Matrix driven =
          states
              .plus(at[3].times(range.transposed()).times(1 / Math.sqrt(2 * gainRate)))
              .times(scaled.b2())
              .plus(errors.times(scaled.d12()));
      half =
          half.plus(step.premultipliedBy(driven).times(fromSignals(scaled.c2(), scaled.d21(), at)));
    }
    if (shifts) {
      half =
          half.plus(
              wanted
                  .shifted(-level)
                  .scaling(
                      states
                          .plus(at[4].times(1 / Math.sqrt(2 * shiftRate)))
                          .times(states.transposed())));
    }
    Affine bound = goal.kind().isNorm() ? wanted.times(1 / level) : Affine.of(1);
    lmi.require(
        half.plusTranspose().minus(bound.scaling(signals)).minus(squares).negativeSemidefinite());
    lmi.require(p.shifted(-LEAST_SHARE).positiveSemidefinite());
    if (energy) {
      Affine output =
          step == null
              ? Affine.of(loop.c())
              : step.premultipliedBy(scaled.d12()).times(scaled.c2()).plus(loop.c());
      Affine z = lmi.symmetric(loop.outputs());
      lmi.require(
          Affine.symmetricBlocks(Affine.row(p), Affine.row(output, z)).positiveSemidefinite());
      lmi.require(bound.minus(z.trace()).nonnegativeEntries());
    }
    return p;
  }

  /** The columns of the identity, in groups of the given sizes. */
  private static Matrix[] places(int... sizes) {
    Matrix unit = Matrix.identity(Arrays.stream(sizes).sum());
    Matrix[] groups = new Matrix[sizes.length];
    int first = 0;
    for (int i = 0; i < sizes.length; i++) {
      groups[i] = unit.columnRange(first, first + sizes[i]);
      first += sizes[i];
    }
    return groups;
  }

  /** The row [ofState, ofDisturbance, 0, …]. */
  private static Matrix fromSignals(Matrix ofState, Matrix ofDisturbance, Matrix[] at) {
    return ofState.times(at[0].transposed()).plus(ofDisturbance.times(at[1].transposed()));
  }

  /** The inequality at the end of a step, with rates nearer to those that make ΔX and ΔY alike. */
  Optional<GoalInequality> advanced(Matrix p, Matrix step, double reached) {
    Matrix change = p.shifted(-1);
    return new LyapunovFrame(plant)
        .with(p)
        .map(
            frame ->
                new GoalInequality(
                    goal,
                    frame.plant(),
                    reached,
                    adapted(
                        gainRate,
                        plant.b2().times(step).times(plant.c2()).norm(),
                        change.times(actuated()).norm()),
                    adapted(shiftRate, Math.abs(reached - level), Svd.largest(change))));
  }

  private static double adapted(double rate, double y, double x) {
    return x > 0 && y > 0 ? rate * Math.max(0.5, Math.min(2, Math.pow(y / x / rate, 0.25))) : rate;
  }

  /**
   * By how much the bilinear inequality itself fails at a gain, relative to its terms; 0 if it
   * holds.
   */
  double residual(Matrix gain) {
    StateSpace loop = normalized().close(StateSpace.gain(gain));
    boolean energy = goal.kind() == Goal.Kind.H2;
    Matrix[] at = places(loop.order(), loop.inputs(), energy ? 0 : loop.outputs());
    Matrix a = loop.a().shifted(shift());
    double time = 1 / Math.max(Double.MIN_NORMAL, loop.a().norm() + Math.abs(shift()));
    double root = Math.sqrt(time);
    Matrix half =
        at[0]
            .times(fromSignals(a.times(time), loop.b().times(root), at))
            .minus(at[1].timesOwnTranspose().plus(at[2].timesOwnTranspose()).times(0.5));
    Matrix whole =
        energy ? half : half.plus(at[2].times(fromSignals(loop.c().times(root), loop.d(), at)));
    return Math.max(
        2 * SymmetricEigen.of(whole).value(whole.rows() - 1),
        energy ? Math.max(0, loop.c().dot(loop.c()) - 1) : 0);
  }
}
