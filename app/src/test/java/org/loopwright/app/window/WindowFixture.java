package org.loopwright.app.window;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.scene.input.KeyCode;
import javafx.stage.Stage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.service.DesignService;
import org.loopwright.plots.canvas.ChartView;
import org.testfx.framework.junit5.ApplicationTest;
import org.testfx.util.WaitForAsyncUtils;

/** The whole window on the first example, unsolved, with file dialogs that name one file. */
abstract class WindowFixture extends ApplicationTest implements Prompts {
  @TempDir Path folder;
  final DesignService service = new DesignService();
  Workbench workbench;
  List<Path> chosen = List.of();
  Unsaved answer = Unsaved.DISCARD;

  @Override
  public void start(Stage stage) {
    workbench = new Workbench(service, Platform::runLater, Examples.first());
    WorkbenchWindow.show(stage, workbench, this);
  }

  @AfterEach
  void close() {
    interact(workbench::close);
    service.close();
  }

  Path file() {
    return folder.resolve("project.json");
  }

  @Override
  public List<Path> filesToOpen(Optional<Path> current) {
    return chosen.isEmpty() ? List.of(file()) : chosen;
  }

  @Override
  public Optional<Path> fileToSave(Optional<Path> current) {
    return Optional.of(file());
  }

  @Override
  public Unsaved aboutUnsavedChanges() {
    return answer;
  }

  <T> T onFx(Callable<T> query) {
    return WaitForAsyncUtils.waitFor(WaitForAsyncUtils.asyncFx(query));
  }

  /** Waits for a condition; the limit only keeps a broken test from hanging. */
  void await(Callable<Boolean> condition) {
    try {
      WaitForAsyncUtils.waitFor(2, TimeUnit.MINUTES, () -> onFx(condition));
    } catch (TimeoutException never) {
      throw new AssertionError("the window never reached the expected state", never);
    }
  }

  void settle() {
    await(workbench::isIdle);
    WaitForAsyncUtils.waitForFxEvents();
  }

  Project project() {
    return onFx(workbench.document()::project);
  }

  void retype(String field, String text) {
    clickOn(field).push(KeyCode.SHORTCUT, KeyCode.A);
    write(text, 0);
  }

  void paste(String field, String text) {
    interact(() -> Clipboard.getSystemClipboard().setContent(Map.of(DataFormat.PLAIN_TEXT, text)));
    clickOn(field).push(KeyCode.SHORTCUT, KeyCode.A).push(KeyCode.SHORTCUT, KeyCode.V);
  }

  void show(String json) {
    interact(() -> workbench.show(ProjectFile.parse(json)));
    settle();
  }

  String label(String id) {
    return onFx(() -> lookup(id).queryAs(Label.class).getText());
  }

  ChartView chart(Slot slot) {
    return lookup("#chart-" + slot).query();
  }

  void open(Page page) {
    if (page.level() == Page.Level.EXPLORE) {
      clickOn(lookup(".tab-label").lookup("Explore").<Node>query());
      settle();
    }
    clickOn(lookup(".tab-label").lookup(page.title()).<Node>query());
    settle();
  }

  void design() {
    clickOn("#design");
    settle();
  }
}
