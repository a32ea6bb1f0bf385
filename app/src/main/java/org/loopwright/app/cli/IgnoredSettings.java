package org.loopwright.app.cli;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Outcome;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Task;

/**
 * Warns of what the user asked for and a structure ignores. None of it is refused, because a
 * project keeps the parameters of structures that it had before.
 *
 * @param option the option that asked for an order
 * @param orders its text: an order, a range or "full"; empty if it was not given
 */
record IgnoredSettings(Project project, String option, String orders) {
  private static final int MOST_NAMES = 60;

  /** Reports each warning once, and adds it to the message of each result that it concerns. */
  Outcome noteIn(Outcome outcome, Consumer<String> report) {
    outcome.results().stream().flatMap(this::warnings).distinct().forEach(report);
    return new Outcome(outcome.results().stream().map(this::noted).toList(), outcome.stopped());
  }

  private Stream<String> warnings(Outcome.Result result) {
    Structure structure = project.settings().structure();
    if (result.order().isEmpty() || structure.equals(Structure.FREE)) {
      return Stream.empty();
    }
    int order = result.order().getAsInt();
    return Stream.concat(overruledOrder(order).stream(), unknownNames(order).stream());
  }

  private Optional<String> overruledOrder(int order) {
    Structure structure = project.settings().structure();
    boolean agrees = orders.isEmpty() || orders.matches("0*" + order + "(\\.\\.0*" + order + ")?");
    return structure.form().hasOrder() || agrees
        ? Optional.empty()
        : Optional.of(
            "The structure ("
                + structure.summary()
                + ") has order "
                + order
                + ", which overrules "
                + option
                + " "
                + orders
                + ".");
  }

  private Optional<String> unknownNames(int order) {
    Structure structure = project.settings().structure();
    Task task = Task.of(project.problem(), project.settings().goals(), structure).atOrder(order);
    if (task.fixedOrderObjection().isPresent()) {
      return Optional.empty();
    }
    List<String> valid;
    try {
      valid = task.layout().parameters().stream().map(Parameter::name).toList();
    } catch (InputException unsuitable) {
      // The run failed before it laid the structure out, and its own message says why.
      return Optional.empty();
    }
    List<String> unknown =
        structure.settings().stream()
            .map(Parameter::name)
            .filter(name -> !valid.contains(name))
            .distinct()
            .toList();
    return unknown.isEmpty()
        ? Optional.empty()
        : Optional.of(
            (structure.form().hasOrder() ? "At order " + order + " the" : "The")
                + " structure has no parameter "
                + quoted(unknown, " or ")
                + ", so any value, bound or lock under that name is ignored. "
                + (valid.isEmpty()
                    ? "It has no parameters."
                    : "Its parameters are " + quoted(valid, ", ") + "."));
  }

  private static String quoted(List<String> names, String separator) {
    return String.join(
            separator, names.stream().limit(MOST_NAMES).map(name -> "'" + name + "'").toList())
        + (names.size() > MOST_NAMES ? " and " + (names.size() - MOST_NAMES) + " more" : "");
  }

  private Outcome.Result noted(Outcome.Result result) {
    List<String> warnings = warnings(result).toList();
    if (warnings.isEmpty()) {
      return result;
    }
    return new Outcome.Result(
        result.role(),
        result.order(),
        result.method(),
        result.design().map(design -> withNotes(design, warnings)),
        result.bounded(),
        result.place(),
        result.message()
            + (result.message().endsWith(".") ? " " : ". ")
            + String.join(" ", warnings));
  }

  private static Design withNotes(Design design, List<String> notes) {
    return new Design(
        design.role(),
        design.method(),
        design.variant(),
        design.controller(),
        design.measurement(),
        design.stopReason(),
        Stream.concat(design.notes().stream(), notes.stream()).toList(),
        design.seconds(),
        design.insight());
  }
}
