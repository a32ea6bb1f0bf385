package org.loopwright.engine.synthesis.robust;

import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import org.loopwright.engine.analysis.StateFrame;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.synthesis.Budget;

/**
 * Bounds from one quadratic Lyapunov function and a constant multiplier (Hol 2006, section 2.5.7).
 * They hold however fast Δ varies. Each is the result of a {@link Dissipation} that has been
 * checked. A program costs O(n⁶).
 */
public final class MultiplierAnalysis {
  private static final List<Double> ROOMS = List.of(0.0, 0.0, 1e-9, 1e-7);

  private MultiplierAnalysis() {}

  /**
   * A certified bound on the worst gain from w to z of a stable continuous loop; infinite if there
   * is none.
   */
  public static double gamma(UncertainSystem loop, Multipliers multipliers, Budget budget) {
    return search(multipliers, budget).gamma(loop);
  }

  /** Whether the loop is certified stable for Δ enlarged by a scale. */
  static boolean isStable(
      UncertainSystem loop, double scale, Multipliers multipliers, Budget budget) {
    return search(multipliers, budget).isStable(loop, scale);
  }

  private static ClaimSearch search(Multipliers multipliers, Budget budget) {
    return new ClaimSearch(
        (loop, frame, room) -> propose(loop, frame, multipliers, room, budget), ROOMS, budget);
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

  private static Optional<ClaimSearch.Proposal> propose(
      UncertainSystem loop, StateFrame frame, Multipliers multipliers, double room, Budget budget) {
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
    lmi.require(
        supply.congruence(StateFrame.signalScales(system)).shifted(room).negativeSemidefinite());
    return ClaimSearch.solve(
        lmi,
        x,
        square,
        stabilityAlone,
        budget,
        found ->
            new Dissipation(
                frame.forward(),
                frame.backward(),
                found.value(x).symmetrized(),
                parts,
                parts.stream().map(part -> found.value(part.matrix())).toList(),
                Math.sqrt(Math.max(0, found.number(square)))));
  }
}
