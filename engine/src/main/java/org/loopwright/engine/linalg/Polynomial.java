package org.loopwright.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable real polynomial, with coefficients in descending powers. */
public final class Polynomial {
  private final double[] coefficients;

  private Polynomial(double[] coefficients) {
    this.coefficients = coefficients;
  }

  /** Leading zeros are dropped. */
  public static Polynomial of(double... coefficients) {
    double[] kept = Arrays.stream(coefficients).dropWhile(c -> c == 0).map(c -> c + 0.0).toArray();
    return new Polynomial(kept.length == 0 ? new double[1] : kept);
  }

  /** The monic polynomial with these roots, which must come in conjugate pairs. */
  public static Polynomial withRoots(List<Complex> roots) {
    Polynomial product = of(1);
    for (Complex root : roots) {
      if (root.im() == 0) {
        product = product.times(of(1, -root.re()));
      } else if (root.im() > 0) {
        product =
            product.times(of(1, -2 * root.re(), root.re() * root.re() + root.im() * root.im()));
      }
    }
    return product;
  }

  public int degree() {
    return coefficients.length - 1;
  }

  public boolean isZero() {
    return leading() == 0;
  }

  public double leading() {
    return coefficients[0];
  }

  /** The coefficient of a power, which is zero above the degree. */
  public double coefficient(int power) {
    return power > degree() ? 0 : coefficients[degree() - power];
  }

  public double[] toArray() {
    return coefficients.clone();
  }

  public boolean isFinite() {
    return Arrays.stream(coefficients).allMatch(Double::isFinite);
  }

  /** The sum. A coefficient that cancels to the last digits becomes zero. */
  public Polynomial plus(Polynomial other) {
    double[] sum = new double[Math.max(degree(), other.degree()) + 1];
    for (int power = 0; power < sum.length; power++) {
      double value = coefficient(power) + other.coefficient(power);
      boolean cancelled =
          Double.isFinite(value) && Math.abs(value) <= 4 * Math.ulp(coefficient(power));
      sum[sum.length - 1 - power] = cancelled && other.coefficient(power) != 0 ? 0 : value;
    }
    return of(sum);
  }

  public Polynomial times(double factor) {
    return of(Arrays.stream(coefficients).map(c -> c * factor).toArray());
  }

  public Polynomial times(Polynomial other) {
    double[] product = new double[degree() + other.degree() + 1];
    for (int i = 0; i <= degree(); i++) {
      for (int j = 0; j <= other.degree(); j++) {
        product[i + j] += coefficients[i] * other.coefficients[j];
      }
    }
    return of(product);
  }

  /** The companion matrix, with the coefficients in its first row. */
  public Matrix companion() {
    return Matrix.build(
        degree(),
        degree(),
        (i, j) -> i == 0 ? -coefficients[j + 1] / leading() : i == j + 1 ? 1 : 0);
  }

  /** The eigenvalues of the balanced companion matrix. Roots at the origin are exact. */
  public List<Complex> roots() {
    return Eigen.valuesOf(companion());
  }

  /**
   * The roots, with those that lie at one of the given points to within the rounding of the
   * coefficients placed there exactly.
   */
  public List<Complex> rootsPreferring(double... points) {
    List<Complex> roots = new ArrayList<>();
    double[] rest = coefficients.clone();
    double[] bound = Arrays.stream(rest).map(Math::abs).toArray();
    for (double point : points) {
      while (rest.length > 1) {
        double[] quotient = horner(rest, point);
        double[] quotientBound = horner(bound, Math.abs(point));
        int last = rest.length - 1;
        if (Math.abs(quotient[last]) > 4 * Math.ulp(quotientBound[last])) {
          break;
        }
        roots.add(Complex.real(point));
        rest = Arrays.copyOf(quotient, last);
        bound = Arrays.copyOf(quotientBound, last);
      }
    }
    roots.addAll(of(rest).roots());
    return List.copyOf(roots);
  }

  /** The quotient by (x − point), followed by the remainder. */
  private static double[] horner(double[] coefficients, double point) {
    double[] sums = coefficients.clone();
    for (int i = 1; i < sums.length; i++) {
      sums[i] += point * sums[i - 1];
    }
    return sums;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Polynomial that && Arrays.equals(coefficients, that.coefficients);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(coefficients);
  }

  @Override
  public String toString() {
    return Arrays.toString(coefficients);
  }
}
