package org.loopwright.app.window;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.beans.binding.BooleanBinding;
import javafx.util.Duration;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.io.SafeFiles;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.synthesis.Workers;

/**
 * Keeps a copy of unsaved work, a moment behind the edits, and brings it back after a crash. Each
 * window's copy is named after its process, so that no window takes that of another which is
 * running.
 */
final class Recovery implements AutoCloseable {
  private static final Duration LAG = Duration.seconds(1.5);
  private static final String ORIGIN = ".origin";

  private final Workbench workbench;
  private final Path folder;
  private final Path copy;
  private final PauseTransition pause = new PauseTransition(LAG);
  private final ExecutorService writer =
      new ThreadPoolExecutor(
          0,
          1,
          2,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          Workers.daemons("loopwright-recovery"));
  private final BooleanBinding modified;
  private boolean complained;

  public Recovery(Workbench workbench, Path folder) {
    this.workbench = workbench;
    this.folder = folder;
    copy = folder.resolve(nameOf(ProcessHandle.current()));
    modified = workbench.document().modified();
    pause.setOnFinished(event -> keep());
    Stream.of(workbench.document().projectProperty(), modified)
        .forEach(input -> input.subscribe((before, now) -> pause.play()));
  }

  private static String nameOf(ProcessHandle process) {
    return process.pid()
        + "-"
        + process.info().startInstant().map(Instant::getEpochSecond).orElse(0L)
        + ".json";
  }

  private void keep() {
    if (writer.isShutdown()) {
      return;
    }
    Optional<Project> unsaved =
        Optional.of(workbench.document().project()).filter(project -> modified.get());
    String origin =
        workbench
            .document()
            .fileProperty()
            .get()
            .map(file -> file.toAbsolutePath().toString())
            .orElse("");
    writer.execute(
        () -> {
          try {
            if (unsaved.isPresent()) {
              Files.createDirectories(folder);
              ProjectFile.write(Workbench.finished(unsaved.get()), copy);
              SafeFiles.write(originOf(copy), origin.getBytes(StandardCharsets.UTF_8));
            } else {
              remove(copy);
            }
          } catch (IOException | InputException failure) {
            Platform.runLater(
                () ->
                    complain(
                        "No copy of unsaved work can be kept in "
                            + folder
                            + ": "
                            + failure.getMessage()));
          }
        });
  }

  private void complain(String message) {
    if (!complained) {
      complained = true;
      workbench.warn(message);
    }
  }

  private static Path originOf(Path file) {
    return file.resolveSibling(file.getFileName() + ORIGIN);
  }

  private static void remove(Path file) throws IOException {
    Files.deleteIfExists(file);
    Files.deleteIfExists(originOf(file));
  }

  /** Opens the newest work that a window left behind, and returns whether there was any. */
  boolean restore() {
    try (Stream<Path> files = Files.isDirectory(folder) ? Files.list(folder) : Stream.empty()) {
      Optional<Path> orphan =
          files
              .filter(Recovery::isOrphan)
              .max(Comparator.comparingLong(file -> file.toFile().lastModified()));
      if (orphan.isEmpty()) {
        return false;
      }
      String origin =
          Files.exists(originOf(orphan.get())) ? Files.readString(originOf(orphan.get())) : "";
      Project project = readOrSetAside(orphan.get());
      // Taking it over is atomic, so a second crash loses nothing either.
      Files.move(orphan.get(), copy, StandardCopyOption.ATOMIC_MOVE);
      Files.deleteIfExists(originOf(orphan.get()));
      workbench.recover(project, Optional.of(origin).filter(name -> !name.isEmpty()).map(Path::of));
      return true;
    } catch (IOException | InputException | InvalidPathException failure) {
      workbench.warn(
          "Unsaved work in " + folder + " could not be brought back: " + failure.getMessage());
      return false;
    }
  }

  private static Project readOrSetAside(Path file) throws IOException {
    try {
      return ProjectFile.read(file);
    } catch (InputException unreadable) {
      Files.move(
          file,
          file.resolveSibling("unreadable-" + file.getFileName()),
          StandardCopyOption.REPLACE_EXISTING);
      throw unreadable;
    }
  }

  private static boolean isOrphan(Path file) {
    String name = String.valueOf(file.getFileName());
    return name.matches("\\d{1,18}-\\d+\\.json")
        && ProcessHandle.of(Long.parseLong(name.substring(0, name.indexOf('-'))))
            .filter(process -> nameOf(process).equals(name))
            .isEmpty();
  }

  /** The window has been closed in good order, so the user has saved the work or given it up. */
  @Override
  public void close() {
    pause.stop();
    writer.shutdown();
    try {
      if (writer.awaitTermination(10, TimeUnit.SECONDS)) {
        remove(copy);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    } catch (IOException stays) {
      workbench.warn("The copy of unsaved work stays in " + folder);
    }
  }
}
