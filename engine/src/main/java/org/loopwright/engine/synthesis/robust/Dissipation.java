package org.loopwright.engine.synthesis.robust;

import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.StateFrame;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.UncertainSystem;

/**
 * The claim that V = xᵀRᵀX R x and a multiplier prove a loop stable, with a gain of at most γ from
 * w to z, for every Δ at every instant: V̇ + (w<sub>Δ</sub>, z<sub>Δ</sub>)ᵀ P (w<sub>Δ</sub>,
 * z<sub>Δ</sub>) + zᵀz − γ² wᵀw &lt; 0.
 *
 * <p>It is checked from the loop's matrices in interval arithmetic, and trusts nothing of the
 * solver that proposed it.
 *
 * @param inverse about that of R, which only scales the check
 * @param values the multiplier of each part
 */
record Dissipation(
    Matrix frame,
    Matrix inverse,
    Matrix x,
    List<Multipliers.Part> parts,
    List<Matrix> values,
    double gamma)
    implements ClaimSearch.Claim {
  @Override
  public boolean holdsFor(UncertainSystem loop) {
    int q = loop.channels();
    LoopSignals signals = LoopSignals.of(loop, new StateFrame(frame, inverse));
    Enclosure channels = Enclosure.above(signals.fromDelta(), signals.toDelta());
    Enclosure slack =
        signals
            .supply(gamma)
            .minus(signals.state().transposed().times(x).times(signals.rate()).plusTranspose());
    for (int k = 0; k < parts.size(); k++) {
      if (!isAdmissible(parts.get(k), values.get(k))) {
        return false;
      }
      slack =
          slack.minus(
              Enclosure.of(values.get(k))
                  .congruence(Enclosure.of(parts.get(k).picker(q)).times(channels)));
    }
    return x.equals(x.transposed())
        && Enclosure.of(x).isPositiveDefinite()
        && slack.isPositiveDefinite()
        && parts.stream()
            .flatMap(part -> part.channels().stream())
            .sorted()
            .toList()
            .equals(IntStream.range(0, q).boxed().toList());
  }

  private static boolean isAdmissible(Multipliers.Part part, Matrix p) {
    if (part.full()) {
      return part.deltas().stream().allMatch(Delta::isReal)
          && part.corners().stream()
              .allMatch(
                  corner -> Enclosure.of(p).congruence(Enclosure.of(corner)).isPositiveDefinite())
          && part.blocks().stream()
              .allMatch(
                  block ->
                      Enclosure.of(p.negated())
                          .congruence(Enclosure.of(block))
                          .isPositiveDefinite());
    }
    int size = part.channels().size();
    Matrix s = p.block(size, 2 * size, size, 2 * size);
    Matrix t = p.block(size, 2 * size, 0, size);
    return p.equals(Matrix.blocks(s.negated(), t.negated(), t, s))
        && t.equals(t.transposed().negated())
        && Enclosure.of(s).isPositiveDefinite()
        && (part.deltas().get(0).isReal()
            || (t.norm() == 0 && s.equals(Matrix.identity(size).times(s.get(0, 0)))));
  }
}
