package org.loopwright.engine.sdp.sos;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.Lmi;
import org.loopwright.engine.sdp.LmiSolution;

class SosFormTest {
  private static final PolynomialMatrix X = PolynomialMatrix.variable(0);
  private static final PolynomialMatrix Y = PolynomialMatrix.variable(1);

  /** The largest t for which F − t I has a form. */
  private record Floor(double value, SosCertificate certificate, List<Double> point) {
    static Floor of(PolynomialMatrix f, SosForm form) {
      Lmi lmi = new Lmi();
      Affine t = lmi.scalar();
      SosConstraint constraint =
          form.require(
              lmi, AffinePolynomial.of(t.scaling(Matrix.identity(f.rows())).negated()).plus(f));
      lmi.minimize(t.negated());
      assertThat((double) lmi.program().unknowns()).isEqualTo(1 + form.unknowns(f.rows()));
      LmiSolution solution = lmi.solve(() -> false);
      return new Floor(
          solution.number(t),
          constraint.certificate(solution),
          Arrays.stream(constraint.meanPoint(solution)).boxed().toList());
    }

    boolean proves(PolynomialMatrix f, double floor) {
      return certificate.proves(
          f.minus(PolynomialMatrix.of(Matrix.identity(f.rows()).times(floor))));
    }
  }

  @Test
  void monomialsComeByDegree() {
    assertThat(Monomial.upTo(2, 2))
        .containsExactly(
            Monomial.ONE,
            Monomial.of(1),
            Monomial.of(0, 1),
            Monomial.of(2),
            Monomial.of(1, 1),
            Monomial.of(0, 2));
    assertThat(Monomial.upTo(20, 3)).hasSize(1771);
  }

  @Test
  void arithmeticAgreesWithValues() {
    PolynomialMatrix f =
        PolynomialMatrix.beside(X.times(X).times(Y), Y.minus(PolynomialMatrix.of(3)));
    assertThat(f.times(f.transposed()).at(2, 5).get(0, 0)).isEqualTo(404);
    assertThat(Y.scaling(f).derivative(1).at(2, 5)).isEqualTo(Matrix.row(40, 7));
  }

  @Test
  void theLeastEigenvalueOnABoxMatchesAGridAndNothingHigherIsProved() {
    Random random = new Random(4);
    for (int trial = 0; trial < 3; trial++) {
      int size = 1 + trial;
      PolynomialMatrix f =
          Monomial.upTo(2, 3).stream()
              .map(
                  m ->
                      PolynomialMatrix.term(
                          m, Matrix.build(size, size, (i, j) -> random.nextGaussian())))
              .reduce(PolynomialMatrix::plus)
              .orElseThrow();
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < 41 * 41; i++) {
        int row = i / 41;
        least = Math.min(least, leastEigenvalue(f.at(row / 20.0 - 1, i % 41 / 20.0 - 1)));
      }
      Floor floor = Floor.of(f, SosForm.ofDegree(Domain.box(2), 3));
      assertThat(floor.value).isBetween(least - 0.01, least + 1e-9);
      assertThat(floor.proves(f, floor.value)).isTrue();
      assertThat(floor.proves(f, least + 1e-9)).isFalse();
      assertThat(leastEigenvalue(f.at(floor.point.get(0), floor.point.get(1))))
          .isCloseTo(floor.value, within(1e-4));
    }
  }

  private static double leastEigenvalue(Matrix matrix) {
    return SymmetricEigen.smallest(matrix.symmetrized());
  }

  @Test
  void aMatrixInequalityDescribesADisc() {
    PolynomialMatrix radius = PolynomialMatrix.of(0.5);
    Domain disc =
        Domain.box(2)
            .where(
                PolynomialMatrix.above(
                    PolynomialMatrix.beside(radius.plus(X), Y),
                    PolynomialMatrix.beside(Y, radius.minus(X))));
    PolynomialMatrix f =
        PolynomialMatrix.above(
            PolynomialMatrix.beside(X.times(3), Y.times(4)),
            PolynomialMatrix.beside(Y.times(4), X.times(3)));
    Floor floor = Floor.of(f, SosForm.ofDegree(disc, 2));
    assertThat(floor.value).isCloseTo(-2.5, within(1e-5));
    assertThat(floor.proves(f, floor.value - 1e-6)).isTrue();
    assertThat(floor.proves(f, -2.4999)).isFalse();
  }

  @Test
  void theCheckCountsTermsOutsideTheBasisAndRefusesANegativeMultiplier() {
    SosForm constant = SosForm.ofDegree(Domain.box(1), 0);
    SosCertificate one = new SosCertificate(constant, Matrix.row(1), List.of(Matrix.zeros(0, 0)));
    assertThat(one.proves(PolynomialMatrix.of(1).plus(X.times(0.3)))).isTrue();
    assertThat(one.proves(PolynomialMatrix.of(1).plus(X))).isFalse();
    // 2x² − ½ = (x² + ½) − (1 − x²).
    assertThat(
            new SosCertificate(
                    SosForm.ofDegree(Domain.box(1), 1),
                    Matrix.diagonal(0.5, 1),
                    List.of(Matrix.row(-1)))
                .proves(X.times(X).times(2).minus(PolynomialMatrix.of(0.5))))
        .isFalse();
  }
}
