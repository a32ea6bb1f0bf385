package org.loopwright.app.window;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TextInputDialog;
import javafx.stage.Window;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Selection;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;

/** What can be done with the selected design, for the menu bar and for the table's own menu. */
final class DesignCommands {
  private DesignCommands() {}

  static List<MenuItem> items(Workbench workbench, Supplier<Window> owner) {
    Selection selection = workbench.selection();
    ObservableValue<Boolean> none = workbench.selectedProperty().map(Optional::isEmpty);
    ObservableValue<Boolean> notByHand = workbench.hand().shapeProperty().map(Optional::isEmpty);
    Function<Consumer<Project.Entry>, Runnable> onSelected =
        action -> () -> selection.entry().ifPresent(action);
    return List.of(
        Menus.item("_Tune a copy by hand", "Shortcut+T", workbench.hand()::copySelected),
        Menus.unless(
            notByHand, Menus.item("_Optimize it from here", "F6", workbench.hand()::optimize)),
        Menus.unless(
            none,
            Menus.item(
                "_Pin or unpin",
                "Shortcut+P",
                onSelected.apply(entry -> selection.setPinned(entry.design(), !entry.pinned())))),
        Menus.unless(
            none,
            Menus.item(
                "Is it a _local optimum?",
                "F7",
                () -> workbench.pageProperty().set(Page.OPTIMALITY))),
        Menus.unless(none, Menus.item("Pro_ve how good it is", "F8", workbench.prover()::prove)),
        Menus.unless(none, Menus.item("_Rename…", "F2", () -> rename(workbench, owner.get()))),
        Menus.unless(
            none,
            Menus.item(
                "S_how or hide",
                "",
                onSelected.apply(entry -> workbench.setVisible(entry.design(), !entry.visible())))),
        Menus.unless(
            none,
            Menus.item(
                "Delete the selected design",
                "",
                onSelected.apply(entry -> workbench.remove(entry::equals)))));
  }

  static void rename(Workbench workbench, Window owner) {
    workbench
        .selectedRow()
        .ifPresent(
            row -> {
              TextInputDialog dialog = new TextInputDialog(row.name());
              dialog.setTitle("Rename the design");
              dialog.setHeaderText(null);
              dialog.setGraphic(null);
              dialog.setContentText("Name");
              dialog.getEditor().setId("design-name");
              dialog.getEditor().setAccessibleText("Name");
              dialog.initOwner(owner);
              // A solver may replace the design meanwhile, and its successor is then selected.
              dialog
                  .resultProperty()
                  .subscribe(
                      (before, name) ->
                          workbench
                              .selectedProperty()
                              .get()
                              .filter(design -> name != null)
                              .ifPresent(design -> workbench.selection().rename(design, name)));
              dialog.show();
            });
  }
}
