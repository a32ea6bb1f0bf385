package org.loopwright.engine.synthesis.robust;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;

/**
 * The families of multipliers P for which [Δ; I]ᵀ P [Δ; I] ⪰ 0 for every admissible Δ. A dynamic
 * block always gets a scalar scaling.
 */
public enum Multipliers {
  /** P = [−S Tᵀ; T S], with S ≻ 0 and T skew, both commuting with Δ. */
  SCALINGS("Scalings"),

  /**
   * Any P that is positive at the corners of the parameters' box and concave in each parameter
   * (Scherer 2001).
   */
  FULL_BLOCK("Full-block multipliers");

  /** Full blocks need an inequality for each corner. */
  private static final int MOST_PARAMETERS = 6;

  private final String label;

  Multipliers(String label) {
    this.label = label;
  }

  String label() {
    return label;
  }

  boolean suits(UncertainSystem loop) {
    long parameters = loop.deltas().stream().filter(Delta::isReal).count();
    return this == SCALINGS || (parameters > 0 && parameters <= MOST_PARAMETERS);
  }

  /**
   * The multiplier of one group of blocks, on their channels of (w<sub>Δ</sub>, z<sub>Δ</sub>).
   *
   * @param channels those of Δ that it acts on
   */
  record Part(List<Delta> deltas, List<Integer> channels, boolean full, Affine matrix) {
    /** The matrix that picks its signals from (w<sub>Δ</sub>, z<sub>Δ</sub>). */
    Matrix picker(int q) {
      Matrix half = Matrix.build(channels.size(), q, (i, j) -> channels.get(i) == j ? 1 : 0);
      return Matrix.blockDiagonal(half, half);
    }

    /** The matrices [Δ; I] at the corners. */
    List<Matrix> corners() {
      UncertainSystem layout = new UncertainSystem(StateSpace.identity(channels.size()), deltas);
      return IntStream.range(0, 1 << deltas.size())
          .mapToObj(
              bits ->
                  Matrix.above(
                      layout.diagonal(
                          IntStream.range(0, deltas.size())
                              .mapToDouble(k -> 1 - 2 * (bits >> k & 1))
                              .toArray()),
                      Matrix.identity(channels.size())))
          .toList();
    }

    /** The matrices that pick each block's w<sub>Δ</sub>. */
    List<Matrix> blocks() {
      UncertainSystem layout = new UncertainSystem(StateSpace.identity(channels.size()), deltas);
      return IntStream.range(0, deltas.size())
          .mapToObj(
              k ->
                  Matrix.identity(2 * channels.size())
                      .columnRange(layout.offset(k), layout.offset(k + 1)))
          .toList();
    }
  }

  /** Adds a multiplier of this family to a program. */
  List<Part> require(Lmi lmi, UncertainSystem loop) {
    List<Part> parts = new ArrayList<>();
    List<Delta> joined = new ArrayList<>();
    List<Integer> theirs = new ArrayList<>();
    for (int k = 0; k < loop.deltas().size(); k++) {
      Delta delta = loop.deltas().get(k);
      List<Integer> channels = IntStream.range(loop.offset(k), loop.offset(k + 1)).boxed().toList();
      if (this == FULL_BLOCK && delta.isReal()) {
        joined.add(delta);
        theirs.addAll(channels);
        continue;
      }
      int size = delta.size();
      Affine s = delta.isReal() ? lmi.symmetric(size) : lmi.scalar().scaling(Matrix.identity(size));
      Affine t = delta.isReal() ? lmi.skew(size) : Affine.of(Matrix.zeros(size, size));
      lmi.require(s.positiveSemidefinite());
      parts.add(
          new Part(
              List.of(delta),
              channels,
              false,
              Affine.symmetricBlocks(Affine.row(s.negated()), Affine.row(t, s))));
    }
    if (!joined.isEmpty()) {
      Part part = new Part(joined, theirs, true, lmi.symmetric(2 * theirs.size()));
      part.corners()
          .forEach(corner -> lmi.require(part.matrix.congruence(corner).positiveSemidefinite()));
      part.blocks()
          .forEach(block -> lmi.require(part.matrix.congruence(block).negativeSemidefinite()));
      parts.add(part);
    }
    return parts;
  }
}
