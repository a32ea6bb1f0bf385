package org.loopwright.app.window;

import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.GoalText;
import org.loopwright.app.state.Racing;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Race;
import org.loopwright.engine.service.Scoreboard;
import org.loopwright.engine.service.Standing;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.plots.RaceChart;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.ChartView;

/** The choice of methods and of their start, the chart of a race, and its table. */
final class RacePage extends VBox {
  RacePage(Workbench workbench, FileActions files) {
    Racing racing = workbench.racing();
    ChartView chart = Controls.named("chart-race", new ChartView(files.charts()));
    ChartMenu.install(chart, List::of, files);
    Runnable draw = () -> chart.show(chartOf(racing));
    racing.boardProperty().subscribe(board -> draw.run());
    racing.outdatedProperty().subscribe(draw);
    racing
        .runningProperty()
        .subscribe(
            (before, running) -> {
              if (running) {
                chart.resetZoom();
              }
            });
    VBox.setVgrow(chart, Priority.ALWAYS);
    ObservableValue<String> about =
        Bindings.createStringBinding(
            () -> about(workbench),
            racing.boardProperty(),
            racing.outdatedProperty(),
            workbench.unitProperty());
    VBox right =
        new VBox(
            Controls.styled(
                Controls.column(
                    bar(racing),
                    Controls.named("race-fault", Controls.fault(racing.faultProperty())),
                    Controls.named("race-about", Controls.text(about, "hint"))),
                "race-bar"),
            chart);
    HBox top = new HBox(methods(racing), Controls.stretched(right));
    top.setPrefHeight(0);
    VBox.setVgrow(top, Priority.ALWAYS);
    RaceTable table = new RaceTable(workbench, files.charts(), heightProperty().multiply(0.4));
    Label detail = Controls.named("race-detail", Controls.text(table.detail(), "hint"));
    getChildren()
        .addAll(
            top,
            table,
            Controls.shownWhen(
                detail.textProperty().isNotEmpty(), Controls.styled(detail, "race-detail")));
  }

  private static Chart chartOf(Racing racing) {
    Scoreboard board = racing.boardProperty().get();
    return RaceChart.of(
        racing.objective(),
        board.start().map(Scoreboard.Line::measurement).filter(Measurement::isAcceptable).stream()
            .mapToDouble(Measurement::value)
            .findFirst(),
        board.standings().stream()
            .map(
                one ->
                    new RaceChart.Runner(
                        one.method(),
                        racing.inkOf(one),
                        one.curve().stream().map(Standing.Point::seconds).toList(),
                        one.curve().stream().map(Standing.Point::value).toList(),
                        one.seconds(),
                        one.phase() == Standing.Phase.RUNNING))
            .toList());
  }

  private static String about(Workbench workbench) {
    Racing racing = workbench.racing();
    return racing.outdatedProperty().get()
        ? "Out of date: the problem or the controller has changed since this race."
        : racing
            .boardProperty()
            .get()
            .start()
            .map(
                start ->
                    "From "
                        + start.name()
                        + ": "
                        + racing.objective()
                        + " "
                        + GoalText.value(start.measurement(), workbench.unitProperty().get()))
            .orElse(
                "The methods take the order, structure and goals on the left, and run in turn.");
  }

  private static Node bar(Racing racing) {
    ComboBox<Racing.Choice> start =
        Controls.named("race-start", Controls.choice(racing.starts(), Racing.Choice::name));
    start.setAccessibleText("Start");
    start.setTooltip(
        new Tooltip(
            "Automatic is the reduced full-order controller, or else the first stabilizing one that"
                + " is found"));
    start.setMinWidth(80);
    Refill refill = new Refill();
    Runnable fill =
        () ->
            refill.quietly(
                () -> {
                  start.getItems().setAll(racing.starts());
                  start.setValue(racing.startProperty().get());
                });
    start.setOnShowing(event -> fill.run());
    refill.onInput(start.valueProperty(), racing.startProperty()::set);
    racing
        .startProperty()
        .subscribe(
            choice -> {
              if (!choice.equals(start.getValue())) {
                fill.run();
              }
            });
    TextField limit = Controls.named("race-limit", Controls.styled(new TextField(), "number"));
    limit.setAccessibleText("Time limit for each method, in seconds");
    limit.setPromptText("none");
    limit.textProperty().bindBidirectional(racing.limitProperty());
    limit.setOnAction(event -> racing.begin());
    return Controls.row(
        Controls.named("race", Controls.button("Race", Feather.FLAG, racing::begin)),
        whole("from"),
        Controls.stretched(start),
        whole("for"),
        limit,
        whole("s each"));
  }

  private static Label whole(String text) {
    Label label = new Label(text);
    label.setMinWidth(USE_PREF_SIZE);
    return label;
  }

  private static Node methods(Racing racing) {
    VBox list = Controls.styled(Controls.column(), "padded");
    for (boolean started : List.of(true, false)) {
      list.getChildren()
          .add(
              Controls.styled(new Label(started ? "FROM THE START" : "FOR COMPARISON"), "heading"));
      Methods.all().stream()
          .filter(solver -> Race.takesStart(solver) == started)
          .forEach(solver -> list.getChildren().add(method(solver, racing)));
    }
    ScrollPane scroll = Controls.styled(new ScrollPane(list), "race-methods");
    scroll.setFitToWidth(true);
    scroll.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
    return scroll;
  }

  private static Node method(Solver solver, Racing racing) {
    String name = solver.name();
    CheckBox box = Controls.named("race-" + name, new CheckBox(name));
    box.setTooltip(new Tooltip(solver.description()));
    ObservableValue<String> reason =
        racing
            .objectionsProperty()
            .map(all -> all.containsKey(name) ? Faults.sentence(all.get(name)) : "");
    Label why = Controls.named("objection-" + name, Controls.text(reason, "hint"));
    why.textProperty()
        .subscribe(
            text -> {
              box.setDisable(!text.isEmpty());
              box.setSelected(text.isEmpty() && racing.chosen().contains(name));
            });
    box.setOnAction(
        event -> {
          if (box.isSelected()) {
            racing.chosen().add(name);
          } else {
            racing.chosen().remove(name);
          }
        });
    return new VBox(
        box, Controls.shownWhen(box.disableProperty(), Controls.styled(why, "objection")));
  }
}
