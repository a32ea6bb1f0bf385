package org.loopwright.app.window;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextArea;
import javafx.scene.input.Clipboard;
import javafx.scene.input.DataFormat;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Row;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.synthesis.Design;

/** The selected controller as text, to read and to copy. */
final class ControllerText extends VBox {
  private static final int SHORT = 6;

  private enum Form {
    RATIO("Transfer function"),
    ROOTS("Zeros and poles"),
    MATRICES("Matrices");

    private final String label;

    Form(String label) {
      this.label = label;
    }

    String write(StateSpace controller, int digits) {
      return switch (this) {
        case RATIO -> ModelText.transferFunction(controller, digits);
        case ROOTS -> ModelText.zerosAndPoles(controller, digits);
        case MATRICES -> ModelText.matrices(controller, digits);
      };
    }
  }

  private final Workbench workbench;
  private final ObjectProperty<Form> form = new SimpleObjectProperty<>(Form.ROOTS);
  private final CheckBox allDigits = new CheckBox("All digits");
  private final TextArea text =
      Controls.named("controller-text", Controls.styled(new TextArea(), "formula"));
  private final Label about = Controls.named("controller-notes", Controls.hint(""));
  private boolean writing;

  ControllerText(Workbench workbench) {
    this.workbench = workbench;
    setMinWidth(0);
    setPrefWidth(200);
    text.setEditable(false);
    text.setAccessibleText("The selected controller");
    text.wrapTextProperty().bind(form.isNotEqualTo(Form.MATRICES));
    VBox.setVgrow(text, Priority.ALWAYS);
    Button copy =
        Controls.button(
            "Copy",
            Feather.COPY,
            () ->
                Clipboard.getSystemClipboard()
                    .setContent(Map.of(DataFormat.PLAIN_TEXT, text.getText())));
    getStyleClass().addAll("column", "padded");
    getChildren()
        .addAll(
            Controls.styled(
                new FlowPane(
                    Controls.segments(List.of(Form.values()), choice -> choice.label, form),
                    allDigits,
                    Controls.named("copy", copy)),
                "chips"),
            about,
            text);
    for (ObservableValue<?> input :
        List.of(
            form,
            allDigits.selectedProperty(),
            workbench.selectedProperty(),
            workbench.document().projectProperty(),
            workbench.presenter().rowsProperty(),
            workbench.pageProperty())) {
      input.subscribe(value -> write());
    }
  }

  private record Wanted(Optional<Design> design, Form form, int digits) {}

  private Wanted wanted() {
    return new Wanted(
        workbench.selectedProperty().get(),
        form.get(),
        allDigits.isSelected() ? Numbers.EXACT : SHORT);
  }

  /** The design's notes, as far as they hold for the present problem. */
  private String describe(Project.Entry entry) {
    Design standing = entry.standing();
    Design design =
        workbench
            .selectedRow()
            .filter(row -> !row.iterate())
            .flatMap(Row::measurement)
            .map(standing::with)
            .orElse(standing);
    double stationarity = design.insight().stationarity();
    return design.role().label()
        + ", "
        + design.order()
        + " states, for "
        + (workbench.document().project().problem() instanceof GeneralizedProblem
            ? "u = K y"
            : "u = K (r − y)")
        + ". "
        + (entry.shape().isPresent() && workbench.selectedRow().flatMap(Row::measurement).isEmpty()
            ? ""
            : design.message())
        + (Double.isFinite(stationarity)
            ? " Stationarity: "
                + Numbers.format(stationarity, 2)
                + ", which is 0 at a local optimum."
            : "");
  }

  private void write() {
    if (workbench.pageProperty().get() != Page.CONTROLLER) {
      return;
    }
    about.setText(
        workbench.selection().entry().map(this::describe).orElse("Select a design in the table."));
    if (writing) {
      return;
    }
    Wanted wanted = wanted();
    writing = true;
    Consumer<String> show =
        result -> {
          text.setText(result);
          writing = false;
          if (!wanted.equals(wanted())) {
            write();
          }
        };
    workbench.compute(
        () ->
            wanted
                .design
                .map(design -> wanted.form.write(design.controller(), wanted.digits))
                .orElse(""),
        show,
        show);
  }
}
