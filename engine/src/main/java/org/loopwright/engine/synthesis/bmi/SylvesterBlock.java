package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Cholesky;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.LeastSquares;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.linalg.Sylvester;

/**
 * The {@link LyapunovBlock} without terms Z D Z, solved through n·m Lyapunov equations for m
 * disturbances (Hol 2006, section 7.2.4). It costs O(n⁴m²) operations.
 *
 * <p>In coordinates with E S Eᵀ = I the equation reads F Z + Z Fᵀ + V U + UᵀVᵀ = R, with Z = D F +
 * FᵀD and U = VᵀD. Of all pairs (Z, U) that satisfy it, the one that comes from a D is the one with
 * the least ‖Z‖² + 2‖U‖². On the central path F is nearly skew, which makes the Sylvester equations
 * of the thesis singular, so the pairs are found with the damped matrix F − c V Vᵀ instead.
 */
final class SylvesterBlock implements LyapunovBlock {
  private static final double ROOT_TWO = Math.sqrt(2);

  private final int size;
  private final Matrix coordinates;
  private final Matrix v;

  /** The matrix c Vᵀ. */
  private final Matrix damping;

  private final Schur damped;

  /** The pairs [Z; √2 U] for R = 0, one in each row. */
  private final Matrix homogeneous;

  private final Cholesky gram;
  private final List<Matrix> heldUnits;
  private final List<Matrix> heldResponses;

  /**
   * Factorizes the operator.
   *
   * @param e the matrix E times a factor of S
   * @param m the matrix M times the same factor
   */
  SylvesterBlock(Matrix e, Matrix m, int disturbances, int fixedStates) {
    size = e.rows();
    // The triangle of [E; M]ᵀ holds E and M in a basis that begins with the rows of E.
    Matrix both = Matrix.beside(e.transposed(), m.transposed());
    Matrix triangle =
        LeastSquares.triangle(
            Matrix.above(both, Matrix.zeros(Math.max(0, 2 * size - both.rows()), 2 * size)));
    coordinates = triangle.block(0, size, 0, size).inverse().transposed();
    Matrix f = coordinates.times(triangle.block(0, size, size, 2 * size).transposed());
    Svd rest =
        Svd.of(coordinates.times(triangle.block(size, 2 * size, size, 2 * size).transposed()));
    int inputs = Math.min(disturbances, size);
    v = Matrix.build(size, inputs, (i, j) -> rest.u().get(i, j) * rest.value(j));
    double rate =
        Math.max(
            1e-8 * rest.value(0),
            Eigen.valuesOf(f).stream().mapToDouble(Complex::abs).sorted().toArray()[size / 2]);
    damping =
        Matrix.build(
            inputs,
            size,
            (j, i) ->
                rest.u().get(i, j)
                    * rate
                    * rest.value(j)
                    / (rest.value(j) * rest.value(j) + 1e-6 * rate * rate));
    damped = Schur.of(f.minus(v.times(damping)));
    homogeneous =
        Stacked.rows(
            IntStream.range(0, inputs * size)
                .mapToObj(
                    k -> {
                      Matrix unit = Matrix.build(inputs, size, (i, j) -> i * size + j == k ? 1 : 0);
                      Matrix z = Sylvester.lyapunov(damped, Stacked.plusTranspose(v.times(unit)));
                      return Matrix.above(z, unit.minus(damping.times(z)).times(ROOT_TWO));
                    })
                .toList());
    gram = Definite.factor(homogeneous.timesOwnTranspose());
    heldUnits = Stacked.symmetricUnits(size, fixedStates);
    heldResponses = heldUnits.isEmpty() ? List.of() : solveFreely(heldUnits);
  }

  @Override
  public List<Matrix> solve(List<Matrix> sides) {
    List<Matrix> free = solveFreely(sides);
    if (heldUnits.isEmpty()) {
      return free;
    }
    Matrix units = Stacked.rows(heldUnits);
    Matrix responses = Stacked.rows(heldResponses);
    Matrix solutions = Stacked.rows(free);
    Matrix multipliers =
        Definite.factor(units.times(responses.transposed()).symmetrized())
            .solve(units.times(solutions.transposed()));
    Matrix held = solutions.minus(multipliers.transposed().times(responses));
    return IntStream.range(0, sides.size())
        .mapToObj(k -> Stacked.row(held, k, size, size))
        .toList();
  }

  private List<Matrix> solveFreely(List<Matrix> sides) {
    Matrix pairs =
        Stacked.rows(
            sides.stream()
                .map(
                    side -> {
                      Matrix z =
                          Sylvester.lyapunov(
                              damped,
                              coordinates.times(side).times(coordinates.transposed()).negated());
                      return Matrix.above(z, damping.times(z).times(-ROOT_TWO));
                    })
                .toList());
    // The second projection removes what rounding left of the first.
    Matrix least = projected(projected(pairs));
    return IntStream.range(0, sides.size())
        .mapToObj(
            k -> {
              Matrix pair = Stacked.row(least, k, size + v.columns(), size);
              Matrix fed =
                  damping.transposed().times(pair.rowRange(size, pair.rows())).times(1 / ROOT_TWO);
              Matrix d =
                  Sylvester.dualLyapunov(
                      damped, Stacked.plusTranspose(fed).minus(pair.rowRange(0, size)));
              return coordinates.transposed().times(d).times(coordinates).symmetrized();
            })
        .toList();
  }

  private Matrix projected(Matrix pairs) {
    return pairs.minus(
        gram.solve(homogeneous.times(pairs.transposed())).transposed().times(homogeneous));
  }
}
