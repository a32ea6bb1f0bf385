package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Assignment;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;

/**
 * The parameters of the structure: what the user demands of each, and what the selected design has.
 */
final class ParameterTable extends VBox {
  private static final int DIGITS = 5;

  private final Workbench workbench;
  private final ListView<Parameter> list =
      Controls.named("parameters", Controls.styled(new ListView<>(), Styles.DENSE));
  private final StringProperty unfit = new SimpleStringProperty("");
  private final ObjectProperty<List<Parameter>> tuned = new SimpleObjectProperty<>(List.of());

  ParameterTable(Workbench workbench) {
    this.workbench = workbench;
    list.setCellFactory(unused -> new ParameterCell());
    VBox.setVgrow(list, Priority.ALWAYS);
    Button adopt =
        Controls.named(
            "adopt",
            Controls.button(
                "Start from the tuned values",
                Feather.CORNER_UP_LEFT,
                () ->
                    setAll(
                        parameter ->
                            tunedValue(parameter)
                                .map(value -> parameter.withValue(parameter.clamp(value)))
                                .orElse(parameter))));
    adopt.disableProperty().bind(tuned.map(List::isEmpty));
    Button reset =
        Controls.button(
            "Clear",
            Feather.X,
            () -> {
              workbench.changeSettings(
                  "",
                  old ->
                      old.withStructure(
                          new Structure(
                              old.structure().form(),
                              old.structure().blocks(),
                              old.structure().traits(),
                              List.of())));
              fill();
            });
    HBox heading =
        Controls.styled(
            line(
                new Label("Parameter"),
                new Label("Tuned"),
                new Label("Start"),
                new Label("Lower"),
                new Label("Upper"),
                new Label("Lock"),
                new Label("Unit")),
            "parameter-heading");
    getStyleClass().addAll("column", "padded", "parameters");
    getChildren()
        .addAll(
            Controls.row(adopt, reset),
            heading,
            list,
            Controls.fault(unfit),
            Controls.named(
                "parameters-fault", Controls.fault(workbench.faults().of(Faults.PARAMETERS))));
    tuned.bind(
        workbench
            .selectedProperty()
            .map(design -> design.map(found -> found.insight().parameters()).orElse(List.of())));
    workbench.document().projectProperty().map(ParameterTable::shape).subscribe(shape -> fill());
    workbench.document().whenReplaced(this::fill);
    workbench.pageProperty().subscribe(page -> fill());
  }

  /** What the list of parameters depends on, apart from the user's settings for them. */
  private static List<Object> shape(Project project) {
    Project.Settings settings = project.settings();
    return List.of(
        project.problem(),
        settings.order(),
        settings.goals(),
        settings.structure().form(),
        settings.structure().blocks(),
        settings.structure().traits());
  }

  private static HBox line(Region name, Region... cells) {
    HBox line = Controls.row(Controls.styled(name, "parameter-name"));
    for (int i = 0; i < cells.length; i++) {
      line.getChildren()
          .add(
              Controls.styled(
                  cells[i], i == cells.length - 2 ? "parameter-lock" : "parameter-number"));
    }
    return line;
  }

  private void fill() {
    Project project = workbench.document().project();
    Project.Settings settings = project.settings();
    if (workbench.pageProperty().get() == Page.CONTROLLER
        && settings.structure().form() != Structure.Form.FREE) {
      workbench.compute(
          () -> Assignment.of(project).task().layout().parameters(),
          parameters -> show(parameters, ""),
          fault -> show(List.of(), fault));
    }
  }

  private void show(List<Parameter> parameters, String fault) {
    unfit.set(fault);
    workbench.faults().clear(Faults.PARAMETERS);
    list.getItems().setAll(parameters);
    list.refresh();
  }

  private Optional<Double> tunedValue(Parameter parameter) {
    return tuned.get().stream()
        .filter(found -> found.name().equals(parameter.name()))
        .map(Parameter::value)
        .findFirst();
  }

  private Parameter current(Parameter listed) {
    return workbench.document().project().settings().structure().settings().stream()
        .filter(setting -> setting.name().equals(listed.name()))
        .findFirst()
        .orElse(listed);
  }

  private void setAll(UnaryOperator<Parameter> change) {
    workbench.changeSettings(
        "",
        old -> {
          Structure structure = old.structure();
          for (Parameter parameter : list.getItems()) {
            structure = structure.with(change.apply(current(parameter)));
          }
          return old.withStructure(structure);
        });
    fill();
  }

  private final class ParameterCell extends ListCell<Parameter> {
    private final Refill refill = new Refill();
    private final Label name = new Label();
    private final Label result = new Label();
    private final Label unit = Controls.styled(new Label(), "hint");
    private final TextField value = new TextField();
    private final TextField lower = new TextField();
    private final TextField upper = new TextField();
    private final CheckBox lock = new CheckBox();
    private final HBox content = line(name, result, value, lower, upper, lock, unit);

    ParameterCell() {
      value.setPromptText("auto");
      result
          .textProperty()
          .bind(
              Bindings.createStringBinding(
                  () ->
                      Optional.ofNullable(getItem())
                          .flatMap(ParameterTable.this::tunedValue)
                          .map(found -> Numbers.format(found, DIGITS))
                          .orElse(""),
                  tuned,
                  itemProperty()));
      Stream.of(value, lower, upper)
          .forEach(field -> refill.onInput(field.textProperty(), text -> submit()));
      refill.onInput(
          lock.selectedProperty(),
          locked -> {
            // Locking a gain that has no value is how a zero pattern is drawn.
            if (locked && value.getText().isBlank()) {
              value.setText(
                  getItem().unit().equals(Parameter.GAIN) || result.getText().isEmpty()
                      ? "0"
                      : result.getText());
            }
            submit();
          });
    }

    private void submit() {
      Parameter shown = getItem();
      workbench
          .faults()
          .attempt(
              Faults.PARAMETERS,
              () -> {
                Parameter typed =
                    new Parameter(
                        shown.name(),
                        shown.unit(),
                        read(value, Double.NaN),
                        read(lower, Double.NEGATIVE_INFINITY),
                        read(upper, Double.POSITIVE_INFINITY),
                        lock.isSelected());
                workbench.changeSettings(
                    "parameter " + shown.name(),
                    old -> old.withStructure(old.structure().with(typed)));
              });
    }

    private double read(TextField field, double fallback) {
      return field.getText().isBlank()
          ? fallback
          : Numbers.parse(field.getText(), getItem().name());
    }

    private static String text(double number) {
      return Double.isFinite(number) ? Numbers.format(number, DIGITS + 1) : "";
    }

    @Override
    protected void updateItem(@Nullable Parameter listed, boolean empty) {
      super.updateItem(listed, empty);
      setGraphic(listed == null ? null : content);
      if (listed != null && !(content.isFocusWithin() && listed.name().equals(name.getText()))) {
        Parameter parameter = current(listed);
        refill.quietly(
            () -> {
              name.setText(parameter.name());
              unit.setText(listed.unit());
              value.setId("value-" + parameter.name().replaceAll("\\W+", "-"));
              lock.setId("lock-" + parameter.name().replaceAll("\\W+", "-"));
              lock.setAccessibleText("Lock " + parameter.name());
              value.setText(text(parameter.value()));
              lower.setText(text(parameter.lower()));
              upper.setText(text(parameter.upper()));
              lock.setSelected(parameter.locked());
            });
      }
    }
  }
}
