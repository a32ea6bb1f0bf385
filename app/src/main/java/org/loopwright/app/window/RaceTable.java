package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import atlantafx.base.theme.Tweaks;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.DoubleBinding;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.TableCell;
import javafx.scene.control.TableColumn;
import javafx.scene.control.TableView;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.paint.Color;
import javafx.scene.shape.Line;
import javafx.scene.shape.StrokeLineCap;
import javafx.util.Duration;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Examiner;
import org.loopwright.app.state.GoalText;
import org.loopwright.app.state.Racing;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.service.Scoreboard;
import org.loopwright.engine.service.Standing;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.bmi.Optimality;
import org.loopwright.plots.RaceChart;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.Ink;

/** The table of a race: in the order of running while it lasts, and then with the best first. */
final class RaceTable extends TableView<Standing> {
  private static final double HEADER_HEIGHT = 31;
  private static final double ROW_HEIGHT = 25;

  private final Workbench workbench;
  private final Racing racing;

  RaceTable(Workbench workbench, ChartGroup charts, DoubleBinding mostHeight) {
    this.workbench = workbench;
    racing = workbench.racing();
    setId("standings");
    setAccessibleText("Results of the race");
    getStyleClass().addAll(Styles.DENSE, Tweaks.EDGE_TO_EDGE);
    setFixedCellSize(ROW_HEIGHT);
    setPlaceholder(Controls.hint("No race yet."));
    setColumnResizePolicy(CONSTRAINED_RESIZE_POLICY_FLEX_LAST_COLUMN);
    prefHeightProperty()
        .bind(
            Bindings.min(
                mostHeight,
                Bindings.max(1, Bindings.size(getItems()))
                    .multiply(ROW_HEIGHT)
                    .add(HEADER_HEIGHT)));
    setMinHeight(USE_PREF_SIZE);
    column("Method", 260, () -> new MethodCell(charts));
    TableColumn<Standing, Standing> value =
        figure(
            "γ",
            76,
            standing ->
                standing
                    .design()
                    .map(
                        design ->
                            GoalText.value(design.measurement(), workbench.unitProperty().get()))
                    .orElse(""));
    figure("Above best", 94, standing -> racing.boardProperty().get().margin(standing));
    figure(
        "Seconds",
        74,
        standing ->
            standing.seconds() > 0 ? Numbers.format(Math.max(0.001, standing.seconds()), 2) : "");
    figure(
        "Iterations",
        86,
        standing -> standing.iterations() > 0 ? String.valueOf(standing.iterations()) : "");
    column(
        "Optimality",
        108,
        () ->
            new TextCell(
                standing -> optimality(standing, false), standing -> optimality(standing, true)));
    TableColumn<Standing, Standing> ending =
        column(
            "Why it stopped",
            80,
            () ->
                new TextCell(
                    Standing::ending,
                    standing -> standing.design().map(Design::message).orElse(standing.ending())));

    ending.setMaxWidth(Double.MAX_VALUE);
    racing
        .boardProperty()
        .subscribe(
            board -> {
              value.setText(racing.objective());
              show(board);
            });
    racing.outdatedProperty().subscribe(this::refresh);
    racing.runningProperty().subscribe(this::refresh);
    setOnMouseClicked(event -> workbench.examiner().resume());
    workbench.unitProperty().subscribe(this::refresh);
    charts.themeProperty().subscribe(this::refresh);
    workbench.document().projectProperty().map(Project::designs).subscribe(this::refresh);
    workbench.examiner().stateProperty().subscribe(this::refresh);
  }

  /**
   * The reason for the verdict on the selected result, with its notes, or why there is no result.
   */
  ObservableValue<String> detail() {
    return Bindings.createStringBinding(
        () ->
            Optional.ofNullable(getSelectionModel().getSelectedItem())
                .map(
                    standing ->
                        (standing
                                    .design()
                                    .map(Design::message)
                                    .orElse(standing.method() + " " + standing.ending())
                                + " "
                                + optimality(standing, true))
                            .strip())
                .orElse(""),
        getSelectionModel().selectedItemProperty(),
        workbench.examiner().stateProperty(),
        racing.outdatedProperty());
  }

  /** Rows that have not changed stay, so that they can be clicked while the race goes on. */
  private void show(Scoreboard board) {
    if (board.activity().isEmpty()) {
      getItems().setAll(board.ranked());
      getSelectionModel().selectFirst();
      scrollTo(0);
    } else if (!methods(getItems()).equals(methods(board.standings()))) {
      getItems().setAll(board.standings());
    } else {
      for (int i = 0; i < getItems().size(); i++) {
        Standing now = board.standings().get(i);
        if (!now.equals(getItems().get(i))
            && getItems().set(i, now).phase() == Standing.Phase.WAITING) {
          scrollTo(Math.max(0, i - 2));
        }
      }
    }
  }

