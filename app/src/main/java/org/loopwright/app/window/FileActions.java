package org.loopwright.app.window;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Workbench;

/** Opening and saving, with the questions that keep work from being lost. */
record FileActions(Workbench workbench, Prompts prompts) {
  private Optional<Path> current() {
    return workbench.document().fileProperty().get();
  }

  void open() {
    open(prompts.filesToOpen(current()));
  }

  /** Opens the first file, and adds the plants of the others to its set. */
  void open(List<Path> files) {
    if (!files.isEmpty() && mayLeave()) {
      workbench.open(files);
    }
  }

  void addPlants() {
    workbench.addPlants(prompts.filesToOpen(current()));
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
    return prompts.fileToSave(current()).map(workbench::save).orElse(false);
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
