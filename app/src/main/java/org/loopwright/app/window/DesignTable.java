package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import atlantafx.base.theme.Tweaks;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javafx.beans.binding.BooleanBinding;
import javafx.beans.binding.DoubleBinding;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.css.PseudoClass;
import javafx.geometry.Pos;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ContextMenu;
import javafx.scene.control.Label;
import javafx.scene.control.MenuItem;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.ToggleButton;
import javafx.scene.control.Tooltip;
import javafx.scene.input.KeyCode;
import javafx.scene.layout.HBox;
import javafx.scene.paint.Color;
import javafx.scene.shape.Rectangle;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Island;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Examiner;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.GoalText;
import org.loopwright.app.state.Row;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.LoopCurves;
import org.loopwright.plots.canvas.ChartGroup;

/**
 * The table of designs. Its items stay while their rows change, so that a drag lays out no cell
 * anew.
 */
final class DesignTable extends TableView<ObjectProperty<Row>> {
  private static final PseudoClass MUTED = PseudoClass.getPseudoClass("muted");
  private static final PseudoClass ALERT = PseudoClass.getPseudoClass("alert");

  private final Refill refill = new Refill();
  private final DoubleBinding widening;

  DesignTable(Workbench workbench, ChartGroup charts) {
    widening = charts.magnificationProperty().subtract(1).multiply(0.4).add(1);
    setId("designs");
    setAccessibleText("Designs");
    getStyleClass().addAll(Styles.DENSE, Tweaks.EDGE_TO_EDGE);
    setMinHeight(60);
    setPlaceholder(Controls.hint("No designs yet. Press Design."));
    setColumnResizePolicy(CONSTRAINED_RESIZE_POLICY_FLEX_LAST_COLUMN);
    addColumns(workbench, charts);
    workbench
        .presenter()
        .rowsProperty()
        .subscribe(rows -> show(rows, workbench.selectedProperty().get()));
    workbench
        .selectedProperty()
        .subscribe(selected -> show(workbench.presenter().rowsProperty().get(), selected));
    workbench.unitProperty().subscribe((before, now) -> refresh());
    charts.themeProperty().subscribe((before, now) -> refresh());
    workbench
        .examiner()
        .stateProperty()
        .map(Examiner.State::verdicts)
        .subscribe((before, now) -> refresh());
    refill.onInput(
        getSelectionModel().selectedItemProperty(),
        row -> workbench.selectedProperty().set(Optional.of(row.get().design())));
    ContextMenu menu =
        new ContextMenu(
            DesignCommands.items(workbench, () -> getScene().getWindow()).toArray(MenuItem[]::new));
    // The menu bar has the shortcuts.
    menu.getItems().forEach(item -> item.setAccelerator(null));
    setContextMenu(menu);
    setOnKeyPressed(
        event ->
            Optional.ofNullable(getSelectionModel().getSelectedItem())
                .map(ObjectProperty::get)
                .ifPresent(
                    row -> {
                      if (event.getCode() == KeyCode.DELETE) {
                        workbench.remove(row.entry()::equals);
                      } else if (event.getCode() == KeyCode.SPACE) {
                        workbench.setVisible(row.design(), !row.entry().visible());
                      }
                    }));
  }

