package org.loopwright.app.window;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.scene.Node;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Dialog;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Window;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.analysis.Fit;
import org.loopwright.engine.io.ImportChoices;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.PlantFile;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;
import org.loopwright.plots.BodeCharts;
import org.loopwright.plots.DataCharts;
import org.loopwright.plots.Exhibit;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.PlantCurves;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.ChartView;
import org.loopwright.plots.canvas.Theme;

/**
 * Lets the user choose what to take from a file, and previews it with the model that is fitted to a
 * response.
 */
final class ImportDialog {
  private record Proposal(Project project, Content content, List<Chart> charts, String remark) {}

  private final Workbench workbench;
  private final Path file;
  private final Dialog<ButtonType> dialog = new Dialog<>();
  private final List<ChartView> views;
  private final TextField order =
      field("fit-order", "Order", "The poles of the model, integrators included");
  private final TextField integrators =
      field(
          "fit-integrators",
          "Integrators",
          "The plant's poles at 0, in each channel: 2 for a free mass");
  private final TextField unstable =
      field(
          "fit-unstable",
          "Unstable poles",
          "No measurement shows them, and the Nyquist count needs them");
  private final TextField delay = field("fit-delay", "Delay, s", "Type 0 for none");
  private final HBox fitControls = Controls.row();
  private final Label remark = Controls.named("import-remark", Controls.hint(""));
  private final StringProperty fault = new SimpleStringProperty("");
  private final ObjectProperty<Optional<Proposal>> proposed =
      new SimpleObjectProperty<>(Optional.empty());
  private Supplier<Supplier<Content>> source = () -> () -> new Content.Unusable("", "");
  private int asked;
  private boolean computing;

  /** Prepares a dialog whose project is named after a file. */
  ImportDialog(Workbench workbench, Path file, Theme theme, Window owner) {
    this.workbench = workbench;
    this.file = file;
    ChartGroup charts = new ChartGroup();
    charts.themeProperty().set(theme);
    views = Stream.generate(() -> Controls.stretched(new ChartView(charts))).limit(3).toList();
    dialog.initOwner(owner);
    dialog.setResizable(true);
    for (TextField field : List.of(order, integrators, unstable, delay)) {
      fitControls.getChildren().addAll(new Label(field.getAccessibleText()), field);
      field.textProperty().subscribe((before, now) -> propose());
    }
    unstable.setPromptText("0");
  }

  private static TextField field(String id, String name, String help) {
    TextField field = Controls.named(id, Controls.styled(new TextField(), "limit"));
    field.setAccessibleText(name);
    field.setPromptText("auto");
    field.setTooltip(new Tooltip(help));
    return field;
  }

  void showTable(String text, Consumer<Project> accept) {
    TableForm form = new TableForm(text, workbench, this::propose);
    source = form::content;
    show("Import " + file.getFileName(), "Import", form, accept);
  }

  void showVariables(PlantFile.Variables variables, Consumer<Project> accept) {
    ComboBox<Content> choice =
        Controls.named(
            "import-variable", Controls.choice(variables.contents(), ImportDialog::describe));
    variables.contents().stream()
        .filter(content -> !(content instanceof Content.Unusable))
        .findFirst()
        .ifPresent(choice::setValue);
    source =
        () -> {
          Content chosen = choice.getValue();
          return () -> new PlantFile.Variables(List.of(chosen)).chosen("");
        };
    choice.valueProperty().subscribe(content -> propose());
    show("Import " + file.getFileName(), "Import", Controls.labelled("Variable", choice), accept);
  }

  void showFit(MeasuredResponse data, Consumer<Project> accept) {
    integrators.setText(String.valueOf(data.integrators()));
    unstable.setText(String.valueOf(data.unstablePoles()));
    source = () -> () -> new Content.Measured("", data);
    propose();
    show("Fit a model", "Replace the model", new Region(), accept);
  }

  private static String describe(Content content) {
    return content.name()
        + (content instanceof Content.Measured measured
            ? ": a response at " + measured.response().size() + " frequencies"
            : content instanceof Content.Linear linear
                ? ": a model of order " + linear.model().rational().order()
                : content instanceof Content.Generalized
                    ? ": a generalized plant"
                    : ": cannot be used");
  }

