package org.loopwright.engine.io.ranges;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/**
 * Removes the channels of a linear fractional model that no input reaches or no output sees, by
 * Kalman's decomposition in several variables (D'Andrea and Khatri 1997). Each parameter, and 1/s,
 * is one variable.
 */
final class ChannelReduction {
  private static final double TOLERANCE = 1e-11;

  private ChannelReduction() {}

  /**
   * The reduced model, with balanced channels.
   *
   * @param statesToo whether states may be removed as well
   */
  static UncertainSystem of(UncertainSystem family, boolean statesToo) {
    int kept = statesToo ? 0 : family.system().order();
    int[] sizes =
        IntStream.concat(
                IntStream.of(family.system().order()),
                family.deltas().stream().mapToInt(Delta::size))
            .toArray();
    StateSpace loop =
        StateSpace.unpacked(family.system().packed(), Arrays.stream(sizes).sum()).balanced();
    for (int side = 0; side < 2; side++) {
      List<Matrix> bases = reachable(loop, sizes, kept);
      Matrix basis = bases.stream().reduce(Matrix::blockDiagonal).orElseThrow();
      loop = loop.transformed(basis.transposed(), basis).transposed();
      sizes = bases.stream().mapToInt(Matrix::columns).toArray();
    }
    int[] left = sizes;
    return new UncertainSystem(
        StateSpace.unpacked(loop.packed(), left[0]),
        IntStream.range(1, left.length)
            .filter(k -> left[k] > 0)
            .mapToObj(k -> family.deltas().get(k - 1).withSize(left[k]))
            .toList());
  }

  /**
   * An orthonormal basis of what is reached in each block. That of a block reached in full is I,
   * which keeps its scaling.
   */
  private static List<Matrix> reachable(StateSpace loop, int[] sizes, int kept) {
    List<Matrix> bases =
        new ArrayList<>(Arrays.stream(sizes).mapToObj(size -> Matrix.zeros(size, 0)).toList());
    bases.set(0, Matrix.identity(sizes[0]).columnRange(0, kept));
    for (boolean grown = true; grown; ) {
      grown = false;
      Matrix reached = bases.stream().reduce(Matrix::blockDiagonal).orElseThrow();
      Matrix drive = Matrix.beside(loop.b(), loop.a().times(reached));
      Matrix terms = Matrix.beside(loop.b(), loop.a().magnitudes().times(reached.magnitudes()));
      for (int k = 0, top = 0; k < sizes.length; top += sizes[k++]) {
        Svd svd =
            Svd.of(
                drive
                    .rowRange(top, top + sizes[k])
                    .times(Matrix.unitColumnScale(terms.rowRange(top, top + sizes[k]))));
        int rank = svd.rank(TOLERANCE);
        if (rank > bases.get(k).columns()) {
          bases.set(k, rank == sizes[k] ? Matrix.identity(rank) : svd.u().columnRange(0, rank));
          grown = true;
        }
      }
    }
    return bases;
  }
}
