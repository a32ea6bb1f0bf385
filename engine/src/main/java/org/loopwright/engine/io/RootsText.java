package org.loopwright.engine.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.InputException;

/** Lists of zeros or poles as text, such as {@code 0, -0.5±54.8j}. */
public final class RootsText {
  private static final String NUMBER = Numbers.UNSIGNED.pattern();
  private static final Pattern COMPLEX =
      Pattern.compile(
          "(?:([-+]?"
              + NUMBER
              + ")(?=[-+±]))?([-+±]?)(?:("
              + NUMBER
              + ")?\\*?[ij]|[ij]\\*?("
              + NUMBER
              + "))");

  private RootsText() {}

  /**
   * Reads roots separated by commas, semicolons or spaces. {@code ±} or {@code +-} gives a pair.
   *
   * @throws InputException at the given place
   */
  public static List<Complex> parse(String text, String place) {
    String plain =
        Numbers.plain(text)
            .replaceAll("[\\[\\]]", " ")
            .replaceAll("\\+/?-", "±")
            .replaceAll("\\s*±\\s*", "±")
            .replaceAll("\\s*([-+])\\s+", "$1");
    List<Complex> roots = new ArrayList<>();
    for (String item : plain.split("[,;\\s]+", -1)) {
      Matcher complex = COMPLEX.matcher(item);
      if (complex.matches()) {
        double re = complex.group(1) == null ? 0 : Numbers.parse(complex.group(1), place);
        double im =
            Numbers.parse(
                Objects.requireNonNullElse(
                    complex.group(3), Objects.requireNonNullElse(complex.group(4), "1")),
                place);
        if (!"-".equals(complex.group(2))) {
          roots.add(new Complex(re, im));
        }
        if ("-".equals(complex.group(2)) || "±".equals(complex.group(2))) {
          roots.add(new Complex(re, -im));
        }
      } else if (!item.isEmpty()) {
        roots.add(Complex.real(Numbers.parse(item, place)));
      }
    }
    return roots;
  }

  /** The roots, which must come in conjugate pairs, with each pair written once. */
  public static String format(List<Complex> roots, int digits) {
    return roots.stream()
        .filter(root -> root.im() >= 0)
        .map(
            root ->
                root.im() == 0
                    ? Numbers.format(root.re(), digits)
                    : (root.re() == 0 ? "" : Numbers.format(root.re(), digits))
                        + "±"
                        + Numbers.format(root.im(), digits)
                        + "j")
        .collect(Collectors.joining(", "));
  }
}
