package org.loopwright.engine.synthesis.robust;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.Gramians;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.sdp.SdpSolution;
import org.loopwright.engine.synthesis.Budget;

/**
 * Bounds from one quadratic Lyapunov function and a constant multiplier (Hol 2006, section 2.5.7).
 * They hold however fast Δ varies. Each is the result of a {@link Dissipation} that has been
 * checked. A program costs O(n⁶).
 */
public final class MultiplierAnalysis {
  private static final int MOST_PASSES = 4;

  /** The gap at which a solve ends. */
  private static final double GAP = 2e-4;

  /** By how much the scaled inequality must hold, to allow for rounding. */
  private static final double LEAST_ROOM = 1e-9;

  private static final double SIZE_PRICE = 1e-5;

  /** A change of state coordinates, and about its inverse. */
  private record Frame(Matrix forward, Matrix backward) {
    /** A system in these coordinates. A plain product would lose too many digits. */
    StateSpace of(StateSpace system) {
      return StateSpace.unpacked(
          Enclosure.product(
                  Matrix.blockDiagonal(forward, Matrix.identity(system.outputs())),
                  system.packed(),
                  Matrix.blockDiagonal(backward, Matrix.identity(system.inputs())))
              .middle(),
          system.order());
    }

    /** The coordinates in which a matrix is I; nothing unless it is positive definite. */
    Optional<Frame> whitening(Matrix x) {
      return Cholesky.of(x)
          .map(factor -> factor.lower().transposed())
          .map(root -> new Frame(root.times(forward), backward.times(root.inverse())));
    }
  }

  private MultiplierAnalysis() {}

  /**
   * A certified bound on the worst gain from w to z of a stable continuous loop; infinite if there
   * is none.
   */
  public static double gamma(UncertainSystem loop, Multipliers multipliers, Budget budget) {
    double nominal = HinfNorm.of(loop.centre()).value();
    if (!Double.isFinite(nominal)) {
      return Double.POSITIVE_INFINITY;
    }
    double unit = nominal > 0 ? Balancing.powerOfTwo(Math.sqrt(nominal / 2)) : 1;
    StateSpace system = loop.centre();
    UncertainSystem scaled =
        loop.after(StateSpace.identity(system.inputs()).times(1 / unit))
            .then(StateSpace.identity(system.outputs()).times(1 / unit));
    return unit * unit * certify(withBalancedChannels(scaled), multipliers, budget);
  }

  /** Whether the loop is certified stable for Δ enlarged by a scale. */
  static boolean isStable(
      UncertainSystem loop, double scale, Multipliers multipliers, Budget budget) {
    UncertainSystem open = loop.loop();
    return Double.isFinite(
        certify(withBalancedChannels(open.with(open.system().times(scale))), multipliers, budget));
  }

  /**
   * The largest scale, to within 1 % and below a bound, at which a test of stability succeeds; 0 if
   * there is none.
   */
  static double margin(DoublePredicate stable, double proved, double bound, Budget budget) {
    double low = proved;
    double high = bound;
    for (int step = 0; step < 14 && low < 0.99 * high && !budget.isSpent(); step++) {
      double scale = step == 0 ? 0.993 * high : low == 0 ? high / 3 : Math.sqrt(low * high);
      if (stable.test(scale)) {
        low = scale;
      } else {
        high = scale;
      }
    }
    return low;
  }

  /**
   * Scales each channel by a power of two that commutes with Δ, so that it is as strongly driven as
   * it drives.
   */
  static UncertainSystem withBalancedChannels(UncertainSystem loop) {
    StateSpace system = loop.system().balanced();
    Gramians gramians = Gramians.of(system);
    Matrix in = system.b().transposed().times(gramians.observability()).times(system.b());
    Matrix out = system.c().times(gramians.controllability()).times(system.c().transposed());
    double[] scales = new double[loop.channels()];
    for (int k = 0; k < loop.deltas().size(); k++) {
      int from = loop.offset(k);
      int to = loop.offset(k + 1);
      for (int i = from; i < to; i++) {
        double ratio =
            loop.deltas().get(k).isReal()
                ? out.get(i, i) / in.get(i, i)
                : out.block(from, to, from, to).trace() / in.block(from, to, from, to).trace();
        scales[i] =
            ratio > 1e-100 && ratio < 1e100 ? Balancing.powerOfTwo(Math.pow(ratio, 0.25)) : 1;
      }
    }
    Matrix before =
        Matrix.blockDiagonal(
            Matrix.diagonal(scales), Matrix.identity(system.inputs() - scales.length));
    Matrix after =
        Matrix.blockDiagonal(
            Matrix.diagonal(Arrays.stream(scales).map(scale -> 1 / scale).toArray()),
            Matrix.identity(system.outputs() - scales.length));
    return loop.with(StateSpace.gain(before).then(system).then(StateSpace.gain(after)).balanced());
  }

