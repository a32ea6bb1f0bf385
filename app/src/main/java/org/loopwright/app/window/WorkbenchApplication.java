package org.loopwright.app.window;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.logging.Logger;
import javafx.application.Platform;
import javafx.scene.control.Alert;
import javafx.scene.image.Image;
import javafx.scene.layout.Region;
import javafx.stage.Stage;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.linalg.Lapack;
import org.loopwright.engine.linalg.NativeLibraryException;
import org.loopwright.engine.service.DesignService;

/** Starts JavaFX and the workbench. */
public final class WorkbenchApplication {
  private static final String ICON = "/org/loopwright/resources/icon.png";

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
    } catch (CompletionException failure) {
      throw failure.getCause() instanceof NativeLibraryException missing ? missing : failure;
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
      Stage stage = new Stage();
      stage.getIcons().add(new Image(ICON));
      Lapack.load();
      Project example = Examples.first();
      Workbench workbench = new Workbench(service, Platform::runLater, example);
      Path home = UserSettings.usualFolder();
      Recovery recovery = new Recovery(workbench, home.resolve("recovery"));
      stage.setOnHidden(
          event -> {
            workbench.close();
            recovery.close();
            closed.complete(true);
          });
      workbench.follower().enabledProperty().set(true);
      boolean restored = recovery.restore();
      if (!restored && file.isEmpty()) {
        // The example is solved while the window is built.
        workbench.load(example, Optional.empty());
      }
      Consumer<List<Path>> open =
          WorkbenchWindow.show(stage, workbench, new DesktopPrompts(stage), UserSettings.in(home));
      file.filter(
              path ->
                  !workbench
                      .document()
                      .fileProperty()
                      .get()
                      .equals(Optional.of(path.toAbsolutePath())))
          .ifPresent(path -> Platform.runLater(() -> open.accept(List.of(path))));
    } catch (NativeLibraryException failure) {
      explain(failure, () -> closed.completeExceptionally(failure));
    } catch (RuntimeException failure) {
      closed.completeExceptionally(failure);
    }
  }

  /** Someone who started from the menu has no terminal to read. */
  private static void explain(NativeLibraryException failure, Runnable whenRead) {
    Alert alert = new Alert(Alert.AlertType.ERROR, failure.getMessage());
    alert.setTitle("Loopwright");
    alert.setHeaderText("Loopwright cannot start");
    alert.getDialogPane().setPrefWidth(640);
    alert.getDialogPane().setMinHeight(Region.USE_PREF_SIZE);
    alert.setOnHidden(event -> whenRead.run());
    // JavaFX paints nothing until its start-up action has returned, so this must not wait.
    alert.show();
  }
}
