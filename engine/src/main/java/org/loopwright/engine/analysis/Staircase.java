package org.loopwright.engine.analysis;

import java.util.List;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.StateSpace;

/**
 * Separates what the inputs of a system reach from what they do not, by the orthogonal staircase
 * algorithm (Van Dooren 1981), in O(n³) a step. Transpose the system to ask what its outputs see.
 */
public final class Staircase {
  /** Couplings below this share of the matrices' norms count as absent. */
  public static final double TOLERANCE = 1e-11;

  private Staircase() {}

  /**
   * A realization without the states that are unreachable or unseen to within the {@link
   * #TOLERANCE}. In a stiff system that can keep a hidden mode, or drop a slow one that is not
   * hidden.
   *
   * @see MinimalRealization
   */
  public static StateSpace minimal(StateSpace system) {
    return reachablePart(reachablePart(system.balanced()).transposed()).transposed();
  }

  private static StateSpace reachablePart(StateSpace system) {
    Matrix a = system.a().shifted(system.isSampled() ? -1 : 0);
    Matrix basis =
        split(a, system.b().times(Matrix.unitColumnScale(system.b())), TOLERANCE, a.norm()).reached;
    return basis.columns() == system.order()
        ? system
        : system.transformed(basis.transposed(), basis);
  }

  /** The modes of a continuous system that are not stable and that no input reaches. */
  public static List<Complex> unreachablePersistentModes(StateSpace system, double tolerance) {
    List<Complex> poles = Poles.of(system);
    int n = system.order();
    int stable = (int) poles.stream().filter(pole -> pole.re() < 0).count();
    if (stable == n) {
      return List.of();
    }
    StateSpace balanced = system.balanced();
    Schur schur = Schur.of(balanced.a());
    double threshold = schur.values().stream().mapToDouble(Complex::re).sorted().toArray()[stable];
    Schur ordered = schur.reordered(pole -> pole.re() < threshold);
    int first = (int) schur.values().stream().filter(pole -> pole.re() < threshold).count();
    Matrix a = ordered.t().block(first, n, first, n);
    Matrix b =
        ordered
            .z()
            .columnRange(first, n)
            .transposed()
            .times(balanced.b().times(Matrix.unitColumnScale(balanced.b())));
    Matrix rest = split(a, b, tolerance, a.norm() + 1e-4 * ordered.t().norm()).unreached;
    return RootCleanup.ofMatrix(
        Eigen.valuesOf(rest.transposed().times(a).times(rest)), ordered.t(), false);
  }

  /** Orthonormal bases of the reachable subspace and of its complement. */
  private record Split(Matrix reached, Matrix unreached) {}

  private static Split split(Matrix a, Matrix unitInputs, double tolerance, double scale) {
    Matrix reached = Matrix.zeros(a.rows(), 0);
    Matrix rest = Matrix.identity(a.rows());
    Matrix drive = unitInputs;
    while (rest.columns() > 0) {
      Svd svd = Svd.of(rest.transposed().times(drive));
      int rank = svd.rank(tolerance);
      if (rank == 0) {
        break;
      }
      Matrix rotated = rest.times(svd.u());
      reached = Matrix.beside(reached, rotated.columnRange(0, rank));
      rest = rotated.columnRange(rank, rotated.columns());
      drive = a.times(rotated.columnRange(0, rank)).times(scale == 0 ? 0 : 1 / scale);
    }
    return new Split(reached, rest);
  }
}
