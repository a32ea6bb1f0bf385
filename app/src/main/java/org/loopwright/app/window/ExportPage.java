package org.loopwright.app.window;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import javafx.scene.paint.Color;
import javafx.scene.shape.Rectangle;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.export.FigureTable;
import org.loopwright.app.export.Format;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Implementation;
import org.loopwright.plots.DataCharts;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.ChartView;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Theme;

/**
 * How the selected design is to run, what that does to its margins, and the buttons that write it
 * out.
 */
final class ExportPage extends HBox {
  private final Workbench workbench;
  private final Refill refill = new Refill();
  private final TextField rate = Controls.named("sample-rate", new TextField());
  private final ComboBox<Sampling.Method> method =
      Controls.named(
          "sampling",
          Controls.choice(
              List.of(Sampling.Method.TUSTIN, Sampling.Method.ZOH, Sampling.Method.MATCHED),
              Sampling.Method::title));
  private final TextField prewarp = optional("prewarp");
  private final TextField delay = optional("computation-delay");
  private final TextField limit = optional("output-limit");
  private final GridPane figures =
      Controls.named("sampled-figures", Controls.styled(new GridPane(), "figures"));
  private final StringProperty warnings = new SimpleStringProperty("");
  private final ChartView chart;
  private final List<Node> swatches;
  private final ObjectProperty<Optional<Deliverable>> ready =
      new SimpleObjectProperty<>(Optional.empty());
  private boolean computing;

  ExportPage(Workbench workbench, ChartGroup charts, FileActions files) {
    this.workbench = workbench;
    swatches = Stream.of(0, 1, 2).map(row -> swatch(row, charts.themeProperty())).toList();
    chart = Controls.named("chart-sampled", new ChartView(charts));
    ChartMenu.install(chart, List::of, files);
    FlowPane buttons = Controls.styled(new FlowPane(), "chips");
    for (Format format : Format.values()) {
      buttons
          .getChildren()
          .add(
              Controls.named(
                  "export-" + format,
                  Controls.button(format.label(), Feather.DOWNLOAD, () -> files.export(format))));
    }
    buttons.disableProperty().bind(ready.map(Optional::isEmpty));
    ObservableValue<Boolean> sampled =
        workbench.document().projectProperty().map(project -> project.problem().sampleTime() > 0);
    Stream.of(rate, method).forEach(control -> control.disableProperty().bind(sampled));
    prewarp
        .disableProperty()
        .bind(
            method
                .disableProperty()
                .or(method.valueProperty().isNotEqualTo(Sampling.Method.TUSTIN)));
    Stream.of(rate, prewarp, delay, limit)
        .forEach(field -> refill.onInput(field.textProperty(), text -> submit(field.getId())));
    refill.onInput(method.valueProperty(), chosen -> submit(""));
    VBox form =
        Controls.column(
            Controls.labelled("Sample rate, Hz", rate),
            Controls.labelled("Method", method),
            Controls.labelled("Prewarp, Hz", prewarp),
            Controls.labelled("Computation delay, s", delay),
            Controls.labelled("Output limit", limit),
            Controls.named(
                "implementation-fault",
                Controls.fault(workbench.faults().of(Faults.IMPLEMENTATION))),
            buttons);
    VBox.setVgrow(chart, Priority.ALWAYS);
    VBox results =
        Controls.styled(
            Controls.column(
                figures, Controls.named("export-warnings", Controls.fault(warnings)), chart),
            "padded");
    getChildren()
        .addAll(Controls.styled(form, "padded", "implementation"), Controls.stretched(results));
    Stream.of(
            workbench.document().projectProperty(),
            workbench.selectedProperty(),
            workbench.pageProperty(),
            workbench.unitProperty())
        .forEach(input -> input.subscribe(value -> update()));
  }

  private static TextField optional(String id) {
    TextField field = Controls.named(id, new TextField());
    field.setPromptText("none");
    return field;
  }

