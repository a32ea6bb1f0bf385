package org.loopwright.app.state;

import java.util.List;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Task;

/** What a project asks of a controller at a fixed order. */
public record Assignment(Problem problem, List<Goal> goals, Structure structure, int order) {
  public static Assignment of(Project project) {
    Project.Settings settings = project.settings();
    return new Assignment(
        project.problem(), settings.goals(), settings.structure(), settings.order());
  }

  /**
   * The task that a solver would get.
   *
   * @throws InputException if no method for a fixed order applies
   */
  public Task task() {
    Task task = Task.of(problem, goals, structure).atOrder(order);
    task.fixedOrderObjection()
        .ifPresent(
            reason -> {
              throw new InputException("", reason);
            });
    return task;
  }
}