  /** Nearly balanced coordinates, which exist even where the loop is not minimal. */
  private static Frame firstFrame(StateSpace system) {
    int n = system.order();
    Frame unit = new Frame(Matrix.identity(n), Matrix.identity(n));
    Schur schur = Schur.of(system.a());
    Matrix driven = system.b().timesOwnTranspose();
    Matrix seen = system.c().transposed().timesOwnTranspose();
    SymmetricEigen reach =
        SymmetricEigen.of(Sylvester.lyapunov(schur, driven.shifted(1e-8 * driven.norm() + 1e-100)));
    Matrix sight = Sylvester.dualLyapunov(schur, seen.shifted(1e-8 * seen.norm() + 1e-100));
    Matrix root = reach.apply(value -> Math.sqrt(Math.abs(value)));
    Matrix inverse = reach.apply(value -> 1 / Math.sqrt(Math.abs(value)));
    Matrix mean =
        inverse
            .times(
                SymmetricEigen.of(root.times(sight).times(root))
                    .apply(value -> Math.sqrt(Math.abs(value))))
            .times(inverse);
    return unit.whitening(mean.symmetrized()).orElse(unit);
  }

  /** A claim, and whether the solver reached its tolerance. */
  private record Proposal(Dissipation claim, boolean accurate) {}

  /**
   * After a claim that is inaccurate or fails its check, the next is sought in the coordinates of
   * its Lyapunov matrix, and then with more room.
   */
  private static double certify(UncertainSystem loop, Multipliers multipliers, Budget budget) {
    double best = Double.POSITIVE_INFINITY;
    double room = 0;
    try {
      Frame frame = firstFrame(loop.system());
      for (int pass = 0; pass < MOST_PASSES && !budget.isSpent(); pass++) {
        Optional<Proposal> proposal = propose(loop, frame, multipliers, room, budget);
        if (proposal.isEmpty()) {
          break;
        }
        Dissipation claim = proposal.get().claim;
        boolean holds = claim.holdsFor(loop);
        best = holds ? Math.min(best, claim.gamma()) : best;
        if (holds && (proposal.get().accurate || best == 0)) {
          break;
        }
        room = pass == 0 ? 0 : Math.max(LEAST_ROOM, 100 * room);
        frame = frame.whitening(claim.x()).orElse(frame);
      }
      return best;
    } catch (NumericalException breakdown) {
      return best;
    }
  }

  private static Optional<Proposal> propose(
      UncertainSystem loop, Frame frame, Multipliers multipliers, double room, Budget budget) {
    StateSpace system = frame.of(loop.system());
    int n = system.order();
    int q = loop.channels();
    boolean stabilityAlone = system.inputs() == q;
    Matrix signals = Matrix.identity(n + system.inputs());
    Matrix rate = Matrix.beside(system.a(), system.b());
    Matrix outputs = Matrix.beside(system.c(), system.d());
    Matrix channels = Matrix.above(signals.rowRange(n, n + q), outputs.rowRange(0, q));
    Lmi lmi = new Lmi();
    Affine x = lmi.symmetric(n);
    Affine square = stabilityAlone ? Affine.of(0) : lmi.scalar();
    List<Multipliers.Part> parts = multipliers.require(lmi, loop);
    Affine supply =
        x.premultipliedBy(signals.columnRange(0, n))
            .times(rate)
            .plusTranspose()
            .plus(outputs.rowRange(q, outputs.rows()).transposed().timesOwnTranspose())
            .minus(square.scaling(signals.columnRange(n + q, signals.rows()).timesOwnTranspose()));
    for (Multipliers.Part part : parts) {
      supply = supply.plus(part.matrix().congruence(part.picker(q).times(channels)));
    }
    double[] scales =
        IntStream.range(0, signals.rows())
            .mapToDouble(
                i ->
                    1
                        / Math.sqrt(
                            i < n
                                ? system.a().rowRange(i, i + 1).norm()
                                    + system.a().columnRange(i, i + 1).norm()
                                : 1))
            .toArray();
    lmi.require(supply.congruence(Matrix.diagonal(scales)).shifted(room).negativeSemidefinite());
    // Without w and z the inequality is homogeneous, and needs a scale.
    lmi.require(x.shifted(stabilityAlone ? -1e-2 : 0).positiveSemidefinite());
    lmi.minimize(square.plus(x.trace().times((stabilityAlone ? 1 : SIZE_PRICE) / Math.max(1, n))));
    double tolerance = stabilityAlone ? 0.5 : GAP;
    LmiSolution solution = lmi.solve(budget::isSpent, tolerance);
    return Optional.of(solution)
        .filter(found -> found.status() != SdpSolution.Status.INFEASIBLE)
        .map(
            found ->
                new Proposal(
                    new Dissipation(
                        frame.forward,
                        frame.backward,
                        found.value(x).symmetrized(),
                        parts,
                        parts.stream().map(part -> found.value(part.matrix())).toList(),
                        Math.sqrt(Math.max(0, found.number(square)))),
                    found.details().isFeasible() && found.details().gap() <= 10 * tolerance));
  }
}
