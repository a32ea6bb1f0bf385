package org.loopwright.engine.sdp.sos;

import java.util.Arrays;
import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;

/**
 * A matrix of polynomials in several variables. Its coefficients are enclosures, so the result of
 * any arithmetic holds the exact one. Immutable.
 */
public final class PolynomialMatrix {
  final Terms<Enclosure> terms;

  PolynomialMatrix(Terms<Enclosure> terms) {
    this.terms = terms;
  }

  public static PolynomialMatrix of(double constant) {
    return of(Matrix.row(constant));
  }

  public static PolynomialMatrix of(Matrix constant) {
    return term(Monomial.ONE, constant);
  }

  public static PolynomialMatrix term(Monomial monomial, Matrix coefficient) {
    return term(monomial, Enclosure.of(coefficient));
  }

  public static PolynomialMatrix term(Monomial monomial, Enclosure coefficient) {
    return new PolynomialMatrix(
        Terms.of(
            monomial,
            coefficient,
            Enclosure.of(Matrix.zeros(coefficient.rows(), coefficient.columns()))));
  }

  /** The scalar xᵢ. */
  public static PolynomialMatrix variable(int index) {
    return term(Monomial.variable(index), Matrix.row(1));
  }

  public int rows() {
    return terms.constant().rows();
  }

  public int columns() {
    return terms.constant().columns();
  }

  /** The highest degree of a term, even if its coefficient has cancelled. */
  public int degree() {
    return terms.degree();
  }

  public SortedMap<Monomial, Enclosure> coefficients() {
    return Collections.unmodifiableSortedMap(terms.coefficients());
  }

  /** The image under a linear map, which is applied to each coefficient. */
  public PolynomialMatrix map(UnaryOperator<Enclosure> linear) {
    return new PolynomialMatrix(terms.map(linear));
  }

  public PolynomialMatrix plus(PolynomialMatrix other) {
    return new PolynomialMatrix(terms.plus(other.terms, Enclosure::plus));
  }

  public PolynomialMatrix minus(PolynomialMatrix other) {
    return plus(other.negated());
  }

  public PolynomialMatrix negated() {
    return map(Enclosure::negated);
  }

  public PolynomialMatrix times(double factor) {
    return map(coefficient -> coefficient.times(factor));
  }

  public PolynomialMatrix times(PolynomialMatrix other) {
    return new PolynomialMatrix(terms.times(other.terms, Enclosure::times, Enclosure::plus));
  }

  /** This scalar times a matrix. */
  public PolynomialMatrix scaling(PolynomialMatrix matrix) {
    if (rows() != 1 || columns() != 1) {
      throw new IllegalArgumentException("only a scalar scales a matrix");
    }
    return new PolynomialMatrix(
        terms.times(
            matrix.terms,
            (scalar, value) ->
                value
                    .times(scalar.middle().get(0, 0))
                    .widened(
                        value
                            .middle()
                            .magnitudes()
                            .plus(value.radius())
                            .times(scalar.radius().get(0, 0))),
            Enclosure::plus));
  }

  public PolynomialMatrix transposed() {
    return map(Enclosure::transposed);
  }

  /** M + Mᵀ. */
  public PolynomialMatrix plusTranspose() {
    return map(Enclosure::plusTranspose);
  }

  /** Tᵀ M T. */
  public PolynomialMatrix congruence(PolynomialMatrix t) {
    return t.transposed().times(this).times(t);
  }

  /**
   * Rows {@code top} to {@code bottom} and columns {@code left} to {@code right}, ends excluded.
   */
  public PolynomialMatrix block(int top, int bottom, int left, int right) {
    return map(coefficient -> coefficient.block(top, bottom, left, right));
  }

  /** [a b …]. */
  public static PolynomialMatrix beside(PolynomialMatrix... parts) {
    SortedMap<Monomial, Enclosure> joined = new TreeMap<>();
    for (PolynomialMatrix part : parts) {
      for (Monomial monomial : part.coefficients().keySet()) {
        joined.computeIfAbsent(
            monomial,
            key ->
                Enclosure.beside(
                    Arrays.stream(parts)
                        .map(each -> each.coefficient(key))
                        .toArray(Enclosure[]::new)));
      }
    }
    return new PolynomialMatrix(new Terms<>(joined));
  }

  /** [a; b; …]. */
  public static PolynomialMatrix above(PolynomialMatrix... parts) {
    return beside(
            Arrays.stream(parts).map(PolynomialMatrix::transposed).toArray(PolynomialMatrix[]::new))
        .transposed();
  }

  public Enclosure coefficient(Monomial monomial) {
    return terms.coefficients().getOrDefault(monomial, zero());
  }

  private Enclosure zero() {
    return Enclosure.of(Matrix.zeros(rows(), columns()));
  }

  public PolynomialMatrix derivative(int variable) {
    return new PolynomialMatrix(
        terms.derivative(variable, (value, power) -> value.times(power), zero()));
  }

  /** The value at a point, in ordinary rounded arithmetic. */
  public Matrix at(double... x) {
    return terms.coefficients().entrySet().stream()
        .map(term -> term.getValue().middle().times(term.getKey().at(x)))
        .reduce(Matrix::plus)
        .orElseThrow();
  }
}
