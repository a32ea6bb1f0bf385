package org.loopwright.engine.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.io.mat.MatFiles;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.GeneralizedProblem;

/** A file that has been read, and whose kind has been told from its content. */
public sealed interface PlantFile {
  /** A model, a problem or a project. */
  record Json(String text) implements PlantFile {}

  /** A file of MATLAB or Octave, with what it holds. */
  record Variables(List<Content> contents) implements PlantFile {
    /** The content of a name or, without one, the only content that is usable. */
    public Content chosen(String name) {
      List<Content> usable =
          contents.stream().filter(content -> !(content instanceof Content.Unusable)).toList();
      List<Content> matches =
          name.isEmpty()
              ? usable.isEmpty() ? contents.subList(0, 1) : usable
              : contents.stream().filter(content -> content.name().equals(name)).toList();
      if (matches.size() != 1) {
        throw new InputException(
            "variable",
            (name.isEmpty() ? "the file holds several plants: " : "\"" + name + "\" is none of ")
                + usable.stream().limit(40).map(Content::name).collect(Collectors.joining(", "))
                + (usable.size() > 40 ? " and more" : ""));
      }
      if (matches.get(0) instanceof Content.Unusable refused) {
        throw new InputException(refused.name(), refused.reason());
      }
      return matches.get(0);
    }
  }

  /** Any other text, which should be a table. */
  record Text(String text) implements PlantFile {}

  /**
   * Reads a file.
   *
   * @throws InputException if it cannot be read, or is too large or damaged
   */
  static PlantFile open(Path file) {
    byte[] bytes = SafeFiles.read(file);
    if (MatFiles.recognizes(bytes)) {
      return new Variables(MatFiles.read(bytes));
    }
    String text = TextFiles.decode(bytes);
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    String head = text.substring(0, Math.min(text.length(), 4000)).strip();
    if (text.isBlank() || ProjectFile.isNamedAsOne(file) || head.startsWith("{")) {
      return new Json(text);
    }
    if (head.indexOf(0) >= 0) {
      throw new InputException(
          "",
          name.matches(".*\\.(xlsx?|ods)")
              ? "a spreadsheet cannot be read: save it as CSV"
              : "it is neither text nor a MAT-file of version 5 to 7.3");
    }
    // JSON under another name may also be a bare number, or begin with a comment.
    return head.matches("[-+.\\deE]{1,40}")
            || head.lines().anyMatch(line -> line.strip().equals("{"))
        ? new Json(text)
        : new Text(text);
  }

  /**
   * A project around what a MAT-file or a table holds, with suggested weights if it needs any. A
   * response gets a fitted model.
   */
  static Project imported(Content content, ImportChoices choices, Path file) {
    Project project;
    if (content instanceof Content.Generalized generalized) {
      project = Project.of(new GeneralizedProblem(generalized.plant(), List.of()));
    } else {
      project =
          Project.around(
              content instanceof Content.Measured measured
                  ? choices.fit(measured.response()).model()
                  : ((Content.Linear) content).model());
    }
    return project.namedAfter(file, content.name());
  }
}
