package org.loopwright.app.window;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import javafx.scene.control.Alert;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.stage.FileChooser;
import javafx.stage.Stage;
import org.loopwright.engine.io.ProjectFile;

/** Asks through the desktop's own dialogs. */
record DesktopPrompts(Stage owner) implements Prompts {
  @Override
  public List<Path> filesToOpen(Optional<Path> current) {
    return Objects.requireNonNullElse(
            chooser(
                    "Open",
                    current,
                    "Projects, MAT-files and responses",
                    "*" + ProjectFile.EXTENSION,
                    "*.json",
                    "*.mat",
                    "*.csv",
                    "*.tsv",
                    "*.txt",
                    "*.dat",
                    "*.CSV",
                    "*.TXT",
                    "*.MAT")
                .showOpenMultipleDialog(owner),
            List.<File>of())
        .stream()
        .map(File::toPath)
        .toList();
  }

  @Override
  public Optional<Path> fileToSave(Optional<Path> current) {
    return fileToSave(current, FileActions.usualName(""));
  }

  @Override
  public Optional<Path> fileToSave(Optional<Path> current, String usualName) {
    FileChooser chooser =
        chooser("Save as", current, "Projects", "*" + ProjectFile.EXTENSION, "*.json");
    chooser.setInitialFileName(
        current.map(file -> String.valueOf(file.getFileName())).orElse(usualName));
    return Optional.ofNullable(chooser.showSaveDialog(owner)).map(File::toPath);
  }

  @Override
  public Optional<Path> fileToExport(Optional<Path> current, String usualName) {
    String pattern = usualName.replaceFirst(".*\\.", "*.");
    FileChooser chooser = chooser("Export", current, pattern, pattern);
    chooser.setInitialFileName(usualName);
    return Optional.ofNullable(chooser.showSaveDialog(owner)).map(File::toPath);
  }

  private static FileChooser chooser(
      String title, Optional<Path> current, String kind, String... patterns) {
    FileChooser chooser = new FileChooser();
    chooser.setTitle(title);
    chooser
        .getExtensionFilters()
        .addAll(
            new FileChooser.ExtensionFilter(kind, patterns),
            new FileChooser.ExtensionFilter("All files", "*"));
    current
        .map(file -> file.toAbsolutePath().getParent())
        .filter(Files::isDirectory)
        .ifPresent(folder -> chooser.setInitialDirectory(folder.toFile()));
    return chooser;
  }

  @Override
  public Unsaved aboutUnsavedChanges() {
    ButtonType save = new ButtonType("Save", ButtonBar.ButtonData.YES);
    ButtonType discard = new ButtonType("Don't save", ButtonBar.ButtonData.NO);
    Alert alert =
        new Alert(
            Alert.AlertType.NONE,
            "The project has changes that have not been saved.",
            save,
            discard,
            ButtonType.CANCEL);
    alert.setTitle("Loopwright");
    alert.initOwner(owner);
    ButtonType answer = alert.showAndWait().orElse(ButtonType.CANCEL);
    return answer.equals(save)
        ? Unsaved.SAVE
        : answer.equals(discard) ? Unsaved.DISCARD : Unsaved.CANCEL;
  }
}
