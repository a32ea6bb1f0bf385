package org.loopwright.app.editors;

import java.util.List;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.analysis.Fit;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Problem;
import org.loopwright.plots.FrequencyUnit;

/**
 * The plant's measured response, if it has one: how well the model fits it, and which of the two
 * counts.
 */
public final class DataPanel extends VBox {
  private final Workbench workbench;
  private final Label summary = Controls.named("data-summary", Controls.hint(""));

  public DataPanel(Workbench workbench, Runnable fit) {
    this.workbench = workbench;
    Refill refill = new Refill();
    BooleanProperty onData = new SimpleBooleanProperty();
    refill.onInput(onData, workbench.edits()::restOnData);
    ObservableValue<Problem> problem = workbench.document().projectProperty().map(Project::problem);
    problem.subscribe(now -> refill.quietly(() -> onData.set(now.restsOnData())));
    problem.map(Problem::loopPlant).subscribe(plant -> describe());
    workbench.unitProperty().subscribe((before, now) -> describe());
    Label basis = Controls.hint("");
    basis
        .textProperty()
        .bind(
            onData.map(
                on ->
                    on
                        ? "Controllers are tuned and judged on the data. The model only proposes"
                            + " starts, and draws the lines."
                        : "Designs are made on the model, and checked against the data."));
    Hyperlink again =
        Controls.named("fit-again", Controls.styled(new Hyperlink("Fit…"), "small-link"));
    again.setOnAction(event -> fit.run());
    Hyperlink remove = Controls.styled(new Hyperlink("Remove"), "small-link");
    remove.setOnAction(event -> workbench.edits().removeData());
    Stream.of(again, remove).forEach(link -> link.setMinWidth(USE_PREF_SIZE));
    getChildren()
        .add(
            Controls.section(
                "Measurement",
                Controls.row(Controls.stretched(summary), again, remove),
                Controls.labelled(
                    "Design on",
                    Controls.segments(
                        List.of(false, true), on -> on ? "The data" : "The model", onData)),
                basis));
  }

  private void describe() {
    Model plant = workbench.document().project().problem().loopPlant();
    FrequencyUnit unit = workbench.unitProperty().get();
    plant
        .measured()
        .ifPresent(
            data ->
                summary.setText(
                    data.size()
                        + " points, "
                        + Numbers.format(unit.fromRadians(data.lowest()), 3)
                        + " to "
                        + unit.format(data.highest())
                        + ". The model's median error is "
                        + Numbers.percent(Fit.medianError(plant))
                        + "."));
  }
}
