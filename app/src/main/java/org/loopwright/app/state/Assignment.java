package org.loopwright.app.state;

import java.util.List;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Structure;

/** What a project asks of a controller at a fixed order. */
record Assignment(Problem problem, List<Goal> goals, Structure structure, int order) {
  static Assignment of(Project project) {
    Project.Settings settings = project.settings();
    return new Assignment(
        project.problem(), settings.goals(), settings.structure(), settings.order());
  }
}
