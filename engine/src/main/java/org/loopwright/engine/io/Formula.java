package org.loopwright.engine.io;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;

/**
 * An expression with named parameters, written {@code 1/(m s^2 + k) where m = 2, k = 50}.
 *
 * @param body the text before {@code where}
 * @param values by name, in the order in which they were given
 * @param ranges those of uncertain parameters, written {@code k = 40..60}, or {@code k = 45 in
 *     40..60} for a nominal value other than the middle
 */
public record Formula(String body, Map<String, Double> values, List<Delta> ranges) {
  static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\d_]*");

  private static final Pattern WHERE = Pattern.compile("\\s+where(\\s+|$)");
  private static final Pattern RANGE =
      Pattern.compile("\\s*+(?:(\\S++)\\s++in\\s)?(.*?)(?:\\.\\.|…)(.*)");
  private static final Pattern TOKEN = Pattern.compile(Numbers.UNSIGNED + "|(" + NAME + ")");

  /** Words of the language, and those that would be misread as a factor if they were parameters. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "[sSzZ]\\d*|[ij]|pi|π|exp|sqrt|diag|where|a?(sin|cos|tan)h?|log\\d*|ln|abs|tf|zpk|[iI]nf|NaN|nan");

  /** Copies the values, and keeps their order. */
  public Formula {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
    ranges = List.copyOf(ranges);
    for (Delta range : ranges) {
      double value = values.getOrDefault(range.name(), Double.NaN);
      if (!(value >= range.low() && value <= range.high())) {
        throw new InputException(range.name(), "its value must lie within its range");
      }
    }
  }

  /** A formula without ranges. */
  public Formula(String body, Map<String, Double> values) {
    this(body, values, List.of());
  }

  /**
   * Splits a text at {@code where}. The body is not read yet.
   *
   * @throws InputException if what follows is not a list of names with numbers
   */
  public static Formula of(String text) {
    String[] parts = WHERE.split(text, 2);
    Map<String, Double> values = new LinkedHashMap<>();
    List<Delta> ranges = new ArrayList<>();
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
      Matcher range = RANGE.matcher(sides[1]);
      String value = sides[1];
      if (value.contains("...")) {
        throw new InputException(name, "write its range with two points, as in 0.5..2");
      }
      if (range.matches()) {
        ranges.add(
            Delta.real(
                name, 1, Numbers.parse(range.group(2), name), Numbers.parse(range.group(3), name)));
        value = range.group(1);
      }
      if (values.put(
              name,
              value == null ? ranges.get(ranges.size() - 1).valueAt(0) : Numbers.parse(value, name))
          != null) {
        throw new InputException("", name + " is given two values");
      }
    }
    return new Formula(parts[0], values, ranges);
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
    return new Formula(
        body, all, ranges.stream().filter(range -> all.containsKey(range.name())).toList());
  }

  public Formula with(String name, double value) {
    Map<String, Double> changed = new LinkedHashMap<>(values);
    changed.put(name, value);
    return new Formula(body, changed, ranges);
  }

  /**
   * This formula with a range for a parameter, whose value moves to the middle if it lies outside.
   */
  public Formula withRange(String name, double low, double high) {
    Delta range = Delta.real(name, 1, low, high);
    Formula certain = withoutRange(name);
    double value = values.getOrDefault(name, Double.NaN);
    return new Formula(
        body,
        certain.with(name, value >= low && value <= high ? value : range.valueAt(0)).values,
        Stream.concat(certain.ranges.stream(), Stream.of(range)).toList());
  }

  public Formula withoutRange(String name) {
    return new Formula(
        body, values, ranges.stream().filter(range -> !range.name().equals(name)).toList());
  }

  public Optional<Delta> range(String name) {
    return ranges.stream().filter(range -> range.name().equals(name)).findFirst();
  }

  private String setting(String name, double value) {
    String number = Numbers.format(value, Numbers.EXACT);
    return range(name)
        .map(
            range ->
                (value == range.valueAt(0) ? "" : number + " in ")
                    + Numbers.format(range.low(), Numbers.EXACT)
                    + ".."
                    + Numbers.format(range.high(), Numbers.EXACT))
        .orElse(number);
  }

  /** The text that {@link #of} and {@link ExpressionParser} read. */
  public String text() {
    return values.isEmpty()
        ? body
        : values.entrySet().stream()
            .map(entry -> entry.getKey() + " = " + setting(entry.getKey(), entry.getValue()))
            .collect(Collectors.joining(", ", body + " where ", ""));
  }
}
