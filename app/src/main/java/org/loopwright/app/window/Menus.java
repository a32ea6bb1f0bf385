package org.loopwright.app.window;

import java.util.Optional;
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
import org.loopwright.app.state.Document;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Runs;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.Theme;

/** The menu bar. */
final class Menus {
  private Menus() {}

  static MenuBar of(Workbench workbench, FileActions files, ChartGroup charts, Stage stage) {
    return new MenuBar(
        file(files, stage),
        edit(workbench, charts, stage),
        design(workbench),
        view(workbench, charts),
        new Menu("_Help", null, item("_Quick guide", "F1", () -> showGuide(stage))));
  }

  private static Menu file(FileActions files, Stage stage) {
    Menu examples = new Menu("_Examples");
    Examples.all()
        .forEach(
            example ->
                examples.getItems().add(item(example.title(), "", () -> files.open(example))));
    return new Menu(
        "_File",
        null,
        item("_Open…", "Shortcut+O", files::open),
        examples,
        item("Add _plants to the set…", "", files::addPlants),
        new SeparatorMenuItem(),
        item("_Save", "Shortcut+S", files::save),
        item("Save _as…", "Shortcut+Shift+S", files::saveAs),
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

  private static Menu design(Workbench workbench) {
    Runs runs = workbench.runs();
    return new Menu(
        "_Design",
        null,
        item("_Design", "F5", runs::design),
        unless(runs.runningProperty().not(), item("_Stop", "Esc", runs::stop)),
        item("_Compare orders…", "", () -> workbench.pageProperty().set(Page.COMPARE_ORDERS)),
        new SeparatorMenuItem(),
        item(
            "Delete the selected design",
            "",
            () ->
                workbench.remove(
                    entry ->
                        workbench.selectedProperty().get().equals(Optional.of(entry.design())))),
        item(
            "Delete designs that are out of date",
            "",
            () -> workbench.remove(Project.Entry::outdated)));
  }

  private static Menu view(Workbench workbench, ChartGroup charts) {
    Menu view = new Menu("_View");
    for (Page page : Page.values()) {
      view.getItems()
          .add(
              item(
                  page.title(),
                  "Shortcut+" + (page.ordinal() + 1),
                  () -> workbench.pageProperty().set(page)));
    }
    CheckMenuItem dark = new CheckMenuItem("_Dark theme");
    dark.selectedProperty()
        .subscribe((before, on) -> charts.themeProperty().set(on ? Theme.DARK : Theme.LIGHT));
    view.getItems()
        .addAll(
            new SeparatorMenuItem(), item("_Reset zoom", "Shortcut+0", charts::resetZoom), dark);

    return view;
  }

  private static MenuItem item(String text, String keys, Runnable action) {
    MenuItem item = Controls.item(text, action);
    if (!keys.isEmpty()) {
      item.setAccelerator(KeyCombination.keyCombination(keys));
    }
    return item;
  }

  private static MenuItem unless(ObservableValue<Boolean> condition, MenuItem item) {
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
