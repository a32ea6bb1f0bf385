package org.loopwright.app.window;

import java.util.List;
import java.util.Optional;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Insets;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.app.state.Workbench;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.ChartView;

/** The charts of a page, any one of which can be enlarged to fill it. */
final class ChartGrid extends HBox {
  private final ObjectProperty<Optional<Slot>> enlarged =
      new SimpleObjectProperty<>(Optional.empty());

  ChartGrid(Page page, FileActions files) {
    getStyleClass().add("charts");
    boolean several = page.columns().size() > 1;
    for (List<Slot> slots : page.columns()) {
      VBox column = Controls.stretched(new VBox());
      for (Slot slot : slots) {
        StackPane cell = new StackPane(view(slot, page, files));
        if (several) {
          cell.getChildren().add(enlarger(slot));
        }
        cell.setAlignment(Pos.TOP_LEFT);
        VBox.setVgrow(cell, Priority.ALWAYS);
        column
            .getChildren()
            .add(Controls.shownWhen(enlarged.map(one -> one.orElse(slot) == slot), cell));
      }
      getChildren()
          .add(
              Controls.shownWhen(
                  enlarged.map(one -> one.map(slots::contains).orElse(true)), column));
    }
  }

  private Button enlarger(Slot slot) {
    Button button =
        Controls.icon(
            "Enlarge this chart, or show them all",
            Feather.MAXIMIZE_2,
            () -> enlarged.set(enlarged.get().isEmpty() ? Optional.of(slot) : Optional.empty()));
    enlarged.subscribe(
        one ->
            button.setGraphic(
                new FontIcon(one.isEmpty() ? Feather.MAXIMIZE_2 : Feather.MINIMIZE_2)));
    StackPane.setMargin(button, new Insets(2, 0, 0, 6));
    return Controls.named("enlarge-" + slot, Controls.styled(button, "enlarge"));
  }

  /** Several pages may have a slot's chart. Only the one in view follows it. */
  private static ChartView view(Slot slot, Page page, FileActions files) {
    Workbench workbench = files.workbench();
    ChartView view = Controls.named("chart-" + slot, new ChartView(files.charts()));
    ObservableValue<Optional<Chart>> chart = workbench.presenter().chart(slot);
    workbench
        .pageProperty()
        .flatMap(shown -> shown == page ? chart : null)
        .orElse(Optional.empty())
        .subscribe(newest -> newest.ifPresent(view::show));
    ChartMenu.install(view, slot, files);
    return view;
  }
}
