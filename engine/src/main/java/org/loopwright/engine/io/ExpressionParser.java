package org.loopwright.engine.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.MinimalRealization;
import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.io.ranges.Realization;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.model.Uncertainty;
import org.loopwright.engine.model.ZeroPoleGain;

/**
 * Reads a typed model such as {@code (s+3000)/(2s^2(s^2+s+3000))}.
 *
 * <p>The variable is s, or z with a sample time. A product written without {@code *} binds tighter
 * than division, so {@code 1/s(s+1)} has two poles. {@code exp(-0.1s)} is a delay. Matrices are
 * written {@code [a, b; c, d]} or {@code diag(a, b)}. Other names are the parameters of a {@link
 * Formula}.
 */
public final class ExpressionParser {
  private static final int MOST_DEPTH = 64;
  private static final int MOST_ROOTS = 200;
  private static final int MOST_ENTRIES = 400;
  private static final int MOST_POLES = 2 * Limits.STATES;

  private final String text;
  private final Map<String, Double> parameters;
  private final List<Delta> ranges;
  private final double sampleTime;
  private int position;
  private int depth;
  private int entries;

  /** Where a sign stands as in {@code [a -b]}, which has two entries in MATLAB; −1 for nowhere. */
  private int looseSign = -1;

  private ExpressionParser(Formula formula, double sampleTime) {
    text = Numbers.plain(formula.body());
    parameters = formula.values();
    ranges = formula.ranges();
    this.sampleTime = sampleTime;
  }

  /**
   * Parses a model, which may be improper.
   *
   * @param sampleTime in seconds, or 0 for continuous time
   * @throws InputException naming the column and the cause
   */
  public static Model parse(String text, double sampleTime) {
    ExpressionParser parser = new ExpressionParser(Formula.of(text), sampleTime);
    try {
      List<List<Factored>> rows = parser.matrix();
      if (parser.peek() != 0) {
        throw parser.fault(parser.peek() == ')' ? "this ')' closes nothing" : parser.unexpected());
      }
      return parser
          .model(rows, text.strip())
          .withUncertainty(Uncertainty.NONE.withFractional(parser.family(rows)));
    } catch (NumericalException overflow) {
      throw parser.fault("the numbers are too large");
    }
  }

  private Model model(List<List<Factored>> rows, String expression) {
    double[] delays =
        rows.stream()
            .flatMap(List::stream)
            .filter(entry -> !entry.isZero())
            .mapToDouble(Factored::delay)
            .distinct()
            .toArray();
    if (delays.length > 1) {
      throw new InputException("", "all entries must have the same delay");
    }
    double delay = delays.length == 0 ? 0 : delays[0];
    if (delay < 0) {
      throw new InputException(
          "", "the delay is negative, which would foresee the future: write exp(-0.1s)");
    }
    int outputs = rows.size();
    int inputs = rows.get(0).size();
    if (outputs * inputs == 1) {
      return new Model(system(rows.get(0).get(0)), delay, expression);
    }
    if (rows.stream().flatMap(List::stream).mapToInt(entry -> entry.poles().size()).sum()
        > MOST_POLES) {
      throw new InputException(
          "",
          "the entries have more than " + MOST_POLES + " poles; enter such a model as matrices");
    }
    StateSpace sum = StateSpace.gain(Matrix.zeros(outputs, inputs));
    for (int i = 0; i < outputs; i++) {
      for (int j = 0; j < inputs; j++) {
        ZeroPoleGain entry = system(rows.get(i).get(j));
        entry.requireProper("the entry in row " + (i + 1) + ", column " + (j + 1));
        sum =
            sum.plus(
                StateSpace.gain(Matrix.identity(inputs).rowRange(j, j + 1))
                    .then(entry.toStateSpace())
                    .then(StateSpace.gain(Matrix.identity(outputs).columnRange(i, i + 1))));
      }
    }
    List<ZeroPoleGain> byColumns =
        IntStream.range(0, outputs * inputs)
            .mapToObj(k -> system(rows.get(k % outputs).get(k / outputs)))
            .toList();
    return new Model(MinimalRealization.of(sum, byColumns), delay, expression);
  }

  private Optional<UncertainSystem> family(List<List<Factored>> rows) {
    return rows.stream().flatMap(List::stream).allMatch(entry -> entry.uncertain().isEmpty())
        ? Optional.empty()
        : Realization.of(
            rows.stream().map(row -> row.stream().map(Factored::ratio).toList()).toList(),
            ranges,
            sampleTime);
  }

