package org.loopwright.engine.io;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.ResponseMatch;
import org.loopwright.engine.analysis.Staircase;
import org.loopwright.engine.analysis.Zeros;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Polynomial;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.TransferFunction;
import org.loopwright.engine.model.ZeroPoleGain;

/** Systems as text for people. The expressions can be read back by {@link ExpressionParser}. */
public final class ModelText {
  private ModelText() {}

  /** The text from which the model was read, or else its factored form. */
  public static String expression(Model model, int digits) {
    if (!model.expression().isEmpty()) {
      return model.expression();
    }
    LinearSystem system = model.rational();
    String delay =
        model.delay() == 0
            ? ""
            : system.isSampled()
                ? " * z^-" + Math.round(model.delay() / system.sampleTime())
                : " * exp(-" + Numbers.format(model.delay(), digits) + "s)";
    return entries(
        system,
        entry ->
            (entry instanceof TransferFunction ratio
                    ? ratio(ratio, digits)
                    : product(Zeros.factor(entry), digits))
                + delay);
  }

  /** Each entry as a ratio of polynomials. */
  public static String transferFunction(LinearSystem system, int digits) {
    return entries(system, entry -> ratio(Zeros.factor(entry).toTransferFunction(), digits));
  }

  /** Each entry's zeros, poles and gain, and its factored form. */
  public static String zerosAndPoles(LinearSystem system, int digits) {
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < system.outputs(); i++) {
      for (int j = 0; j < system.inputs(); j++) {
        ZeroPoleGain entry = Zeros.factor(entry(system, i, j));
        parts.add(
            (system.isSiso() ? "" : "From input " + (j + 1) + " to output " + (i + 1) + "\n")
                + "Zeros: "
                + RootsText.format(entry.zeros(), digits)
                + "\nPoles: "
                + RootsText.format(entry.poles(), digits)
                + "\nGain:  "
                + Numbers.format(entry.gain(), digits)
                + "\n\n"
                + product(entry, digits));
      }
    }
    return String.join("\n\n", parts);
  }

  /** The matrices, as statements for MATLAB or Octave. */
  public static String matrices(StateSpace system, int digits) {
    List<Matrix> matrices = List.of(system.a(), system.b(), system.c(), system.d());
    return IntStream.range(0, 4)
            .mapToObj(
                i ->
                    "ABCD".charAt(i)
                        + " = "
                        + MatrixText.format(matrices.get(i), digits).replace("\n", "\n    ")
                        + ";")
            .collect(Collectors.joining("\n"))
        + (system.isSampled() ? "\nTs = " + Numbers.format(system.sampleTime(), digits) + ";" : "");
  }

  private static LinearSystem entry(LinearSystem system, int row, int column) {
    if (system.isSiso()) {
      return system;
    }
    StateSpace whole = system.toStateSpace().block(row, row + 1, column, column + 1);
    StateSpace minimal = Staircase.minimal(whole);
    // Factors that cancel are better than the loss of a slow mode.
    return minimal.order() == 0 || ResponseMatch.areAlike(whole, minimal) ? minimal : whole;
  }

  private static String entries(LinearSystem system, Function<LinearSystem, String> format) {
    if (system.isSiso()) {
      return format.apply(system);
    }
    List<String> rows = new ArrayList<>();
    List<String> diagonal = new ArrayList<>();
    boolean isDiagonal = system.inputs() == system.outputs();
    for (int i = 0; i < system.outputs(); i++) {
      List<String> row = new ArrayList<>();
      for (int j = 0; j < system.inputs(); j++) {
        LinearSystem entry = entry(system, i, j);
        row.add(format.apply(entry));
        if (i == j) {
          diagonal.add(row.get(j));
        } else {
          isDiagonal &= entry.order() == 0 && entry.toStateSpace().d().norm() == 0;
        }
      }
      rows.add(String.join(", ", row));
    }
    return isDiagonal
        ? "diag(" + String.join(", ", diagonal) + ")"
        : "[" + String.join(";\n ", rows) + "]";
  }

  private static String ratio(TransferFunction system, int digits) {
    String variable = system.isSampled() ? "z" : "s";
    String numerator = polynomial(system.numerator(), variable, digits);
    String denominator = polynomial(system.denominator(), variable, digits);
    return denominator.equals("1") ? numerator : grouped(numerator) + " / " + grouped(denominator);
  }

  private static String product(ZeroPoleGain system, int digits) {
    String variable = system.isSampled() ? "z" : "s";
    List<String> above = factors(system.zeros(), variable, digits);
    List<String> below = factors(system.poles(), variable, digits);
    String numerator =
        (Numbers.format(system.gain(), digits) + " " + String.join(" ", above))
            .strip()
            .replaceFirst("^1 ", "");
    return below.isEmpty()
        ? numerator
        : numerator
            + " / "
            + (below.size() == 1 ? below.get(0) : "(" + String.join(" ", below) + ")");
  }

  private static List<String> factors(List<Complex> roots, String variable, int digits) {
    return roots.stream()
        .filter(root -> root.im() >= 0)
        .distinct()
        .map(
            root -> {
              int count = Collections.frequency(roots, root);
              return grouped(polynomial(Polynomial.withRoots(List.of(root)), variable, digits))
                  + (count > 1 ? "^" + count : "");
            })
        .toList();
  }

  private static String grouped(String text) {
    return text.contains(" ") ? "(" + text + ")" : text;
  }

  private static String polynomial(Polynomial polynomial, String variable, int digits) {
    StringBuilder text = new StringBuilder();
    for (int power = polynomial.degree(); power >= 0; power--) {
      double coefficient = polynomial.coefficient(power);
      if (coefficient != 0 || polynomial.isZero()) {
        String size = Numbers.format(Math.abs(coefficient), digits);
        String unknown = power == 0 ? "" : power == 1 ? variable : variable + "^" + power;
        text.append(text.isEmpty() ? coefficient < 0 ? "-" : "" : coefficient < 0 ? " - " : " + ");
        text.append(power == 0 ? size : size.equals("1") ? unknown : size + " " + unknown);
      }
    }
    return text.toString();
  }
}
