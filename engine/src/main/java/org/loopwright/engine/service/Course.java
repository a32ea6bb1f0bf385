package org.loopwright.engine.service;

import java.util.Optional;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;

/**
 * The tasks that a request sets to the methods of a race.
 *
 * @param fixed for the methods of fixed order
 * @param whole the same goals and structure, at no order in particular
 * @param plain what a full-order method can solve of them
 */
record Course(Task fixed, Task whole, Optional<Task> plain) {
  static Course of(Request request) {
    Task whole =
        Task.of(request.problem(), request.goals(), request.structure()).withSeed(request.seed());
    if (request.orders().size() != 1) {
      throw new InputException("order", "a race is run at one order");
    }
    return new Course(whole.atOrder(request.orders().get(0)), whole, Plan.plain(whole));
  }

  Optional<String> objection(Solver solver) {
    return solver.objection(solver.isFullOrder() ? whole : fixed);
  }

  Stage stage(Solver solver, Optional<Placing> start) {
    return new Stage(
        solver.isFullOrder()
            ? Design.Role.FULL_ORDER
            : solver.needsFullOrder() ? Design.Role.REDUCED : Design.Role.OPTIMIZED,
        solver.isFullOrder()
            ? plain.orElse(whole)
            : start.filter(unused -> Race.takesStart(solver)).map(Placing::task).orElse(fixed),
        whole.problem(),
        solver,
        0,
        System.nanoTime());
  }
}