  private static List<String> methods(List<Standing> standings) {
    return standings.stream().map(Standing::method).toList();
  }

  private String optimality(Standing standing, boolean explained) {
    Examiner.State state = workbench.examiner().stateProperty().get();
    return result(standing)
        .filter(unused -> !racing.outdatedProperty().get() && !racing.runningProperty().get())
        .map(
            design ->
                explained
                    ? state.of(design).map(Optimality::reason).orElse("")
                    : state.label(design))
        .orElse("");
  }

  private static Optional<Design> result(@Nullable Standing standing) {
    return Optional.ofNullable(standing)
        .filter(one -> one.phase() == Standing.Phase.ENDED)
        .flatMap(Standing::design);
  }

  private TableColumn<Standing, Standing> column(
      String title, double width, Supplier<TableCell<Standing, Standing>> cells) {
    TableColumn<Standing, Standing> column = new TableColumn<>(title);
    column.setCellValueFactory(cell -> new SimpleObjectProperty<>(cell.getValue()));
    column.setCellFactory(unused -> cells.get());
    column.setSortable(false);
    column.setReorderable(false);
    column.setMinWidth(width);
    column.setMaxWidth(width);
    getColumns().add(column);
    return column;
  }

  private TableColumn<Standing, Standing> figure(
      String title, double width, Function<Standing, String> text) {
    TableColumn<Standing, Standing> column =
        column(title, width, () -> new TextCell(text, standing -> ""));
    column.getStyleClass().add(Tweaks.ALIGN_RIGHT);
    return column;
  }

  private final class TextCell extends TableCell<Standing, Standing> {
    private final Function<Standing, String> text;
    private final Function<Standing, String> detail;
    private final Tooltip tooltip = new Tooltip();
    private final InvalidationListener redraw = board -> updateItem(getItem(), isEmpty());

    TextCell(Function<Standing, String> text, Function<Standing, String> detail) {
      this.text = text;
      this.detail = detail;
      // A figure may depend on the other rows.
      racing.boardProperty().addListener(new WeakInvalidationListener(redraw));
      tooltip.setWrapText(true);
      tooltip.setMaxWidth(480);
      tooltip.setShowDuration(Duration.INDEFINITE);
    }

    @Override
    protected void updateItem(@Nullable Standing standing, boolean empty) {
      super.updateItem(standing, empty);
      setText(standing == null ? "" : text.apply(standing));
      tooltip.setText(standing == null ? "" : detail.apply(standing));
      setTooltip(tooltip.getText().isEmpty() ? null : tooltip);
    }
  }

  private final class MethodCell extends TableCell<Standing, Standing> {
    private final CheckBox kept = Controls.styled(new CheckBox(), "keep");
    private final Button again =
        Controls.styled(
            Controls.icon(
                "Start the next race from this result",
                Feather.CORNER_LEFT_UP,
                () -> result(getItem()).ifPresent(racing::startFrom)),
            "hand-on");
    private final Line swatch = new Line(0, 0, 15, 0);
    private final HBox graphic = Controls.row(kept, again, swatch);
    private final ChartGroup charts;

    MethodCell(ChartGroup charts) {
      this.charts = charts;
      swatch.setStrokeWidth(4);
      swatch.setStrokeLineCap(StrokeLineCap.BUTT);
      kept.setAccessibleText("Show on the other charts");
      kept.setTooltip(new Tooltip("Put it into the table of designs, and on the other charts"));
      kept.setOnAction(event -> racing.setKept(getItem(), kept.isSelected()));
    }

    @Override
    protected void updateItem(@Nullable Standing standing, boolean empty) {
      super.updateItem(standing, empty);
      setText(standing == null ? "" : standing.method());
      setGraphic(standing == null ? null : graphic);
      if (standing != null) {
        kept.setSelected(result(standing).filter(racing::isKept).isPresent());
        Stream.of(kept, again).forEach(control -> control.setDisable(result(standing).isEmpty()));
        Ink ink = racing.inkOf(standing);
        swatch.setStroke(Color.web(charts.themeProperty().get().css(ink)));
        swatch.getStrokeDashArray().setAll(RaceChart.isDashed(ink) ? List.of(6.0, 3.0) : List.of());
      }
    }
  }
}
