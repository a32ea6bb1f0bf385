package org.loopwright.engine.synthesis.certificate;

/** Sizes of programs, counted without listing their monomials, of which there may be millions. */
final class Counts {
  private Counts() {}

  /** The monomials up to a degree. */
  static double monomials(int variables, int degree) {
    double count = degree < 0 ? 0 : 1;
    for (int i = 1; i <= variables; i++) {
      count = count * (degree + i) / i;
    }
    return count;
  }

  /** The unknowns of a symmetric matrix. */
  static double triangle(double size) {
    return size * (size + 1) / 2;
  }
}
