package org.loopwright.engine.synthesis.scalings;

import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;

/**
 * The structure of the scalings W = S + T, with S symmetric and T skew, that commute with Δ. A
 * repeated parameter has a full block in W; any other block has one number.
 */
record Channels(List<Delta> deltas) {
  /** The size of Δ. */
  int size() {
    return offset(deltas.size());
  }

  /** The first channel of a block. */
  int offset(int block) {
    return deltas.subList(0, block).stream().mapToInt(Delta::size).sum();
  }

  boolean isRepeated(int block) {
    return deltas.get(block).isReal() && deltas.get(block).size() > 1;
  }

  /** The blocks whose scaling is one number. */
  List<Integer> scalars() {
    return IntStream.range(0, deltas.size()).filter(block -> !isRepeated(block)).boxed().toList();
  }

  /** The rows that pick a block's channels. */
  Matrix picker(int block) {
    return Matrix.identity(size()).rowRange(offset(block), offset(block + 1));
  }

  /** The first entry of a block of a scaling. */
  Affine entry(Affine scaling, int block) {
    return scaling.congruence(picker(block).rowRange(0, 1).transposed());
  }

  /** Adds a scaling to a program, with S ⪰ 0 and a bound on its norm. */
  Affine variable(Lmi lmi, double bound) {
    Affine sum = Affine.of(Matrix.zeros(size(), size()));
    for (int block = 0; block < deltas.size(); block++) {
      Matrix unit = Matrix.identity(deltas.get(block).size());
      Affine own = isRepeated(block) ? lmi.matrix(unit.rows(), unit.rows()) : lmi.scalar();
      if (isRepeated(block)) {
        lmi.require(own.plusTranspose().positiveSemidefinite());
        lmi.require(
            Affine.symmetricBlocks(
                    Affine.row(Affine.of(unit)), Affine.row(own.times(1 / bound), Affine.of(unit)))
                .positiveSemidefinite());
      } else {
        lmi.require(own.times(1 / bound).shifted(-1).negativeSemidefinite());
      }
      sum = sum.plus((isRepeated(block) ? own : own.scaling(unit)).congruence(picker(block)));
    }
    return sum;
  }

  /** The nearest matrix of this structure. */
  Matrix nearest(Matrix matrix) {
    Matrix sum = Matrix.zeros(0, 0);
    for (int block = 0; block < deltas.size(); block++) {
      Matrix own = picker(block).times(matrix).times(picker(block).transposed());
      sum =
          Matrix.blockDiagonal(
              sum,
              isRepeated(block)
                  ? own
                  : Matrix.identity(own.rows()).times(own.trace() / own.rows()));
    }
    return sum;
  }

  /**
   * The triangular R of this structure for which RᵀR is the symmetric part of a scaling.
   *
   * @throws NumericalException unless that is positive definite
   */
  static Matrix root(Matrix scaling) {
    return Cholesky.of(scaling.symmetrized())
        .orElseThrow(() -> new NumericalException("a scaling lost its definiteness"))
        .lower()
        .transposed();
  }
}
