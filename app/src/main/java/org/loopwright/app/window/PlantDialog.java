package org.loopwright.app.window;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Problem;
import org.loopwright.plots.BodeCharts;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.PlantCurves;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.ChartView;

/**
 * A dialog that computes a new plant from the present one, previews it, and applies it on request.
 */
final class PlantDialog {
  /** A new plant, a line about it, and a second chart if there is one. */
  record Proposal(Model plant, String remark, Optional<Chart> detail) {}

  private final Workbench workbench;
  private final Dialog<ButtonType> dialog = new Dialog<>();
  private final ChartView response;
  private final ChartView detail;
  private final Label remark = Controls.hint("");
  private final StringProperty fault = new SimpleStringProperty("");
  private final ObjectProperty<Optional<Model>> proposed =
      new SimpleObjectProperty<>(Optional.empty());
  private int asked;

  PlantDialog(String title, Workbench workbench, ChartGroup shared, Stage owner) {
    this.workbench = workbench;
    ChartGroup charts = new ChartGroup();
    charts.themeProperty().set(shared.themeProperty().get());
    response = new ChartView(charts);
    detail = new ChartView(charts);
    dialog.setTitle(title);
    dialog.initOwner(owner);
    dialog.setResizable(true);
  }

  /**
   * Shows the dialog.
   *
   * @param recipe reads the controls, and returns the computation to do in the background
   */
  void show(
      Node controls,
      boolean withDetail,
      List<ObservableValue<?>> inputs,
      Supplier<Supplier<Proposal>> recipe) {
    ButtonType apply = new ButtonType("Replace the plant", ButtonBar.ButtonData.OK_DONE);
    DialogPane pane = dialog.getDialogPane();
    pane.getButtonTypes().addAll(apply, ButtonType.CANCEL);
    HBox charts = new HBox(Controls.stretched(response));
    if (withDetail) {
      charts.getChildren().add(Controls.stretched(detail));
    }
    VBox.setVgrow(charts, Priority.ALWAYS);
    pane.setContent(Controls.column(controls, charts, remark, Controls.fault(fault)));
    pane.setPrefSize(withDetail ? 860 : 600, 520);
    pane.lookupButton(apply).disableProperty().bind(proposed.map(Optional::isEmpty));
    inputs.forEach(input -> input.subscribe((before, now) -> propose(recipe.get())));
    propose(recipe.get());
    dialog.setOnHidden(
        event ->
            proposed
                .get()
                .filter(plant -> apply.equals(dialog.getResult()))
                .ifPresent(workbench.edits()::replacePlant));
    dialog.show();
  }

  private void propose(Supplier<Proposal> work) {
    int ticket = ++asked;
    Problem problem = workbench.document().project().problem();
    FrequencyUnit unit = workbench.unitProperty().get();
    proposed.set(Optional.empty());
    workbench.compute(
        () -> {
          Proposal proposal = work.get();
          return Map.entry(
              proposal, BodeCharts.candidatePlant(new PlantCurves(problem), proposal.plant, unit));
        },
        result -> {
          response.show(result.getValue());
          result.getKey().detail.ifPresent(detail::show);
          remark.setText(
              result.getKey().remark
                  + (problem.loopPlant().uncertainty().fractional().isPresent()
                      ? " The new plant is the nominal one, without the ranges."
                      : ""));
          fault.set("");
          proposed.set(Optional.of(result.getKey().plant).filter(plant -> ticket == asked));
        },
        message -> {
          remark.setText("");
          fault.set(message);
        });
  }
}
