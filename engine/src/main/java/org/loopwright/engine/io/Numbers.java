package org.loopwright.engine.io;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.regex.Pattern;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.InputException;

/** Numbers as text, the same in every locale. */
public final class Numbers {
  static final Pattern UNSIGNED = Pattern.compile("(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?");
  private static final Pattern SIGNED = Pattern.compile("[-+]?" + UNSIGNED.pattern());

  /** Enough digits for any number to be read back exactly. */
  public static final int EXACT = 17;

  private Numbers() {}

  /** A number with at most so many significant digits, and an exponent only where it is needed. */
  public static String format(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "–" : value > 0 ? "∞" : "-∞";
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 6
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  /** A share in percent, to a tenth. */
  public static String percent(double share) {
    return (Math.abs(share) < 10
            ? BigDecimal.valueOf(100 * share).setScale(1, RoundingMode.HALF_EVEN).toString()
            : format(100 * share, 2))
        + " %";
  }

  /** A complex number, without the parts that are zero. */
  public static String format(Complex value, int digits) {
    if (value.im() == 0) {
      return format(value.re(), digits);
    }
    return (value.re() == 0 ? "" : format(value.re(), digits) + (value.im() > 0 ? "+" : ""))
        + format(value.im(), digits)
        + "j";
  }

  /**
   * Reads a finite number.
   *
   * @throws InputException at the given place if the text is anything else
   */
  public static double parse(String text, String place) {
    String plain = plain(text).strip();
    if (!SIGNED.matcher(plain).matches()) {
      String hint =
          SIGNED.matcher(plain.replace(',', '.')).matches() ? ": use a point for decimals" : "";
      throw new InputException(
          place,
          plain.isEmpty()
              ? "a number is missing"
              : "\"" + plain + "\" is not a finite number" + hint);
    }
    double value = Double.parseDouble(plain);
    if (!Double.isFinite(value)) {
      throw new InputException(place, plain + " is too large");
    }
    return value;
  }

  /** Replaces the typographic characters of documents and spreadsheets, one for one. */
  static String plain(String text) {
    char[] letters = text.toCharArray();
    for (int i = 0; i < letters.length; i++) {
      letters[i] =
          switch (letters[i]) {
            case '\u2212', '\u2013' -> '-';
            case '\u00a0', '\u202f', '\ufeff' -> ' ';
            case '\u00b7', '\u00d7', '\u22c5' -> '*';
            default -> letters[i];
          };
    }
    return new String(letters);
  }
}