  private static double number(TextField field, double absent) {
    return field.getText().isBlank() || field.isDisabled()
        ? absent
        : Numbers.parse(field.getText(), field.getAccessibleText().replaceFirst(",.*", ""));
  }

  private void submit(String gesture) {
    double own = workbench.document().project().problem().sampleTime();
    workbench.implement(
        gesture,
        () ->
            new Implementation(
                own > 0 ? own : 1 / number(rate, 0),
                method.getValue(),
                2 * Math.PI * number(prewarp, 0),
                number(delay, 0),
                number(limit, Double.POSITIVE_INFINITY)));
  }

  private record Wanted(Project project, Optional<Project.Entry> entry, FrequencyUnit unit) {}

  private Wanted wanted() {
    return new Wanted(
        workbench.document().project(),
        workbench.selection().entry(),
        workbench.unitProperty().get());
  }

  private void update() {
    if (computing || workbench.pageProperty().get() != Page.EXPORT) {
      return;
    }
    computing = true;
    Wanted wanted = wanted();
    workbench.compute(
        () -> {
          Deliverable deliverable =
              Deliverable.of(
                  wanted.project,
                  wanted.entry.orElseThrow(
                      () ->
                          new InputException("", "press Design, or select a design in the table")));
          return Map.entry(
              deliverable,
              Map.entry(
                  DataCharts.sampledSensitivity(deliverable, wanted.unit), deliverable.warnings()));
        },
        result -> {
          chart.show(result.getValue().getKey());
          end(wanted, Optional.of(result.getKey()), String.join(" ", result.getValue().getValue()));
        },
        fault -> end(wanted, Optional.empty(), fault));
  }

  private void end(Wanted computed, Optional<Deliverable> deliverable, String text) {
    computing = false;
    ready.set(deliverable);
    warnings.set(text);
    chart.setVisible(deliverable.isPresent());
    figures.getChildren().clear();
    for (List<String> row : deliverable.map(FigureTable::of).orElse(List.of())) {
      boolean heading = figures.getChildren().isEmpty();
      figures.addRow(
          figures.getRowCount(),
          row.stream()
              .map(cell -> heading ? Controls.styled(new Label(cell), "heading") : new Label(cell))
              .toArray(Node[]::new));
      if (!heading) {
        ((Label) figures.getChildren().get(figures.getChildren().size() - row.size()))
            .setGraphic(swatches.get(figures.getRowCount() - 2));
      }
    }
    if (computed.equals(wanted())) {
      deliverable
          .map(Deliverable::implementation)
          .or(computed.project::implementation)
          .ifPresent(this::fill);
    } else {
      update();
    }
  }

  /** The colour of a row's curve, since a narrow chart has no room for its whole key. */
  private static Node swatch(int row, ObservableValue<Theme> theme) {
    Rectangle swatch = new Rectangle(16, 4);
    swatch.fillProperty().bind(theme.map(colours -> Color.web(colours.css(Ink.design(row)))));
    return swatch;
  }

  /** Leaves alone a field that is being typed in and means the same, or that holds a mistake. */
  private void fill(Implementation chosen) {
    Map<TextField, Double> values =
        Map.of(
            rate,
            1 / chosen.sampleTime(),
            prewarp,
            chosen.prewarp() / (2 * Math.PI),
            delay,
            chosen.delay(),
            limit,
            chosen.limit());
    if (workbench.faults().of(Faults.IMPLEMENTATION).get().isEmpty()) {
      refill.quietly(
          () -> {
            method.setValue(chosen.method());
            values.forEach(
                (field, value) -> {
                  boolean absent = value == 0 || Double.isInfinite(value);
                  if (!field.isFocused() || !means(field, value, absent)) {
                    field.setText(absent ? "" : Numbers.format(value, 10));
                  }
                });
          });
    }
  }

  private static boolean means(TextField field, double value, boolean absent) {
    try {
      double typed = number(field, absent ? value : 0);
      return typed == value || Math.abs(typed / value - 1) <= 1e-8;
    } catch (InputException mistake) {
      return false;
    }
  }
}
