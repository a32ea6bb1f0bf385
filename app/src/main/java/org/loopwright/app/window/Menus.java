package org.loopwright.app.window;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javafx.beans.property.BooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Alert;
import javafx.scene.control.ButtonType;
import javafx.scene.control.CheckMenuItem;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.MenuItem;
import javafx.scene.control.SeparatorMenuItem;
import javafx.scene.input.KeyCombination;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.export.Format;
import org.loopwright.app.lessons.Lesson;
import org.loopwright.app.lessons.LessonPlayer;
import org.loopwright.app.state.Document;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Runs;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.plots.canvas.ChartGroup;

/** The menu bar. */
final class Menus {
  private Menus() {}

  static MenuBar of(
      Workbench workbench,
      FileActions files,
      LessonPlayer player,
      Look look,
      UserSettings settings,
      Stage stage) {
    Runnable gallery = () -> Gallery.show(workbench, files, player, look.charts, stage);
    Menu lessons = new Menu("_Lessons");
    Lesson.all()
        .forEach(
            lesson ->
                lessons
                    .getItems()
                    .add(
                        item(
                            lesson.title(), "", () -> files.leaveFor(() -> player.start(lesson)))));
    return new MenuBar(
        file(files, recent(files, settings), gallery, stage),
        edit(workbench, look.charts, stage),
        design(workbench, stage),
        view(workbench, look),
        new Menu("_Help", null, item("_Quick guide", "F1", () -> showGuide(stage)), lessons));
  }

  private static Menu recent(FileActions files, UserSettings settings) {
    Menu menu = new Menu("Open _recent");
    Runnable fill =
        () -> {
          menu.setDisable(settings.recentFiles().isEmpty());
          menu.getItems()
              .setAll(
                  settings.recentFiles().stream()
                      .map(file -> item(file.toString(), "", () -> files.open(List.of(file))))
                      .toList());
          menu.getItems().forEach(item -> item.setMnemonicParsing(false));
        };
    settings.recentFiles().subscribe(fill);
    fill.run();
    return menu;
  }

  private static Menu file(FileActions files, Menu recent, Runnable gallery, Stage stage) {
    Menu export = new Menu("E_xport the design");
    Arrays.stream(Format.values())
        .forEach(
            format ->
                export.getItems().add(item(format.label() + "…", "", () -> files.export(format))));
    Menu examples = new Menu("_Examples");
    Examples.all()
        .forEach(
            example ->
                examples.getItems().add(item(example.title(), "", () -> files.open(example))));
    return new Menu(
        "_File",
        null,
        item("_Open or import…", "Shortcut+O", files::open),
        recent,
        item("_Gallery…", "Shortcut+G", gallery),
        examples,
        item("Replace the plant from a f_ile…", "Shortcut+I", files::replacePlant),
        item("Add _plants to the set…", "", files::addPlants),
        item("Add a _controller from a file…", "", files::addController),
        new SeparatorMenuItem(),
        item("_Save", "Shortcut+S", files::save),
        item("Save _as…", "Shortcut+Shift+S", files::saveAs),
        unless(files.workbench().selectedProperty().map(Optional::isEmpty), export),
        new SeparatorMenuItem(),
        item(
            "_Quit",
            "Shortcut+Q",
            () -> stage.fireEvent(new WindowEvent(stage, WindowEvent.WINDOW_CLOSE_REQUEST))));
  }

  private static Menu edit(Workbench workbench, ChartGroup charts, Stage stage) {
    Document document = workbench.document();
    ObservableValue<Boolean> notOneModel =
        document
            .projectProperty()
            .map(Project::problem)
            .map(problem -> problem instanceof GeneralizedProblem || problem.members().size() > 1);
    return new Menu(
        "_Edit",
        null,
        unless(document.cannotUndo(), item("_Undo", "Shortcut+Z", workbench::undo)),
        unless(document.cannotRedo(), item("_Redo", "Shortcut+Shift+Z", workbench::redo)),
        new SeparatorMenuItem(),
        unless(
            notOneModel,
            item("_Sample the plant…", "", () -> PlantDialogs.sample(workbench, charts, stage))),
        unless(
            notOneModel,
            item("Re_duce the plant…", "", () -> PlantDialogs.reduce(workbench, charts, stage))));
  }

  private static Menu design(Workbench workbench, Stage stage) {
    Runs runs = workbench.runs();
    Menu menu =
        new Menu(
            "_Design",
            null,
            item("_Design", "F5", runs::design),
            unless(workbench.working().not(), item("_Stop", "Esc", workbench::stop)),
            toggle("_Follow edits", "Shortcut+L", workbench.follower().enabledProperty()),
            item("_Compare orders…", "", () -> workbench.pageProperty().set(Page.COMPARE_ORDERS)),
            item("Race _methods…", "", () -> workbench.pageProperty().set(Page.RACE)),
            item("Design ro_bustly…", "", () -> workbench.pageProperty().set(Page.ROBUSTNESS)),
            item("_New hand-tuned design", "Shortcut+Shift+T", workbench.hand()::beginWithGain),
            new SeparatorMenuItem());
    menu.getItems().addAll(DesignCommands.items(workbench, () -> stage));
    menu.getItems()
        .add(
            item(
                "Delete designs that are out of date",
                "",
                () -> workbench.remove(entry -> entry.outdated() && !entry.pinned())));
    return menu;
  }

  private static Menu view(Workbench workbench, Look look) {
    Menu view = new Menu("_View");
    Menu explore = new Menu("_Explore");
    for (Page page : Page.values()) {
      (page.level() == Page.Level.MAIN ? view : explore)
          .getItems()
          .add(
              item(
                  page.title(),
                  page.key().isEmpty() ? "" : "Shortcut+" + page.key(),
                  () -> workbench.pageProperty().set(page)));
    }
    view.getItems()
        .addAll(
            explore,
            new SeparatorMenuItem(),
            item("_Reset zoom", "Shortcut+0", look.charts::resetZoom),
            toggle("_Dark theme", "", look.dark),
            toggle("_Presentation mode", "F11", look.presenting));
    return view;
  }

  private static MenuItem toggle(String text, String keys, BooleanProperty value) {
    CheckMenuItem item = new CheckMenuItem(text);
    item.selectedProperty().bindBidirectional(value);
    return withKeys(keys, item);
  }

  static MenuItem item(String text, String keys, Runnable action) {
    return withKeys(keys, Controls.item(text, action));
  }

  private static MenuItem withKeys(String keys, MenuItem item) {
    if (!keys.isEmpty()) {
      item.setAccelerator(KeyCombination.keyCombination(keys));
    }
    return item;
  }

  static MenuItem unless(ObservableValue<Boolean> condition, MenuItem item) {
    item.disableProperty().bind(condition);
    return item;
  }

  private static void showGuide(Stage owner) {
    Alert guide = new Alert(Alert.AlertType.NONE, Examples.guide(), ButtonType.CLOSE);
    guide.setTitle("Quick guide");
    guide.getDialogPane().setPrefWidth(620);
    guide.initOwner(owner);
    guide.show();
  }
}
