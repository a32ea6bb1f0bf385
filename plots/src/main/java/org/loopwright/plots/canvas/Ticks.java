package org.loopwright.plots.canvas;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jfree.chart.axis.NumberTick;
import org.jfree.chart.axis.TickType;
import org.jfree.chart.ui.TextAnchor;
import org.loopwright.engine.io.Numbers;

/** Where an axis has its ticks and what they say. */
final class Ticks {
  private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

  private Ticks() {}

  /** The least of 1, 2 or 5 times a power of ten that reaches a size. */
  static double roundStep(double size) {
    double power = Math.pow(10, Math.floor(Math.log10(size)));
    return power
        * DoubleStream.of(1, 2, 5)
            .filter(factor -> factor * power >= size * (1 - 1e-9))
            .findFirst()
            .orElse(10);
  }

  /** Ticks in the axis's uniform coordinate, with at most about {@code room} labels. */
  static List<NumberTick> of(Axis axis, double room, TextAnchor anchor) {
    double from = axis.coordinateAt(0);
    double to = axis.coordinateAt(1);
    double labels = Math.max(2, room);
    List<NumberTick> ticks = new ArrayList<>();
    if (axis.isLogarithmic() && to - from >= 0.9) {
      int stride = (int) Math.ceil((to - from) / labels);
      for (int decade = (int) Math.floor(from); decade <= to + 1e-9; decade++) {
        for (int digit = 1; digit <= (stride == 1 ? 9 : 1); digit++) {
          double at = decade + Math.log10(digit);
          boolean named =
              digit == 1
                  ? decade % stride == 0
                  : (digit == 2 || digit == 5) && 3.3 * (to - from) <= labels;
          String text =
              !named ? "" : digit == 1 ? power(decade) : Numbers.format(Math.pow(10, at), 1);
          if (at >= from - 1e-9 && at <= to + 1e-9) {
            ticks.add(
                new NumberTick(
                    digit == 1 || named ? TickType.MAJOR : TickType.MINOR,
                    Math.max(from, Math.min(to, at)),
                    text,
                    anchor,
                    anchor,
                    0));
          }
        }
      }
      return ticks;
    }
    double step = step(axis.kind(), (axis.high() - axis.low()) / labels);
    double first = Math.ceil(axis.low() / step - 1e-9);
    for (int i = 0; i <= labels + 1 && (first + i) * step <= axis.high() + 1e-9 * step; i++) {
      double value = (first + i) * step;
      ticks.add(
          new NumberTick(
              TickType.MAJOR,
              Math.max(from, Math.min(to, axis.forward(value))),
              label(value, step),
              anchor,
              anchor,
              0));
    }
    return ticks;
  }

  /** Coarse ticks are kept short by the prefixes k and M, or by an exponent. */
  private static String label(double value, double step) {
    String text =
        value == 0
            ? "0"
            : step >= 1e6 && step < 1e9
                ? Numbers.format(value / 1e6, 8) + "M"
                : step >= 1e3 && step < 1e6
                    ? Numbers.format(value / 1e3, 8) + "k"
                    : Numbers.format(value, 8).replaceFirst("^(-?)0\\.000(\\d)$", "$1$2e-4");
    return text.replaceFirst("^-", "−");
  }

  private static double step(Axis.Kind kind, double least) {
    if (kind == Axis.Kind.DEGREES && least > 20) {
      return 45 * Math.pow(2, Math.ceil(Math.log(Math.max(1, least / 45)) / Math.log(2)));
    }
    return kind == Axis.Kind.COUNT ? Math.max(1, roundStep(least)) : roundStep(least);
  }

  private static String power(int exponent) {
    if (exponent >= -2 && exponent <= 3) {
      return Numbers.format(Math.pow(10, exponent), 1);
    }
    return "10"
        + String.valueOf(exponent)
            .chars()
            .mapToObj(c -> c == '-' ? "⁻" : SUPERSCRIPTS.substring(c - '0', c - '0' + 1))
            .collect(Collectors.joining());
  }
}
