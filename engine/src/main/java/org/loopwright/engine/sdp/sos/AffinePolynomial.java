package org.loopwright.engine.sdp.sos;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.sdp.Affine;
import org.loopwright.engine.sdp.LmiSolution;

/**
 * A polynomial matrix whose coefficients are affine in the unknowns of a program. Of a {@link
 * PolynomialMatrix} that enters it, it takes the midpoints. Immutable.
 */
public final class AffinePolynomial {
  final Terms<Affine> terms;

  private AffinePolynomial(Terms<Affine> terms) {
    this.terms = terms;
  }

  public static AffinePolynomial of(PolynomialMatrix known) {
    return new AffinePolynomial(known.terms.map(coefficient -> Affine.of(coefficient.middle())));
  }

  public static AffinePolynomial of(Affine constant) {
    return term(Monomial.ONE, constant);
  }

  public static AffinePolynomial term(Monomial monomial, Affine coefficient) {
    return new AffinePolynomial(Terms.of(monomial, coefficient, zero(coefficient)));
  }

  /** A polynomial with a new coefficient, such as {@code lmi.symmetric(n)}, for each monomial. */
  public static AffinePolynomial unknown(List<Monomial> monomials, Supplier<Affine> coefficient) {
    return monomials.stream()
        .map(monomial -> term(monomial, coefficient.get()))
        .reduce(AffinePolynomial::plus)
        .orElseThrow();
  }

  private static Affine zero(Affine like) {
    return Affine.of(Matrix.zeros(like.rows(), like.columns()));
  }

  public int rows() {
    return terms.constant().rows();
  }

  public int columns() {
    return terms.constant().columns();
  }

  public Affine coefficient(Monomial monomial) {
    return terms.coefficients().getOrDefault(monomial, zero(terms.constant()));
  }

  /** The image under a linear map, such as a block or the trace, applied to each coefficient. */
  public AffinePolynomial map(UnaryOperator<Affine> linear) {
    return new AffinePolynomial(terms.map(linear));
  }

  public AffinePolynomial plus(AffinePolynomial other) {
    return new AffinePolynomial(terms.plus(other.terms, Affine::plus));
  }

  public AffinePolynomial plus(PolynomialMatrix other) {
    return plus(of(other));
  }

  public AffinePolynomial minus(AffinePolynomial other) {
    return plus(other.negated());
  }

  public AffinePolynomial negated() {
    return map(Affine::negated);
  }

  /** This matrix times M. */
  public AffinePolynomial times(PolynomialMatrix m) {
    return new AffinePolynomial(
        terms.times(m.terms, (left, right) -> left.times(right.middle()), Affine::plus));
  }

  /** M times this matrix. */
  public AffinePolynomial premultipliedBy(PolynomialMatrix m) {
    return new AffinePolynomial(
        terms.times(m.terms, (right, left) -> right.premultipliedBy(left.middle()), Affine::plus));
  }

  /** Tᵀ times this matrix times T. */
  public AffinePolynomial congruence(PolynomialMatrix t) {
    return premultipliedBy(t.transposed()).times(t);
  }

  /** This matrix times a scalar polynomial. */
  public AffinePolynomial scaledBy(PolynomialMatrix scalar) {
    return times(scalar.scaling(PolynomialMatrix.of(Matrix.identity(columns()))));
  }

  public AffinePolynomial derivative(int variable) {
    return new AffinePolynomial(
        terms.derivative(variable, (value, power) -> value.times(power), zero(terms.constant())));
  }

  /** The polynomial whose coefficients are exactly the rounded values that these have. */
  public PolynomialMatrix value(LmiSolution solution) {
    return new PolynomialMatrix(
        terms.map(coefficient -> Enclosure.of(solution.value(coefficient))));
  }
}