  /** Refuses a range where no linear fractional model can hold it. */
  private Factored certain(Factored value) {
    if (value.uncertain().isPresent()) {
      throw fault(
          "a parameter with a range may be added, multiplied, divided and raised to a whole power,"
              + " but cannot set a delay, a root or an exponent");
    }
    return value;
  }

  private ZeroPoleGain system(Factored value) {
    return new ZeroPoleGain(value.zeros(), value.poles(), value.gain(), sampleTime);
  }

  private List<List<Factored>> matrix() {
    if (nextWord().equals("diag") && accept("diag")) {
      expect('(');
      List<Factored> diagonal = row();
      expect(')');
      return IntStream.range(0, diagonal.size())
          .mapToObj(
              i ->
                  IntStream.range(0, diagonal.size())
                      .mapToObj(j -> i == j ? diagonal.get(i) : Factored.constant(0))
                      .toList())
          .toList();
    }
    if (!accept("[")) {
      return List.of(List.of(sum()));
    }
    List<List<Factored>> rows = new ArrayList<>();
    do {
      rows.add(row());
      if (rows.get(rows.size() - 1).size() != rows.get(0).size()) {
        throw fault(
            "row " + rows.size() + " is not as long as row 1; separate entries with commas");
      }
    } while (accept(";"));
    expect(']');
    return rows;
  }

  private List<Factored> row() {
    List<Factored> row = new ArrayList<>();
    looseSign = -1;
    do {
      row.add(sum());
      if (++entries > MOST_ENTRIES) {
        throw fault("there are more than " + MOST_ENTRIES + " entries");
      }
    } while (accept(","));
    if (row.size() == 1 && looseSign >= 0) {
      position = looseSign;
      throw fault(
          "this sign could begin another entry: put a comma before it, or a space after it");
    }
    return row;
  }

  private Factored sum() {
    Factored value = product();
    while (peek() == '+' || peek() == '-') {
      if (depth == 0
          && Character.isWhitespace(text.charAt(position - 1))
          && !text.startsWith(" ", position + 1)) {
        looseSign = position;
      }
      Factored term = product();
      if (term.delay() != value.delay() && !term.isZero() && !value.isZero()) {
        throw fault(
            "terms with different delays cannot be added; a delay must multiply the whole model");
      }
      value = checked(value.plus(term, sampleTime > 0));
    }
    return value;
  }

  private Factored product() {
    Factored value = signed();
    while (true) {
      if (accept("/")) {
        value = checked(value.times(inverse(signed())));
      } else if (accept("*") || nextWord().equals("exp")) {
        value = checked(value.times(signed()));
      } else {
        return value;
      }
    }
  }

  /** Factors that stand side by side, with their sign. A delay is left to {@link #product}. */
  private Factored signed() {
    Factored value = Factored.constant(sign()).times(power());
    while ((peek() == '(' || Character.isLetter(peek())) && !nextWord().equals("exp")) {
      value = checked(value.times(power()));
    }
    return value;
  }

  private int sign() {
    int sign = 1;
    while (peek() == '+' || peek() == '-') {
      sign *= text.charAt(position++) == '-' ? -1 : 1;
    }
    return sign;
  }

  private Factored power() {
    Factored base = atom();
    Factored exponent =
        accept("²") ? Factored.constant(2) : accept("³") ? Factored.constant(3) : null;
    if (exponent == null && (accept("^") || accept("**"))) {
      exponent = Factored.constant(sign()).times(atom());
    }
    if (exponent == null) {
      return base;
    }
    double n = certain(exponent).gain();
    if (base.isConstant()
        && exponent.isConstant()
        && (base.uncertain().isEmpty() || n != Math.rint(n))) {
      return checked(Factored.constant(Math.pow(certain(base).gain(), n)));
    }
    if (!exponent.isConstant() || n != Math.rint(n) || Math.abs(n) > MOST_ROOTS) {
      throw fault(
          "the exponent must be a whole number, at most "
              + MOST_ROOTS
              + "; for a delay write exp(-0.1s)");
    }
    Factored result = Factored.constant(1);
    for (int i = 0; i < Math.abs(n); i++) {
      result = checked(result.times(n > 0 ? base : inverse(base)));
    }
    return result;
  }

