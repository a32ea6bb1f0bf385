package org.loopwright.app.window;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import javafx.stage.Window;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.export.Format;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.PlantFile;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.SafeFiles;
import org.loopwright.engine.io.StartFile;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.canvas.ChartGroup;

/** Opening and saving, with the questions that keep work from being lost. */
record FileActions(
    Workbench workbench, Prompts prompts, ChartGroup charts, UserSettings settings, Window owner) {
  private Optional<Path> current() {
    return workbench.document().fileProperty().get();
  }

  void open() {
    open(prompts.filesToOpen(current()));
  }

  /** Opens the first file, and adds the plants of the others to its set. */
  void open(List<Path> files) {
    if (!files.isEmpty() && mayLeave()) {
      take(files, workbench::open, project -> workbench.load(project, Optional.empty()));
    }
  }

  void addPlants() {
    take(
        prompts.filesToOpen(current()),
        workbench::addPlants,
        project -> workbench.addPlant(project.problem()));
  }

  /** Takes the plant from a file, and keeps the weights, the settings and the designs. */
  void replacePlant() {
    Consumer<Project> replace =
        project -> {
          if (project.problem() instanceof GeneralizedProblem) {
            throw new InputException(
                "", "a generalized plant brings its own weights: open it instead");
          }
          workbench.edits().replacePlant(project.problem().loopPlant());
        };
    take(
        prompts.filesToOpen(current()).stream().limit(1).toList(),
        files ->
            files.forEach(
                file -> workbench.onFile(file, () -> replace.accept(ProjectFile.read(file)))),
        replace);
  }

  /** A single table or MAT-file goes through the dialog that previews it. */
  private void take(List<Path> files, Consumer<List<Path>> plainly, Consumer<Project> imported) {
    if (files.size() != 1) {
      plainly.accept(files);
      return;
    }
    Path file = files.get(0);
    workbench.say("Reading " + file.getFileName());
    Consumer<Project> accept =
        project -> {
          settings.noteRecent(file);
          workbench.onFile(file, () -> imported.accept(project));
        };
    Consumer<PlantFile> show =
        found -> {
          workbench.say("");
          if (found instanceof PlantFile.Text table) {
            dialog(file).showTable(table.text(), accept);
          } else if (found instanceof PlantFile.Variables variables) {
            dialog(file).showVariables(variables, accept);
          } else {
            plainly.accept(files);
          }
        };
    if (ProjectFile.isNamedAsOne(file)) {
      workbench.say("");
      plainly.accept(files);
    } else {
      workbench.compute(() -> PlantFile.open(file), show, fault -> fail(file, fault));
    }
  }

  private void fail(Path file, String fault) {
    workbench.say("");
    workbench.warn(file.getFileName() + ": " + fault);
  }

  private ImportDialog dialog(Path file) {
    return new ImportDialog(workbench, file, charts.themeProperty().get(), owner);
  }

  void fitAgain() {
    workbench
        .document()
        .project()
        .problem()
        .loopPlant()
        .measured()
        .ifPresent(
            data ->
                dialog(Path.of("fit"))
                    .showFit(
                        data,
                        project -> workbench.edits().replacePlant(project.problem().loopPlant())));
  }

  void export(Format format) {
    Project project = workbench.document().project();
    FrequencyUnit unit = workbench.unitProperty().get();
    workbench
        .selection()
        .entry()
        .ifPresent(
            entry ->
                write(
                    format.usualFileName(),
                    file -> {
                      Deliverable deliverable = Deliverable.of(project, entry);
                      SafeFiles.write(
                          file,
                          format.write(deliverable, String.valueOf(file.getFileName()), unit));
                      return deliverable.warnings();
                    }));
  }

  /** Asks for a file, and writes to it what is computed for its name. */
  void export(String usualName, Function<String, byte[]> content) {
    write(
        usualName,
        file -> {
          SafeFiles.write(file, content.apply(String.valueOf(file.getFileName())));
          return List.of();
        });
  }

  /** The writing returns its warnings. They get the banner, unless the Export page shows them. */
  private void write(String usualName, Function<Path, List<String>> writing) {
    prompts
        .fileToExport(current(), usualName)
        .ifPresent(
            file ->
                workbench.compute(
                    () -> writing.apply(file),
                    warnings -> {
                      workbench.say("Wrote " + file);
                      if (!warnings.isEmpty() && workbench.pageProperty().get() != Page.EXPORT) {
                        workbench.warn(file.getFileName() + ": " + String.join(" ", warnings));
                      }
                    },
                    fault -> fail(file, fault)));
  }

  /** Adds a controller from a file to the table, as a hand-tuned design. */
  void addController() {
    prompts.filesToOpen(current()).stream()
        .limit(1)
        .forEach(
            file ->
                workbench.compute(
                    () -> StartFile.read(file, "").controller(),
                    controller -> workbench.onFile(file, () -> workbench.hand().adopt(controller)),
                    fault -> fail(file, fault)));
  }

  void open(Examples.Example example) {
    leaveFor(() -> workbench.load(example.load(), Optional.empty()));
  }

  /** Runs an action that closes the project, unless the user wants to keep it. */
  void leaveFor(Runnable action) {
    if (mayLeave()) {
      action.run();
    }
  }

  boolean save() {
    return current().map(workbench::save).orElseGet(this::saveAs);
  }

  boolean saveAs() {
    return prompts
        .fileToSave(current(), usualName(workbench.document().project().name()))
        .map(workbench::save)
        .orElse(false);
  }

  /** A project's name as that of a file, without what some file system would refuse. */
  static String usualName(String projectName) {
    String plain =
        projectName
            .replaceAll("[^\\p{L}\\p{N}_-]+", " ")
            .strip()
            .replaceFirst("(.{60}).+", "$1")
            .strip();
    return (plain.isEmpty() ? "project" : plain) + ProjectFile.EXTENSION;
  }

  /** Whether the project may be closed: it is saved, or the user gives it up. */
  boolean mayLeave() {
    return !workbench.document().isModified()
        || switch (prompts.aboutUnsavedChanges()) {
          case SAVE -> save();
          case DISCARD -> true;
          case CANCEL -> false;
        };
  }
}
