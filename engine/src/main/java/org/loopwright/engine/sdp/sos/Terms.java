package org.loopwright.engine.sdp.sos;

import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** The coefficients of a polynomial, whatever their kind. There always is a constant one. */
record Terms<T>(SortedMap<Monomial, T> coefficients) {
  static <T> Terms<T> of(Monomial monomial, T coefficient, T zero) {
    SortedMap<Monomial, T> coefficients = new TreeMap<>(Map.of(Monomial.ONE, zero));
    coefficients.put(monomial, coefficient);
    return new Terms<>(coefficients);
  }

  T constant() {
    return Objects.requireNonNull(coefficients.get(Monomial.ONE));
  }

  int degree() {
    return coefficients.lastKey().degree();
  }

  <R> Terms<R> map(Function<T, R> change) {
    SortedMap<Monomial, R> changed = new TreeMap<>();
    coefficients.forEach((monomial, value) -> changed.put(monomial, change.apply(value)));
    return new Terms<>(changed);
  }

  Terms<T> plus(Terms<T> other, BinaryOperator<T> add) {
    SortedMap<Monomial, T> sum = new TreeMap<>(coefficients);
    other.coefficients.forEach((monomial, value) -> sum.merge(monomial, value, add));
    return new Terms<>(sum);
  }

  <U, R> Terms<R> times(Terms<U> other, BiFunction<T, U, R> multiply, BinaryOperator<R> add) {
    SortedMap<Monomial, R> product = new TreeMap<>();
    coefficients.forEach(
        (first, left) ->
            other.coefficients.forEach(
                (second, right) ->
                    product.merge(first.times(second), multiply.apply(left, right), add)));
    return new Terms<>(product);
  }

  Terms<T> derivative(int variable, BiFunction<T, Integer, T> multiply, T zero) {
    SortedMap<Monomial, T> slopes = new TreeMap<>(Map.of(Monomial.ONE, zero));
    coefficients.forEach(
        (monomial, value) -> {
          if (monomial.exponent(variable) > 0) {
            slopes.put(
                monomial.lowered(variable), multiply.apply(value, monomial.exponent(variable)));
          }
        });
    return new Terms<>(slopes);
  }
}