  private void addColumns(Workbench workbench, ChartGroup charts) {
    column("Design", 178, () -> new NameCell(workbench, charts));
    text("Order", 56, row -> String.valueOf(row.design().order()))
        .visibleProperty()
        .bind(hasRoom(620));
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
            row ->
                Double.isFinite(row.aboveFullOrder()) ? Numbers.percent(row.aboveFullOrder()) : "")
        .visibleProperty()
        .bind(hasRoom(710));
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
                    : Numbers.format(Math.max(0.001, row.design().seconds()), 2) + " s")
        .visibleProperty()
        .bind(widening.lessThan(1.01).and(hasRoom(786)));
    TableColumn<ObjectProperty<Row>, Row> notes =
        column(
            "Notes",
            80,
            () ->
                new TextCell(
                    row ->
                        warned(
                            row,
                            verdict(row, workbench)
                                + remark(
                                    row,
                                    workbench.document().project().problem(),
                                    workbench.unitProperty().get())),
                    true));
    notes.maxWidthProperty().unbind();
    notes.setMaxWidth(Double.MAX_VALUE);
  }

  /** On a small screen the lesser columns give way to the margins. */
  private BooleanBinding hasRoom(double width) {
    return widthProperty().greaterThanOrEqualTo(widening.multiply(width));
  }

  private void show(List<Row> rows, Optional<Design> selected) {
    refill.quietly(
        () -> {
          if (getItems().size() != rows.size()) {
            getItems().setAll(rows.stream().map(SimpleObjectProperty::new).toList());
          }
          IntStream.range(0, rows.size()).forEach(i -> getItems().get(i).set(rows.get(i)));
          IntStream.range(0, rows.size())
              .filter(i -> selected.equals(Optional.of(rows.get(i).design())))
              .findFirst()
              .stream()
              .filter(i -> i != getSelectionModel().getSelectedIndex())
              .forEach(this::reveal);
        });
  }

  /** Selects a row, and scrolls to it if there are more than fit. */
  private void reveal(int index) {
    getSelectionModel().select(index);
    int fitting = (int) (getHeight() / getFixedCellSize()) - 1;
    if (fitting > 0 && getItems().size() > fitting) {
      scrollTo(Math.max(0, index - fitting + 1));
    }
  }

  private TableColumn<ObjectProperty<Row>, Row> column(
      String title, double width, Supplier<TableCell<ObjectProperty<Row>, Row>> cells) {
    TableColumn<ObjectProperty<Row>, Row> column = new TableColumn<>(title);
    column.setCellValueFactory(cell -> cell.getValue());
    column.setCellFactory(unused -> cells.get());
    column.setSortable(false);
    column.setReorderable(false);
    column.minWidthProperty().bind(widening.multiply(width));
    column.maxWidthProperty().bind(column.minWidthProperty());
    getColumns().add(column);
    return column;
  }

  private TableColumn<ObjectProperty<Row>, Row> text(
      String title, double width, Function<Row, String> text) {
    TableColumn<ObjectProperty<Row>, Row> column =
        column(title, width, () -> new TextCell(text, false));
    column.getStyleClass().add(Tweaks.ALIGN_RIGHT);
    return column;
  }

  private static Function<Row, String> figure(Function<LoopCurves.Figures, String> text) {
    return row -> row.figures().map(text).orElse("");
  }

  /** The warnings go first, and only once, since a design's own notes may have them too. */
  private static String warned(Row row, String remark) {
    return row.warnings().stream().map(warning -> warning + " ").collect(Collectors.joining())
        + row.warnings().stream()
            .reduce(remark, (text, warning) -> text.replace(" " + warning, ""));
  }

  private static String verdict(Row row, Workbench workbench) {
    return workbench
        .examiner()
        .stateProperty()
        .get()
        .of(row.design())
        .filter(unused -> !row.iterate())
        .map(found -> Faults.sentence(found.verdict().label()) + " ")
        .orElse("");
  }

  private static String peakPlace(Measurement found, FrequencyUnit unit) {
    if (!found.stable()
        || !found.leading().goal().equals(Objective.HINF.goal())
        || Double.isNaN(found.peakFrequency())) {
      return "";
    }
    return Double.isInfinite(found.peakFrequency())
        ? "γ peaks at high frequency: another pole may help. "
        : "γ peaks at " + unit.format(found.peakFrequency()) + ". ";
  }

  private static String remark(Row row, Problem problem, FrequencyUnit unit) {
    if (row.measurement().isEmpty()) {
      return row.warnings().isEmpty() ? "It does not fit the present plant or goals." : "";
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
              : peakPlace(found, unit) + row.design().with(found).verdict());
    }
    return row.entry().outdated()
        ? "Out of date: made for an earlier problem, measured on this one."
        : margin + row.design().message();
  }

  /** Its text lies on an island, or each new figure would lay out the whole table. */
  private static final class TextCell extends TableCell<ObjectProperty<Row>, Row> {
    private final Function<Row, String> text;
    private final Label label = Controls.styled(new Label(), "cell-text");
    private final boolean prose;

    TextCell(Function<Row, String> text, boolean prose) {
      this.text = text;
      this.prose = prose;
      Island island = new Island(label);
      island.setMinWidth(0);
      island.prefWidthProperty().bind(widthProperty().subtract(12));
      setGraphic(island);
      label.setAlignment(prose ? Pos.CENTER_LEFT : Pos.CENTER_RIGHT);
      accessibleTextProperty().bind(label.textProperty());
      if (prose) {
        Tooltip tooltip = new Tooltip();
        tooltip.setWrapText(true);
        tooltip.setMaxWidth(480);
        tooltip.textProperty().bind(label.textProperty());
        tooltipProperty().bind(label.textProperty().map(shown -> shown.isEmpty() ? null : tooltip));
      }
    }

    @Override
    protected void updateItem(@Nullable Row row, boolean empty) {
      super.updateItem(row, empty);
      label.setText(row == null ? "" : text.apply(row));
      label.pseudoClassStateChanged(MUTED, prose || (row != null && row.entry().outdated()));
      label.pseudoClassStateChanged(
          ALERT,
          label.getText().equals("unstable")
              || (prose && row != null && !row.warnings().isEmpty()));
    }
  }

  private static final class NameCell extends TableCell<ObjectProperty<Row>, Row> {
    private final CheckBox box = new CheckBox();
    private final Rectangle swatch = new Rectangle(16, 4);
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
        swatch.setFill(Color.web(charts.themeProperty().get().css(row.ink())));
      }
    }
  }
}
