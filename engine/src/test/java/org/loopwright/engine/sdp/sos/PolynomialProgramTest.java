package org.loopwright.engine.sdp.sos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.linalg.Matrix;

class PolynomialProgramTest {
  private static PolynomialMatrix power(double coefficient, int... exponents) {
    return PolynomialMatrix.term(Monomial.of(exponents), Matrix.row(coefficient));
  }

  /** Hol (2006), Example 4.10, in tenths of its variables. The minimum lies on x₁⁴ + x₂² = 9. */
  @Test
  void theMatrixRelaxationOfTheThesisIsExactAtTheFirstDegree() {
    PolynomialMatrix g =
        PolynomialMatrix.of(Matrix.diagonal(1, 9, 1))
            .plus(
                PolynomialMatrix.term(
                    Monomial.of(2),
                    Matrix.of(new double[][] {{0, 100, 0}, {100, 0, 0}, {0, 0, -1}})))
            .plus(PolynomialMatrix.term(Monomial.of(0, 2), Matrix.diagonal(0, -100, -1)));
    PolynomialProgram.Result result =
        PolynomialProgram.of(power(10, 1).plus(power(10, 0, 1)), new Domain(2, List.of(g)))
            .minimize(1, () -> false);
    double best =
        IntStream.range(0, 170_000)
            .mapToDouble(i -> i * 1e-5)
            .map(x -> -x - Math.sqrt(9 - Math.pow(x, 4)))
            .min()
            .orElseThrow();
    assertThat(result.bound()).isCloseTo(-3.8453, within(5e-5)).isLessThanOrEqualTo(best);
    assertThat(result.exact()).isTrue();
    assertThat(10 * (result.point().get(0) + result.point().get(1))).isCloseTo(best, within(1e-4));
  }

  /** Example 4.13, which has a second local minimum. */
  @Test
  void theOptimizerOfANonconvexPolynomialIsRecovered() {
    PolynomialMatrix f = power(-1, 6).plus(power(4, 4)).plus(power(-4, 2)).plus(power(0.2, 1));
    PolynomialProgram.Result result =
        PolynomialProgram.of(f, Domain.box(1)).minimize(4, () -> false);
    assertThat(result.bound()).isCloseTo(-1.3503, within(5e-5));
    assertThat(result.point().get(0)).isCloseTo(-0.83505, within(1e-4));
  }

  /**
   * The corner (−1, 1, 1) is the one minimum, −1.3. The first degree sees three vectors at 120°.
   */
  @Test
  void theDegreeRisesUntilTheRelaxationIsExact() {
    PolynomialMatrix f =
        power(1, 1, 1)
            .plus(power(1, 0, 1, 1))
            .plus(power(1, 1, 0, 1))
            .plus(power(0.1, 1))
            .plus(power(-0.1, 0, 1))
            .plus(power(-0.1, 0, 0, 1));
    PolynomialProgram program = PolynomialProgram.of(f, Domain.box(3));
    PolynomialProgram.Result first = program.minimize(1, () -> false);
    assertThat(first.exact()).isFalse();
    assertThat(first.bound()).isBetween(-2.0, -1.5);
    PolynomialProgram.Result last = program.minimize(3, () -> false);
    assertThat(last.exact()).isTrue();
    assertThat(last.bound()).isBetween(-1.3001, -1.3);
    assertThat(last.point().stream().map(Math::round)).containsExactly(-1L, 1L, 1L);
  }

  @Test
  void twoOptimizersGiveTheBoundButNoClaimOfExactness() {
    PolynomialProgram.Result result =
        PolynomialProgram.of(power(-1, 2), Domain.box(1)).minimize(2, () -> false);
    assertThat(result.bound()).isBetween(-1.0001, -1.0);
    assertThat(result.exact()).isFalse();
  }

  @Test
  void aStoppedSearchClaimsNothing() {
    assertThat(PolynomialProgram.of(power(1, 1), Domain.box(1)).minimize(2, () -> true).bound())
        .isEqualTo(Double.NEGATIVE_INFINITY);
  }
}
