package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import atlantafx.base.theme.Tweaks;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import javafx.beans.property.ReadOnlyObjectWrapper;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.GoalText;
import org.loopwright.app.state.Row;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.plots.LoopCurves;
import org.loopwright.plots.canvas.ChartGroup;

/** The table of designs. */
final class DesignTable extends TableView<Row> {
  private final Refill refill = new Refill();

  DesignTable(Workbench workbench, ChartGroup charts) {
    setId("designs");
    setAccessibleText("Designs");
    getStyleClass().addAll(Styles.DENSE, Tweaks.EDGE_TO_EDGE);
    setMinHeight(60);
    setPlaceholder(Controls.hint("No designs yet. Press Design."));
    setColumnResizePolicy(CONSTRAINED_RESIZE_POLICY_FLEX_LAST_COLUMN);
    column("Design", 178, () -> new NameCell(workbench, charts));
    text("Order", 56, row -> String.valueOf(row.design().order()));
    text(
            "γ",
            104,
            row ->
                row.measurement()
                    .map(found -> GoalText.value(found, workbench.unitProperty().get()))
                    .orElse("–"))
        .textProperty()
        .bind(
            workbench
                .document()
                .projectProperty()
                .map(project -> Objective.labelOf(project.settings().goals())));
    text(
        "Above full",
        90,
        row -> Double.isFinite(row.aboveFullOrder()) ? Numbers.percent(row.aboveFullOrder()) : "");
    text("GM", 72, figure(figures -> Numbers.format(figures.gainMargin(), 3) + " dB"));
    text("PM", 58, figure(figures -> Numbers.format(figures.phaseMargin(), 3) + "°"));
    text(
        "Peak S",
        72,
        figure(
            figures ->
                String.format(Locale.ROOT, "%.1f dB", 20 * Math.log10(figures.peakSensitivity()))));
    text(
        "Time",
        76,
        row ->
            row.entry().shape().isPresent()
                ? ""
                : Numbers.format(Math.max(0.001, row.design().seconds()), 2) + " s");
    TableColumn<Row, Row> notes =
        column(
            "Notes",
            80,
            () -> new TextCell(row -> remark(row, workbench.document().project().problem()), true));
    notes.setMaxWidth(Double.MAX_VALUE);

    workbench
        .presenter()
        .rowsProperty()
        .subscribe(rows -> show(rows, workbench.selectedProperty().get()));
    workbench.selectedProperty().subscribe(selected -> show(List.copyOf(getItems()), selected));
    workbench.unitProperty().subscribe((before, now) -> refresh());
    refill.onInput(
        getSelectionModel().selectedItemProperty(),
        row -> workbench.selectedProperty().set(Optional.of(row.design())));
    ContextMenu menu =
        new ContextMenu(
            DesignCommands.items(workbench, () -> getScene().getWindow()).toArray(MenuItem[]::new));
    // The menu bar has the shortcuts.
    menu.getItems().forEach(item -> item.setAccelerator(null));
    setContextMenu(menu);
    setOnKeyPressed(
        event ->
            Optional.ofNullable(getSelectionModel().getSelectedItem())
                .ifPresent(
                    row -> {
                      if (event.getCode() == KeyCode.DELETE) {
                        workbench.remove(row.entry()::equals);
                      } else if (event.getCode() == KeyCode.SPACE) {
                        workbench.setVisible(row.design(), !row.entry().visible());
                      }
                    }));
  }

  private void show(List<Row> rows, Optional<Design> selected) {
    refill.quietly(
        () -> {
          if (!getItems().equals(rows)) {
            getItems().setAll(rows);
          }
          IntStream.range(0, rows.size())
              .filter(i -> selected.equals(Optional.of(rows.get(i).design())))
              .findFirst()
              .ifPresent(getSelectionModel()::select);
        });
  }

  private TableColumn<Row, Row> column(
      String title, double width, Supplier<TableCell<Row, Row>> cells) {
    TableColumn<Row, Row> column = new TableColumn<>(title);
    column.setCellValueFactory(cell -> new ReadOnlyObjectWrapper<>(cell.getValue()));
    column.setCellFactory(unused -> cells.get());
    column.setSortable(false);
    column.setReorderable(false);
    column.setMinWidth(width);
    column.setMaxWidth(width);
    getColumns().add(column);
    return column;
  }

