package org.loopwright.app.window;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The questions that the window asks through the desktop. Tests answer them in its place. */
public interface Prompts {
  /** What to do with changes that have not been saved. */
  enum Unsaved {
    SAVE,
    DISCARD,
    CANCEL
  }

  /** The files to open, or to add to the set of plants; empty if the user declines. */
  List<Path> filesToOpen(Optional<Path> current);

  Optional<Path> fileToSave(Optional<Path> current);

  /** The file for a project, which usually has the given name if it has no file yet. */
  default Optional<Path> fileToSave(Optional<Path> current, String usualName) {
    return fileToSave(current);
  }

  /** The file for code, a figure or a report, which usually has the given name. */
  default Optional<Path> fileToExport(Optional<Path> current, String usualName) {
    return fileToSave(current).map(file -> file.resolveSibling(usualName));
  }

  Unsaved aboutUnsavedChanges();
}
