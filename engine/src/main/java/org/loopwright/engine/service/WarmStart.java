package org.loopwright.engine.service;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Task;

/**
 * What designs for a problem close by can give to a task.
 *
 * @param previous absent for a full search
 */
record WarmStart(Optional<List<Design>> previous) {
  boolean applies() {
    return previous.isPresent();
  }

  /** A search from the parameters' values alone is meant to show where they lead, even nowhere. */
  boolean mayStartAfresh() {
    return previous.filter(designs -> !designs.isEmpty()).isPresent();
  }

  private Stream<Design> designs(Design.Role role) {
    return previous.stream().flatMap(List::stream).filter(design -> design.role() == role);
  }

  Task atFullOrder(Task task) {
    return designs(Design.Role.FULL_ORDER)
        .filter(design -> design.measurement().goals().equals(task.goals()))
        .map(Design::value)
        .filter(value -> value > 0 && Double.isFinite(value))
        .findFirst()
        .map(task::withGuess)
        .orElse(task);
  }

  Task toReduce(Task task) {
    return designs(Design.Role.REDUCED)
        .filter(design -> design.order() == task.order().orElseThrow())
        .findFirst()
        .map(design -> task.withLikelyVariant(design.variant()))
        .orElse(task);
  }

  Task atFixedOrder(Task task) {
    if (!applies() || task.fixedOrderObjection().isPresent()) {
      return task;
    }
    return designs(Design.Role.OPTIMIZED)
        .filter(design -> design.order() == task.order().orElseThrow())
        .filter(design -> design.variant().equals(task.structure().summary()))
        .findFirst()
        .map(design -> from(design, task))
        .orElse(task)
        .nearStarts();
  }

  private static Task from(Design design, Task task) {
    if (task.structure().form() == Structure.Form.FREE) {
      return task.withStarts(
          Stream.concat(task.form().coreOf(design.controller()).stream(), task.starts().stream())
              .toList());
    }
    Task moved = task;
    for (Parameter parameter : task.layout().parameters()) {
      for (Parameter tuned : design.insight().parameters()) {
        if (!parameter.locked() && tuned.name().equals(parameter.name())) {
          moved = moved.with(parameter.withValue(parameter.clamp(tuned.value())));
        }
      }
    }
    return moved;
  }
}
