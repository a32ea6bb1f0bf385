package org.loopwright.app.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.certificate.Box;

/** Reads the ranges and held values of a structure's parameters, as {@code certify} takes them. */
final class BoxText {
  /** A comma, unless it lies within the brackets of a name such as K(1,2). */
  private static final Pattern SEPARATOR = Pattern.compile(",(?![^(]*\\))");

  private BoxText() {}

  /** The task with the parameters of a list of NAME=VALUE locked. */
  static Task holding(Task task, String text) {
    Task held = task;
    for (String item : text.isEmpty() ? new String[0] : SEPARATOR.split(text, -1)) {
      String[] sides = item.split("=", -1);
      if (sides.length != 2) {
        throw new InputException("", "'" + item + "' is not of the form NAME=VALUE");
      }
      Parameter own = named(task, sides[0]);
      held =
          held.with(
              new Parameter(
                  own.name(),
                  own.unit(),
                  Numbers.parse(sides[1].strip(), own.name()),
                  own.lower(),
                  own.upper(),
                  true));
    }
    return held;
  }

  /**
   * The box of a list of NAME=LO:HI, or of LO:HI for all parameters that are not locked, or for all
   * gains among them.
   */
  static Box parse(Task task, String text) {
    List<String> items = List.of(SEPARATOR.split(text, -1));
    boolean named = text.contains("=");
    List<String> names = named ? List.of() : namesInOrder(task.layout(), items.size());
    List<Box.Range> ranges = new ArrayList<>();
    for (String item : items) {
      int sign = item.indexOf('=');
      String[] ends = item.substring(sign + 1).split(":", -1);
      if (ends.length != 2 || named != (sign >= 0)) {
        throw new InputException(
            "", "'" + item + "' is not of the form " + (named ? "NAME=LO:HI" : "LO:HI"));
      }
      String name = named ? named(task, item.substring(0, sign)).name() : names.get(ranges.size());
      ranges.add(
          new Box.Range(
              name, Numbers.parse(ends[0].strip(), name), Numbers.parse(ends[1].strip(), name)));
    }
    return new Box(ranges);
  }

  private static List<String> namesInOrder(Layout layout, int count) {
    List<Parameter> all = layout.parameters();
    List<Parameter> free = all.stream().filter(parameter -> !parameter.locked()).toList();
    List<Parameter> gains =
        free.stream().filter(parameter -> !layout.isPositive(all.indexOf(parameter))).toList();
    if (count != free.size() && count != gains.size()) {
      throw new InputException(
          "",
          "it has %d %s, but the free parameters are %s"
              .formatted(count, count == 1 ? "range" : "ranges", listed(free)));
    }
    return (count == free.size() ? free : gains).stream().map(Parameter::name).toList();
  }

  private static Parameter named(Task task, String name) {
    List<Parameter> all = task.layout().parameters();
    return all.stream()
        .filter(parameter -> parameter.name().equalsIgnoreCase(name.strip()))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "", "there is no parameter '" + name + "'; there are " + listed(all)));
  }

  private static String listed(List<Parameter> parameters) {
    List<String> names = parameters.stream().map(Parameter::name).toList();
    return names.isEmpty()
        ? "none"
        : names.size() <= 12
            ? String.join(", ", names)
            : "the "
                + names.size()
                + " from "
                + names.get(0)
                + " to "
                + names.get(names.size() - 1);
  }

  /** The task with the parameters of a box bounded by it. */
  static Task bounded(Task task, Box box) {
    Task bounded = task;
    for (Box.Range range : box.ranges()) {
      String unit = named(task, range.name()).unit();
      bounded =
          bounded.with(
              new Parameter(range.name(), unit, Double.NaN, range.low(), range.high(), false));
    }
    return bounded;
  }
}
