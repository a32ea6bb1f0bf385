package org.loopwright.engine.io.ranges;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.InputException;

/**
 * A polynomial in s and in named parameters.
 *
 * @param terms the coefficient of each product of variables, whose names are sorted and repeat with
 *     their powers
 */
record Multinomial(Map<List<String>, Double> terms) {
  /** The name of s, or of z, which sorts before those of the parameters. */
  static final String S = "$";

  private static final int MOST_TERMS = 400;

  Multinomial {
    if (terms.size() > MOST_TERMS) {
      throw new InputException(
          "",
          "the uncertain parameters make more than "
              + MOST_TERMS
              + " terms: give fewer of them a range");
    }
    Map<List<String>, Double> sorted = new TreeMap<>(Comparator.comparing(List::toString));
    terms.forEach(
        (names, value) -> {
          if (value != 0) {
            sorted.put(names, value);
          }
        });
    terms = Collections.unmodifiableMap(sorted);
  }

  static Multinomial of(Polynomial polynomial) {
    return new Multinomial(
        IntStream.rangeClosed(0, polynomial.degree())
            .boxed()
            .collect(
                Collectors.toMap(power -> Collections.nCopies(power, S), polynomial::coefficient)));
  }

  static Multinomial parameter(String name) {
    return new Multinomial(Map.of(List.of(name), 1.0));
  }

  static Multinomial product(double gain, List<Multinomial> factors) {
    return factors.stream().reduce(of(Polynomial.of(gain)), Multinomial::times);
  }

  /** The degree in s. */
  int degree() {
    return terms.keySet().stream()
        .mapToInt(names -> Collections.frequency(names, S))
        .max()
        .orElse(0);
  }

  Set<String> parameters() {
    return terms.keySet().stream()
        .flatMap(List::stream)
        .filter(name -> !name.equals(S))
        .collect(Collectors.toSet());
  }

  Multinomial plus(Multinomial other) {
    Map<List<String>, Double> sum = new HashMap<>(terms);
    other.terms.forEach((names, value) -> sum.merge(names, value, Double::sum));
    return new Multinomial(sum);
  }

  Multinomial times(Multinomial other) {
    Map<List<String>, Double> product = new HashMap<>();
    terms.forEach(
        (names, value) ->
            other.terms.forEach(
                (more, factor) ->
                    product.merge(
                        Stream.concat(names.stream(), more.stream()).sorted().toList(),
                        value * factor,
                        Double::sum)));
    return new Multinomial(product);
  }

  /** The variables that divide every term. */
  List<String> commonFactor() {
    return terms.keySet().stream()
        .reduce((a, b) -> Ratio.without(a, Ratio.without(a, b)))
        .orElse(List.of());
  }

  Multinomial dividedBy(List<String> names, double number) {
    return new Multinomial(
        terms.entrySet().stream()
            .collect(
                Collectors.toMap(
                    term -> Ratio.without(term.getKey(), names),
                    term -> term.getValue() / number)));
  }
}
