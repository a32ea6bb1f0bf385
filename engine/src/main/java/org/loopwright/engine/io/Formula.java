package org.loopwright.engine.io;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.loopwright.engine.model.InputException;

/**
 * An expression with named parameters, written {@code 1/(m s^2 + k) where m = 2, k = 50}.
 *
 * @param body the text before {@code where}
 * @param values by name, in the order in which they were given
 */
public record Formula(String body, Map<String, Double> values) {
  static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\d_]*");

  private static final Pattern WHERE = Pattern.compile("\\s+where(\\s+|$)");
  private static final Pattern TOKEN = Pattern.compile(Numbers.UNSIGNED + "|(" + NAME + ")");

  /** Words of the language, and those that would be misread as a factor if they were parameters. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "[sSzZ]\\d*|[ij]|pi|π|exp|sqrt|diag|where|a?(sin|cos|tan)h?|log\\d*|ln|abs|tf|zpk|[iI]nf|NaN|nan");

  /** Copies the values, and keeps their order. */
  public Formula {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }

  /**
   * Splits a text at {@code where}. The body is not read yet.
   *
   * @throws InputException if what follows is not a list of names with numbers
   */
  public static Formula of(String text) {
    String[] parts = WHERE.split(text, 2);
    Map<String, Double> values = new LinkedHashMap<>();
    for (String item : parts.length < 2 ? new String[0] : parts[1].split("[,;]", -1)) {
      String[] sides = item.split("=", -1);
      String name = sides[0].strip();
      if (sides.length != 2 || !NAME.matcher(name).matches()) {
        throw new InputException(
            "", "after \"where\" come names with values, as in m = 2, k = 0.5");
      }
      if (!canName(name)) {
        throw new InputException("", "\"" + name + "\" is reserved, and cannot name a parameter");
      }
      if (values.put(name, Numbers.parse(sides[1], name)) != null) {
        throw new InputException("", name + " is given two values");
      }
    }
    return new Formula(parts[0], values);
  }

  static boolean canName(String word) {
    return !RESERVED.matcher(word).matches();
  }

  /**
   * This formula with exactly the parameters that its body names: at their own values, known ones,
   * or 1.
   */
  public Formula completedBy(Map<String, Double> known) {
    Map<String, Double> all = new LinkedHashMap<>();
    TOKEN
        .matcher(body)
        .results()
        .map(token -> token.group(1))
        .filter(name -> name != null && canName(name))
        .forEach(name -> all.put(name, values.getOrDefault(name, known.getOrDefault(name, 1.0))));
    boolean hasVariable =
        TOKEN.matcher(body).results().anyMatch(token -> token.group().matches("[sSzZ]"));
    for (String name : all.keySet()) {
      if (name.matches(hasVariable ? ".{1,2}[sz]" : ".+[sz]")
          && !values.containsKey(name)
          && !known.containsKey(name)) {
        int last = name.length() - 1;
        throw new InputException(
            "",
            "\""
                + name
                + "\" could be a product or a name: write "
                + name.substring(0, last)
                + " "
                + name.charAt(last)
                + ", or add \"where "
                + name
                + " = 1\"");
      }
    }
    return new Formula(body, all);
  }

  public Formula with(String name, double value) {
    Map<String, Double> changed = new LinkedHashMap<>(values);
    changed.put(name, value);
    return new Formula(body, changed);
  }

  /** The text that {@link #of} and {@link ExpressionParser} read. */
  public String text() {
    return values.isEmpty()
        ? body
        : values.entrySet().stream()
            .map(entry -> entry.getKey() + " = " + Numbers.format(entry.getValue(), Numbers.EXACT))
            .collect(Collectors.joining(", ", body + " where ", ""));
  }
}
