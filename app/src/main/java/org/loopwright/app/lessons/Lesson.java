package org.loopwright.app.lessons;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.problem.Shape;

/** A lesson, as it is stored in the resources. */
public record Lesson(String title, String summary, List<Step> steps) {
  /**
   * One action.
   *
   * @param text what to know beforehand
   * @param task what to do
   * @param outcome what to see in the result
   * @param checks all of which hold once the task is done
   */
  public record Step(Setup setup, String text, String task, String outcome, List<Check> checks) {}

  /**
   * What a step changes. Whatever it leaves out stays as the learner left it.
   *
   * @param project as in a file
   * @param example the file of a bundled example, in place of a project
   * @param order the controller's
   * @param solve whether that project is designed for at once
   * @param hand the transfer function of a hand-tuned design to begin
   */
  record Setup(
      @Nullable JsonNode project,
      @Nullable String example,
      @Nullable Integer order,
      boolean solve,
      @Nullable String hand,
      @Nullable Page page,
      @Nullable Boolean follow) {
    void applyTo(Workbench workbench) {
      if (project != null) {
        workbench.show(ProjectFile.parse(project.toString()));
      }
      if (example != null) {
        workbench.show(new Examples.Example("", example).load());
      }
      Integer states = order;
      if (states != null) {
        workbench.changeSettings("", old -> old.withOrder(states));
      }
      String expression = hand;
      if (expression != null) {
        workbench.hand().begin(() -> Shape.of(ExpressionParser.parse(expression, 0).finitePart()));
      }
      if (page != null) {
        workbench.pageProperty().set(page);
      }
      if (follow != null) {
        workbench.follower().enabledProperty().set(follow);
      }
      if (solve) {
        workbench.runs().design();
      }
    }
  }

  /** Every lesson, in the order of the index. */
  public static List<Lesson> all() {
    ObjectMapper mapper = new ObjectMapper();
    List<Lesson> lessons = new ArrayList<>();
    for (String file : Examples.read("lessons/index.txt").lines().toList()) {
      try {
        lessons.add(mapper.readValue(Examples.read("lessons/" + file), Lesson.class));
      } catch (IOException malformed) {
        throw new UncheckedIOException(file, malformed);
      }
    }
    return lessons;
  }
}
