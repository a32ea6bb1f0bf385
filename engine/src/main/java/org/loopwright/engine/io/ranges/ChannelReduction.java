package org.loopwright.engine.io.ranges;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.ResponseMatch;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.RowEchelon;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/**
 * Removes the channels of a linear fractional model that no input reaches or no output sees, by
 * Kalman's decomposition in several variables (D'Andrea and Khatri 1997). Each parameter, and 1/s,
 * is one variable.
 *
 * <p>Orthogonal bases mix slow states with fast ones, so in a stiff matrix they can keep a copy of
 * an integrator or change the response. Elimination takes over where it gives a smaller model or
 * they fail, and states are removed only if the response stays the same.
 */
final class ChannelReduction {

  private static final double TOLERANCE = 1e-11;

  /** A basis, as columns, and the rows that give coordinates in it. */
  private record Subspace(Matrix basis, Matrix coordinates) {
    static Subspace orthonormal(Matrix basis) {
      return new Subspace(basis, basis.transposed());
    }

    Subspace beside(Subspace other) {
      return new Subspace(
          Matrix.blockDiagonal(basis, other.basis),
          Matrix.blockDiagonal(coordinates, other.coordinates));
    }

    int size() {
      return basis.columns();
    }
  }

  /** Finds the span of some columns, given the sizes of the terms that made each entry. */
  private interface Span {
    Subspace of(Matrix columns, Matrix terms);
  }

  private ChannelReduction() {}

  /**
   * The reduced model, with balanced channels.
   *
   * @param statesToo whether states may be removed as well
   */
  static UncertainSystem of(UncertainSystem family, boolean statesToo) {
    int order = family.system().order();
    if (!statesToo) {
      return reduced(family, order, ChannelReduction::bySingularValues);
    }
    return Stream.<Span>of(ChannelReduction::bySingularValues, ChannelReduction::byElimination)
        .map(span -> reduced(family, 0, span))
        .sorted(
            Comparator.comparingInt(candidate -> candidate.system().order() + candidate.channels()))
        .filter(
            candidate ->
                ResponseMatch.areRoughlyAlike(member(family, family), member(candidate, family)))
        .findFirst()
        .orElseGet(() -> reduced(family, order, ChannelReduction::bySingularValues));
  }

  /** A member near the middle, with another δ for each parameter of the original. */
  private static StateSpace member(UncertainSystem family, UncertainSystem original) {
    List<String> names = original.deltas().stream().map(Delta::name).toList();
    return family.at(
        family.deltas().stream()
            .mapToDouble(delta -> 1 / (Math.PI + names.indexOf(delta.name())))
            .toArray());
  }

  private static UncertainSystem reduced(UncertainSystem family, int kept, Span span) {
    int[] sizes =
        IntStream.concat(
                IntStream.of(family.system().order()),
                family.deltas().stream().mapToInt(Delta::size))
            .toArray();
    StateSpace loop =
        StateSpace.unpacked(family.system().packed(), Arrays.stream(sizes).sum()).balanced();
    for (int side = 0; side < 2; side++) {
      List<Subspace> blocks = reachable(loop, sizes, kept, span);
      Subspace all = blocks.stream().reduce(Subspace::beside).orElseThrow();
      loop = loop.transformed(all.coordinates, all.basis).transposed();
      sizes = blocks.stream().mapToInt(Subspace::size).toArray();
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
   * What is reached in each block. The basis of a block reached in full is I, which keeps its
   * scaling.
   */
  private static List<Subspace> reachable(StateSpace loop, int[] sizes, int kept, Span span) {
    List<Subspace> blocks =
        new ArrayList<>(
            Arrays.stream(sizes)
                .mapToObj(size -> Subspace.orthonormal(Matrix.zeros(size, 0)))
                .toList());
    blocks.set(0, Subspace.orthonormal(Matrix.identity(sizes[0]).columnRange(0, kept)));
    for (boolean grown = true; grown; ) {
      grown = false;
      Matrix reached = blocks.stream().reduce(Subspace::beside).orElseThrow().basis;
      Matrix drive = Matrix.beside(loop.b(), loop.a().times(reached));
      Matrix terms = Matrix.beside(loop.b(), loop.a().magnitudes().times(reached.magnitudes()));
      for (int k = 0, top = 0; k < sizes.length; top += sizes[k++]) {
        Subspace found =
            span.of(drive.rowRange(top, top + sizes[k]), terms.rowRange(top, top + sizes[k]));
        if (found.size() > blocks.get(k).size()) {
          blocks.set(
              k,
              found.size() == sizes[k] ? Subspace.orthonormal(Matrix.identity(sizes[k])) : found);
          grown = true;
        }
      }
    }
    return blocks;
  }

  private static Subspace bySingularValues(Matrix columns, Matrix terms) {
    Svd svd = Svd.of(columns.times(Matrix.unitColumnScale(terms)));
    return Subspace.orthonormal(svd.u().columnRange(0, svd.rank(TOLERANCE)));
  }

  private static Subspace byElimination(Matrix columns, Matrix terms) {
    RowEchelon echelon =
        RowEchelon.of(
            ComplexMatrix.build(
                columns.columns(),
                columns.rows(),
                (i, j) ->
                    Complex.real(
                        Math.abs(columns.get(j, i)) > TOLERANCE * terms.get(j, i)
                            ? columns.get(j, i)
                            : 0)),
            TOLERANCE);
    List<Integer> pivots = echelon.pivots();
    return new Subspace(
        echelon.rows().realPart().transposed(),
        Matrix.build(pivots.size(), columns.rows(), (i, j) -> pivots.get(i) == j ? 1 : 0));
  }
}
