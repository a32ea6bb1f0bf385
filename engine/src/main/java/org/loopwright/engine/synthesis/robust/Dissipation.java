package org.loopwright.engine.synthesis.robust;

import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.StateSpace;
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
    double gamma) {
  boolean holdsFor(UncertainSystem loop) {
    StateSpace system = loop.system();
    int n = system.order();
    int q = loop.channels();
    Matrix change = Matrix.blockDiagonal(inverse, Matrix.identity(system.inputs()));
    Enclosure signals = Enclosure.of(change);
    Enclosure state =
        Enclosure.product(frame, Matrix.identity(change.rows()).rowRange(0, n), change);
    Enclosure rate = Enclosure.product(frame, Matrix.beside(system.a(), system.b()), change);
    Enclosure outputs =
        Enclosure.product(
            Matrix.identity(system.outputs()), Matrix.beside(system.c(), system.d()), change);
    Enclosure channels =
        Enclosure.above(
            signals.block(n, n + q, 0, signals.columns()),
            outputs.block(0, q, 0, signals.columns()));
    Enclosure errors = outputs.block(q, outputs.rows(), 0, signals.columns());
    Enclosure disturbances =
        signals.block(n + q, signals.rows(), 0, signals.columns()).times(gamma);
    Enclosure slack =
        disturbances
            .transposed()
            .times(disturbances)
            .minus(errors.transposed().times(errors))
            .minus(state.transposed().times(x).times(rate).plusTranspose());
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