  private Factored atom() {
    if (peek() == '(') {
      return parenthesized();
    }
    Matcher number = Numbers.UNSIGNED.matcher(text).region(position, text.length());
    if (number.lookingAt()) {
      position = number.end();
      return checked(Factored.constant(Double.parseDouble(number.group())));
    }
    int start = position;
    String name = nextWord();
    position += name.length();
    String variable = sampleTime > 0 ? "z" : "s";
    if (name.equalsIgnoreCase(variable)) {
      return Factored.VARIABLE;
    }
    if (name.equals("pi") || name.equals("π")) {
      return Factored.constant(Math.PI);
    }
    if (name.equals("exp") && sampleTime == 0) {
      return exponential(certain(parenthesized()));
    }
    if (name.equals("sqrt")) {
      Factored argument = certain(parenthesized());
      if (!argument.isConstant() || argument.gain() < 0) {
        throw fault("sqrt takes a number that is not negative");
      }
      return Factored.constant(Math.sqrt(argument.gain()));
    }
    if (parameters.containsKey(name)) {
      return ranges.stream().anyMatch(range -> range.name().equals(name))
          ? Factored.parameter(name, parameters.get(name))
          : Factored.constant(parameters.get(name));
    }
    position = start;
    throw fault(
        switch (name) {
          case "" ->
              peek() == 0
                  ? "the expression ends where a number, " + variable + " or '(' should follow"
                  : unexpected();
          case "z" -> "z needs a sample time; in continuous time the variable is s";
          case "s", "exp" -> "with a sample time the variable is z, and a delay is z^-1";
          default ->
              "\""
                  + name
                  + "\" is unknown; the variable is "
                  + variable
                  + (Formula.canName(name)
                      ? ", and a parameter needs a value: where " + name + " = 1"
                      : "");
        });
  }

  private Factored parenthesized() {
    if (++depth > MOST_DEPTH) {
      throw fault("parentheses are nested more than " + MOST_DEPTH + " deep");
    }
    expect('(');
    Factored value = sum();
    expect(')');
    depth--;
    return value;
  }

  private Factored exponential(Factored argument) {
    if (argument.isConstant()) {
      return checked(Factored.constant(Math.exp(argument.gain())));
    }
    if (!argument.zeros().equals(Factored.VARIABLE.zeros())
        || !argument.poles().isEmpty()
        || argument.delay() != 0) {
      throw fault("exp takes a multiple of s, as in exp(-0.1s)");
    }
    return new Factored(1, List.of(), List.of(), -argument.gain());
  }

  private Factored inverse(Factored value) {
    if (value.gain() == 0) {
      throw fault("this divides by zero");
    }
    return value.inverse();
  }

  private Factored checked(Factored value) {
    if (!Double.isFinite(value.gain())) {
      throw fault("the value is not a finite number");
    }
    if (Math.max(value.zeros().size(), value.poles().size()) > MOST_ROOTS) {
      throw fault("the order is above " + MOST_ROOTS + "; enter such a model as matrices");
    }
    return value;
  }

  /** The next character that is not a space, or 0 at the end. */
  private char peek() {
    while (position < text.length() && Character.isWhitespace(text.charAt(position))) {
      position++;
    }
    return position < text.length() ? (char) Math.max(1, text.charAt(position)) : 0;
  }

  private String nextWord() {
    peek();
    Matcher word = Formula.NAME.matcher(text).region(position, text.length());
    return word.lookingAt() ? word.group() : "";
  }

  private boolean isNext(String token) {
    return peek() != 0 && text.startsWith(token, position);
  }

  private boolean accept(String token) {
    boolean found = isNext(token);
    position += found ? token.length() : 0;
    return found;
  }

  private void expect(char symbol) {
    if (!accept(String.valueOf(symbol))) {
      throw fault(
          peek() == 0
              ? "a '" + symbol + "' is missing"
              : unexpected() + ", where a '" + symbol + "' should be");
    }
  }

  private String unexpected() {
    return "'"
        + peek()
        + "' is unexpected"
        + (peek() == ','
            ? " (decimals take a point)"
            : Character.isDigit(peek()) ? " (an operator is missing)" : "");
  }

  private InputException fault(String reason) {
    return new InputException("", "at column " + (position + 1) + ", " + reason);
  }
}
