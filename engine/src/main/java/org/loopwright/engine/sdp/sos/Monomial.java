package org.loopwright.engine.sdp.sos;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A product of powers of the variables x₀, x₁, …. Immutable, and ordered by degree first. */
public final class Monomial implements Comparable<Monomial> {
  public static final Monomial ONE = new Monomial(new int[0]);

  /** Without zeros at the end. */
  private final int[] exponents;

  private Monomial(int[] exponents) {
    this.exponents = exponents;
  }

  public static Monomial of(int... exponents) {
    if (Arrays.stream(exponents).anyMatch(exponent -> exponent < 0)) {
      throw new IllegalArgumentException("a monomial has no negative exponent");
    }
    int length = exponents.length;
    while (length > 0 && exponents[length - 1] == 0) {
      length--;
    }
    return new Monomial(Arrays.copyOf(exponents, length));
  }

  public static Monomial variable(int index) {
    int[] exponents = new int[index + 1];
    exponents[index] = 1;
    return new Monomial(exponents);
  }

  /** All monomials in the first so many variables up to a degree: 1, x₀, x₁, …, x₀², …. */
  public static List<Monomial> upTo(int variables, int degree) {
    return degree < 0
        ? List.of()
        : degree == 0
            ? List.of(ONE)
            : products(
                upTo(variables, degree - 1),
                Stream.concat(
                        Stream.of(ONE), IntStream.range(0, variables).mapToObj(Monomial::variable))
                    .toList());
  }

  /** The different products of one monomial of each list, in order. */
  public static List<Monomial> products(List<Monomial> first, List<Monomial> second) {
    return first.stream()
        .flatMap(one -> second.stream().map(one::times))
        .distinct()
        .sorted()
        .toList();
  }

  public int exponent(int variable) {
    return variable < exponents.length ? exponents[variable] : 0;
  }

  public int degree() {
    return Arrays.stream(exponents).sum();
  }

  public Monomial times(Monomial other) {
    int[] sums = new int[Math.max(exponents.length, other.exponents.length)];
    Arrays.setAll(sums, i -> exponent(i) + other.exponent(i));
    return new Monomial(sums);
  }

  /** This monomial divided by a variable that it has. */
  Monomial lowered(int variable) {
    int[] lower = exponents.clone();
    lower[variable]--;
    return of(lower);
  }

  public double at(double... x) {
    double product = 1;
    for (int i = 0; i < exponents.length; i++) {
      product *= Math.pow(x[i], exponents[i]);
    }
    return product;
  }

  @Override
  public int compareTo(Monomial other) {
    int byDegree = Integer.compare(degree(), other.degree());
    return byDegree != 0 ? byDegree : Arrays.compare(other.exponents, exponents);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Monomial monomial && Arrays.equals(exponents, monomial.exponents);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(exponents);
  }

  @Override
  public String toString() {
    return "x^" + Arrays.toString(exponents);
  }
}