  private void show(String title, String action, Node choices, Consumer<Project> accept) {
    ButtonType apply = new ButtonType(action, ButtonBar.ButtonData.OK_DONE);
    DialogPane pane = dialog.getDialogPane();
    pane.getButtonTypes().addAll(apply, ButtonType.CANCEL);
    HBox charts = new HBox(views.toArray(Node[]::new));
    VBox.setVgrow(charts, Priority.ALWAYS);
    pane.setContent(
        Controls.column(
            choices,
            Controls.named("import-fault", Controls.fault(fault)),
            fitControls,
            charts,
            remark));
    pane.setPrefSize(1060, 540);
    Controls.named("import-apply", pane.lookupButton(apply))
        .disableProperty()
        .bind(proposed.map(Optional::isEmpty));
    // The focus begins on Cancel while there is nothing to import, where Enter would throw the work
    // away.
    proposed.subscribe(
        proposal -> {
          if (proposal.isPresent() && pane.lookupButton(ButtonType.CANCEL).isFocused()) {
            Platform.runLater(pane.lookupButton(apply)::requestFocus);
          }
        });
    dialog.setTitle(title);
    dialog.setOnHidden(
        event ->
            proposed
                .get()
                .filter(unused -> apply.equals(dialog.getResult()))
                .map(Proposal::project)
                .ifPresent(accept));
    dialog.show();
  }

  static OptionalInt whole(String text, String name) {
    if (!text.strip().matches("\\d{0,4}")) {
      throw new InputException(name, "a whole number is expected");
    }
    return text.isBlank() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(text.strip()));
  }

  /** One fit runs at a time, and the next takes the controls as they are by then. */
  private void propose() {
    int ticket = ++asked;
    proposed.set(Optional.empty());
    remark.setText("Working…");
    if (computing) {
      return;
    }
    computing = true;
    Supplier<Content> content = source.get();
    List<String> typed =
        Stream.of(integrators, unstable, order, delay).map(TextField::getText).toList();
    FrequencyUnit unit = workbench.unitProperty().get();
    workbench.compute(
        () -> proposal(content.get(), typed, unit),
        result -> end(ticket, Optional.of(result), ""),
        message -> end(ticket, Optional.empty(), message));
  }

  private void end(int ticket, Optional<Proposal> result, String message) {
    computing = false;
    if (ticket != asked) {
      propose();
      return;
    }
    fault.set(message.replaceFirst("\\.\\.$", "."));
    proposed.set(result);
    remark.setText(result.map(Proposal::remark).orElse(""));
    List<Chart> charts = result.map(Proposal::charts).orElse(List.of());
    for (int i = 0; i < views.size(); i++) {
      views.get(i).setVisible(i < charts.size());
      views.get(i).setManaged(i < charts.size());
      if (i < charts.size()) {
        views.get(i).show(charts.get(i));
      }
    }
    result.ifPresent(
        proposal -> fitControls.setDisable(!(proposal.content instanceof Content.Measured)));
  }

  private Proposal proposal(Content content, List<String> typed, FrequencyUnit unit) {
    ImportChoices choices =
        new ImportChoices(
            "",
            List.of(),
            OptionalInt.empty(),
            Optional.empty(),
            whole(typed.get(0), "integrators"),
            whole(typed.get(1), "unstable poles").orElse(0),
            whole(typed.get(2), "order"),
            typed.get(3).isBlank()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Numbers.parse(typed.get(3), "delay")));
    Project project = PlantFile.imported(content, choices, file);
    Model plant = project.problem().loopPlant();
    Exhibit exhibit =
        new Exhibit(new PlantCurves(project.problem()), List.of(), List.of(), unit, 0);
    List<Chart> charts = new ArrayList<>(List.of(BodeCharts.plantMagnitude(exhibit)));
    if (plant.rational().isSiso()) {
      charts.add(BodeCharts.plantPhase(exhibit));
    }
    plant.measured().ifPresent(data -> charts.add(DataCharts.fitError(exhibit)));
    return new Proposal(
        project,
        content,
        charts,
        "The model has "
            + plant.rational().order()
            + " states"
            + plant
                .measured()
                .map(data -> ", " + data.integrators() + " integrators in each channel")
                .orElse("")
            + (plant.delay() > 0
                ? " and a delay of " + Numbers.format(plant.delay(), 3) + " s."
                : " and no delay.")
            + plant
                .measured()
                .map(
                    data ->
                        " Its median error at "
                            + data.size()
                            + " points is "
                            + Numbers.percent(Fit.medianError(plant))
                            + ".")
                .orElse(""));
  }
}
