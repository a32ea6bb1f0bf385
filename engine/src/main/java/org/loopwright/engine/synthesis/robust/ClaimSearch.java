package org.loopwright.engine.synthesis.robust;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.loopwright.engine.analysis.Gramians;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.StateFrame;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;
import org.loopwright.engine.sdp.SdpSolution;
import org.loopwright.engine.synthesis.Budget;

/**
 * Scales a loop, has a program propose Lyapunov functions for it, and keeps what passes the check.
 */
final class ClaimSearch {
  /** The gap at which a solve ends. */
  private static final double GAP = 2e-4;

  private static final double SIZE_PRICE = 1e-5;

  /** That a loop is stable with a gain of at most γ. */
  interface Claim {
    /** The Lyapunov matrix at Δ = 0, in the coordinates in which it was sought. */
    Matrix x();

    double gamma();

    boolean holdsFor(UncertainSystem loop);
  }

  /** A claim, and whether the solver reached its tolerance. */
  record Proposal(Claim claim, boolean accurate) {}

  /** A program whose inequality must hold with some room; it gives nothing if it is infeasible. */
  interface Proposer {
    Optional<Proposal> propose(UncertainSystem loop, StateFrame frame, double room);
  }

  private final Proposer proposer;
  private final List<Double> rooms;
  private final Budget budget;

  /**
   * @param rooms for each attempt, by how much the scaled inequality must hold to allow for
   *     rounding
   */
  ClaimSearch(Proposer proposer, List<Double> rooms, Budget budget) {
    this.rooms = rooms;
    this.proposer = proposer;
    this.budget = budget;
  }

  /** A certified bound on the worst gain from w to z; infinite if there is none. */
  double gamma(UncertainSystem loop) {
    double nominal = HinfNorm.of(loop.centre()).value();
    if (!Double.isFinite(nominal)) {
      return Double.POSITIVE_INFINITY;
    }
    double unit = nominal > 0 ? Balancing.powerOfTwo(Math.sqrt(nominal / 2)) : 1;
    StateSpace system = loop.centre();
    UncertainSystem scaled =
        loop.after(StateSpace.identity(system.inputs()).times(1 / unit))
            .then(StateSpace.identity(system.outputs()).times(1 / unit));
    return unit * unit * certify(scaled);
  }

  /** Whether the loop is certified stable for Δ enlarged by a scale. */
  boolean isStable(UncertainSystem loop, double scale) {
    UncertainSystem open = loop.loop();
    return Double.isFinite(certify(open.with(open.system().times(scale))));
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

  /**
   * After a claim that is inaccurate or fails its check, the next is sought in the coordinates of
   * its Lyapunov matrix, with the next room.
   */
  private double certify(UncertainSystem unbalanced) {
    double best = Double.POSITIVE_INFINITY;
    try {
      UncertainSystem loop = withBalancedChannels(unbalanced);
      StateFrame frame = StateFrame.balancing(loop.system());
      for (int pass = 0; pass < rooms.size() && !budget.isSpent(); pass++) {
        Optional<Proposal> proposal = proposer.propose(loop, frame, rooms.get(pass));
        if (proposal.isEmpty()) {
          break;
        }
        Claim claim = proposal.get().claim;
        boolean holds = claim.holdsFor(loop);
        best = holds ? Math.min(best, claim.gamma()) : best;
        if (holds && (proposal.get().accurate || best == 0)) {
          break;
        }

        frame = frame.whitening(claim.x()).orElse(frame);
      }
      return best;
    } catch (NumericalException breakdown) {
      return best;
    }
  }

  /** Keeps the Lyapunov matrix positive and moderate, and minimizes a cost, such as γ². */
  static Optional<Proposal> solve(
      Lmi lmi,
      Affine x,
      Affine cost,
      boolean stabilityAlone,
      Budget budget,
      Function<LmiSolution, Claim> claim) {
    // Without w and z the inequality is homogeneous, and needs a scale.
    lmi.require(x.shifted(stabilityAlone ? -1e-2 : 0).positiveSemidefinite());
    lmi.minimize(
        cost.plus(x.trace().times((stabilityAlone ? 1 : SIZE_PRICE) / Math.max(1, x.rows()))));
    double tolerance = stabilityAlone ? 0.5 : GAP;
    LmiSolution solution = lmi.solve(budget::isSpent, tolerance);
    return Optional.of(solution)
        .filter(found -> found.status() != SdpSolution.Status.INFEASIBLE)
        .map(
            found ->
                new Proposal(
                    claim.apply(found),
                    found.details().isFeasible() && found.details().gap() <= 10 * tolerance));
  }
}
