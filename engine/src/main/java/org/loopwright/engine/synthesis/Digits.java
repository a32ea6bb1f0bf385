package org.loopwright.engine.synthesis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Numbers in the sentences of proofs, where a bound must stay one when it is rounded. */
public final class Digits {
  private Digits() {}

  /** The nearest number of so many digits. */
  public static String nearest(double value, int digits) {
    return rounded(value, digits, RoundingMode.HALF_UP);
  }

  /** The largest number of so many digits that is not above a value. */
  public static String below(double value, int digits) {
    return rounded(value, digits, RoundingMode.FLOOR);
  }

  /** The least number of so many digits that is not below a value. */
  public static String above(double value, int digits) {
    return rounded(value, digits, RoundingMode.CEILING);
  }

  private static String rounded(double value, int digits, RoundingMode mode) {
    if (!Double.isFinite(value)) {
      return "∞";
    }
    BigDecimal rounded =
        new BigDecimal(value).round(new MathContext(digits, mode)).stripTrailingZeros();
    return Math.abs(value) < 1e6 && Math.abs(value) >= 1e-6
        ? rounded.toPlainString()
        : rounded.toString().replace("E+", "E").replace('E', 'e');
  }
}
