package org.loopwright.engine.io;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.synthesis.Start;

/** Reads the controller that a method is to start from. */
public final class StartFile {
  private StartFile() {}

  /**
   * Reads a line of {@code design --json} or {@code race --json}, a project's design, or a model.
   *
   * @param name the label of a project's design or the method of a line; if it is empty, the last
   *     design that a project shows, or the first line with a controller
   * @throws InputException if the file holds no such controller
   */
  public static Start read(Path file, String name) {
    String origin = String.valueOf(file.getFileName());
    if (PlantFile.open(file) instanceof PlantFile.Json json) {
      List<JsonInput> objects = objects(json.text());
      JsonInput first = objects.get(0);
      if (first.has("status") || first.has("controller")) {
        return fromLines(objects, name, origin);
      }
      if (first.has("plant") || first.has("designs") || ProblemJson.isGeneralized(first)) {
        return fromProject(ProjectFile.parse(json.text()), name);
      }
    }
    if (!name.isEmpty()) {
      throw new InputException("", "it holds one model, and no design \"" + name + "\"");
    }
    Model model = ProjectFile.readModel(file);
    if (model.delay() > 0) {
      throw new InputException("", "a controller must have no delay");
    }
    return new Start(origin, model.finitePart(), List.of());
  }

  /** One object on each line, or else one in all. */
  private static List<JsonInput> objects(String text) {
    List<String> lines = text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    return !lines.isEmpty()
            && lines.stream().allMatch(line -> line.startsWith("{") && line.endsWith("}"))
        ? lines.stream().map(JsonInput::parse).toList()
        : List.of(JsonInput.parse(text));
  }

  private static Start fromLines(List<JsonInput> lines, String method, String origin) {
    JsonInput line =
        lines.stream()
            .filter(one -> one.has("controller"))
            .filter(one -> method.isEmpty() || one.text("method", "").equalsIgnoreCase(method))
            .findFirst()
            .orElseThrow(
                () ->
                    new InputException(
                        "",
                        "no line has a controller"
                            + (method.isEmpty() ? "" : " by the method \"" + method + "\"")));
    return new Start(
        line.has("method") ? line.get("method").text() + " in " + origin : origin,
        ModelJson.read(line.get("controller")).requireProper("the controller").finitePart(),
        line.items("parameters").stream().map(TuningJson::parameter).toList());
  }

  private static Start fromProject(Project project, String label) {
    if (project.designs().isEmpty()) {
      throw new InputException("", "it states a problem, but holds no design");
    }
    return project.designs().stream()
        .filter(entry -> label.isEmpty() || entry.label().equalsIgnoreCase(label))
        .reduce((first, second) -> first.visible() && !second.visible() ? first : second)
        .map(entry -> Start.of(entry.label(), entry.design()))
        .orElseThrow(
            () ->
                new InputException(
                    "",
                    "\""
                        + label
                        + "\" is none of "
                        + project.designs().stream()
                            .map(Project.Entry::label)
                            .collect(Collectors.joining(", "))));
  }
}
