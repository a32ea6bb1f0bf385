package org.loopwright.app.window;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.logging.Logger;
import javafx.application.Platform;
import javafx.stage.Stage;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.service.DesignService;

/** Starts JavaFX and the workbench. */
public final class WorkbenchApplication {
  private WorkbenchApplication() {}

  /**
   * Shows the window until it is closed, and returns false if there is no display to show it on.
   */
  public static boolean open(Optional<Path> file) {
    if (System.getProperty("os.name").equals("Linux")
        && System.getenv().getOrDefault("DISPLAY", "").isEmpty()) {
      return false;
    }
    repaintSeparately();
    // JavaFX warns that it is on the class path, which is intended.
    Logger platformLog = Logger.getLogger("javafx");
    platformLog.setFilter(
        entry ->
            !String.valueOf(entry.getMessage()).startsWith("Unsupported JavaFX configuration"));
    CompletableFuture<Boolean> closed = new CompletableFuture<>();
    try (DesignService service = new DesignService()) {
      try {
        Platform.startup(() -> start(service, file, closed));
      } catch (UnsupportedOperationException noDisplay) {
        return false;
      }
      return closed.join();
    } finally {
      platformLog.setFilter(null);
    }
  }

  /**
   * JavaFX merges all that has changed into six regions, and six charts leave none for the rest.
   */
  public static void repaintSeparately() {
    System.getProperties().putIfAbsent("prism.dirtyregioncount", "15");
  }

  private static void start(
      DesignService service, Optional<Path> file, CompletableFuture<Boolean> closed) {
    try {
      Project example = Examples.first();
      Workbench workbench = new Workbench(service, Platform::runLater, example);
      Stage stage = new Stage();
      Path home = UserSettings.usualFolder();
      Recovery recovery = new Recovery(workbench, home.resolve("recovery"));
      stage.setOnHidden(
          event -> {
            workbench.close();
            recovery.close();
            closed.complete(true);
          });
      workbench.follower().enabledProperty().set(true);
      Consumer<List<Path>> open =
          WorkbenchWindow.show(stage, workbench, new DesktopPrompts(stage), UserSettings.in(home));
      if (recovery.restore()) {
        file.filter(
                path ->
                    !workbench
                        .document()
                        .fileProperty()
                        .get()
                        .equals(Optional.of(path.toAbsolutePath())))
            .ifPresent(path -> Platform.runLater(() -> open.accept(List.of(path))));
      } else {
        file.ifPresentOrElse(
            path -> open.accept(List.of(path)), () -> workbench.load(example, Optional.empty()));
      }
    } catch (RuntimeException failure) {
      closed.completeExceptionally(failure);
    }
  }
}
