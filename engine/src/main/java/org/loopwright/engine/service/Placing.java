package org.loopwright.engine.service;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Start;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.reduction.ControllerReduction;

/**
 * A task that has been put at a start, from which alone it is to be solved.
 *
 * @param core the core controller at that start
 * @param name the start's name, with whatever had to be done to make it fit
 */
record Placing(Task task, StateSpace core, String name) {
  /**
   * Places a task of fixed order. A start with too many states is reduced, and one without the
   * structure is fitted to it.
   *
   * @throws InputException if that cannot be done
   */
  static Placing of(Task task, Start start, Budget budget) {
    Layout layout = task.layout();
    boolean free = task.structure().form() == Structure.Form.FREE;
    if (!free && names(start.parameters()).equals(names(layout.parameters()))) {
      return atValues(
          task, start.parameters().stream().mapToDouble(Parameter::value).toArray(), start.name());
    }
    if (task.structure().form() == Structure.Form.BLOCKS) {
      throw new InputException(
          "start", "a series of blocks can start only from a design with the same blocks");
    }
    StateSpace core = Cores.of(start.controller(), task.form());
    String name = start.name();
    if (core.order() > task.coreOrder()) {
      core =
          reduced(task, core, budget)
              .orElseThrow(
                  () ->
                      new InputException(
                          "start",
                          "it has "
                              + start.controller().order()
                              + " states, and could not be reduced to "
                              + task.order().orElseThrow()));
      name += ", reduced to order " + task.order().orElseThrow();
    }
    if (free || core.order() < task.coreOrder()) {
      return atCore(task, core, name);
    }
    double[] values =
        layout
            .fit(task.form().inParallelForm(core))
            .filter(found -> Arrays.stream(found).allMatch(Double::isFinite))
            .orElseThrow(
                () -> new InputException("start", "it cannot be written in this structure"));
    return atValues(task, values, name + ", fitted to the structure");
  }

  private static List<String> names(List<Parameter> parameters) {
    return parameters.stream().map(Parameter::name).toList();
  }

  /** The best reduction of a core to the task's order. */
  static Optional<StateSpace> reduced(Task task, StateSpace core, Budget budget) {
    return new ControllerReduction()
        .startsFor(task.withFullOrderCore(core), budget).stream().findFirst();
  }

  /** Values that the user gave to parameters are cleared, since they would be a second start. */
  static Placing atCore(Task task, StateSpace core, String name) {
    Task cleared = task;
    for (Parameter parameter : task.layout().parameters()) {
      if (!parameter.locked() && !Double.isNaN(parameter.value())) {
        cleared = cleared.with(parameter.withValue(Double.NaN));
      }
    }
    return new Placing(cleared.withStarts(List.of(core)).nearStarts(), core, name);
  }

  /** Locks and bounds overrule the values. */
  static Placing atValues(Task task, double[] wanted, String name) {
    Layout layout = task.layout();
    double[] values = new double[wanted.length];
    Task moved = task.withStarts(List.of());
    for (int i = 0; i < values.length; i++) {
      Parameter parameter = layout.parameters().get(i);
      values[i] = parameter.locked() ? parameter.value() : parameter.clamp(wanted[i]);
      if (Double.isNaN(values[i])) {
        throw new InputException("start", "it has no value for " + parameter.name());
      }
      moved = moved.with(parameter.withValue(values[i]));
    }
    return new Placing(
        moved.nearStarts(),
        StateSpace.unpacked(layout.packed(values), layout.size().order()),
        name);
  }
}