  private TableColumn<Row, Row> text(String title, double width, Function<Row, String> text) {
    TableColumn<Row, Row> column = column(title, width, () -> new TextCell(text, false));
    column.getStyleClass().add(Tweaks.ALIGN_RIGHT);
    return column;
  }

  private static Function<Row, String> figure(Function<LoopCurves.Figures, String> text) {
    return row -> row.figures().map(text).orElse("");
  }

  private static String remark(Row row, Problem problem) {
    if (row.measurement().isEmpty()) {
      return "It does not fit the present plant or goals.";
    }
    double value = row.measurement().get().value();
    String margin =
        problem.isLoopShaping()
                && Double.isFinite(value)
                && row.measurement().get().leading().goal().equals(Objective.HINF.goal())
            ? "Stability margin " + Numbers.format(1 / value, 3) + ". "
            : "";
    if (row.iterate()) {
      return "An iterate of its run, replayed.";
    }
    if (row.entry().shape().isPresent()) {
      Measurement found = row.measurement().get();
      return margin
          + (found.stable() && !Double.isFinite(value) && problem.fixedStates() > 0
              ? "It lacks the integral action or roll-off that the weights demand."
              : row.design().with(found).verdict());
    }
    return row.entry().outdated()
        ? "Out of date: made for an earlier problem, measured on this one."
        : margin + row.design().message();
  }

  private static final class TextCell extends TableCell<Row, Row> {
    private final Function<Row, String> text;
    private final Tooltip tooltip = new Tooltip();
    private final boolean prose;

    TextCell(Function<Row, String> text, boolean prose) {
      this.text = text;
      this.prose = prose;
      tooltip.setWrapText(true);
      tooltip.setMaxWidth(480);
      tooltip.textProperty().bind(textProperty());
    }

    @Override
    protected void updateItem(@Nullable Row row, boolean empty) {
      super.updateItem(row, empty);
      setText(row == null ? "" : text.apply(row));
      setTooltip(prose && row != null ? tooltip : null);
      getStyleClass().removeAll("muted", "alert");
      if (getText().equals("unstable")) {
        getStyleClass().add("alert");
      } else if (prose || (row != null && row.entry().outdated())) {
        getStyleClass().add("muted");
      }
    }
  }

  private static final class NameCell extends TableCell<Row, Row> {
    private final CheckBox box = new CheckBox();
    private final Region swatch = Controls.styled(new Region(), "swatch");
    private final ToggleButton pin =
        Controls.styled(new ToggleButton("", new FontIcon(Feather.BOOKMARK)), "pin");
    private final HBox graphic = Controls.row(box, pin, swatch);
    private final ChartGroup charts;

    NameCell(Workbench workbench, ChartGroup charts) {
      this.charts = charts;
      box.setFocusTraversable(false);
      pin.setFocusTraversable(false);
      pin.setAccessibleText("Pin");
      pin.setTooltip(new Tooltip("A pinned design stays when newer ones come"));
      pin.setOnAction(
          event -> workbench.selection().setPinned(getItem().design(), pin.isSelected()));
      setOnMouseClicked(
          event -> {
            if (event.getClickCount() == 2 && !isEmpty()) {
              DesignCommands.rename(workbench, getScene().getWindow());
            }
          });
      box.setAccessibleText("Show on the charts");
      box.setOnAction(event -> workbench.setVisible(getItem().design(), box.isSelected()));
      charts.themeProperty().subscribe((before, now) -> updateItem(getItem(), isEmpty()));
    }

    @Override
    protected void updateItem(@Nullable Row row, boolean empty) {
      super.updateItem(row, empty);
      setText(row == null ? "" : row.name());
      setGraphic(row == null ? null : graphic);
      if (row != null) {
        box.setSelected(row.entry().visible());
        pin.setSelected(row.entry().pinned());
        pin.setVisible(row.entry().shape().isEmpty());
        swatch.setStyle("-fx-background-color: " + charts.themeProperty().get().css(row.ink()));
      }
    }
  }
}
