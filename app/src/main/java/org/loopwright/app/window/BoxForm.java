package org.loopwright.app.window;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Fold;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.ProofForm;
import org.loopwright.app.state.Prover;
import org.loopwright.engine.synthesis.certificate.Relaxation;
import org.loopwright.engine.synthesis.certificate.Relaxations;

/** The box of a proof, its gap and, folded away, its relaxation and time limit. */
final class BoxForm extends VBox {
  private final Prover prover;
  private final Refill refill = new Refill();
  private final GridPane grid = Controls.styled(new GridPane(), "box-ranges");
  private final Map<String, Consumer<ProofForm.Range>> rows = new LinkedHashMap<>();

  BoxForm(Prover prover) {
    this.prover = prover;
    ProofForm first = prover.formProperty().get();
    TextField gap = Controls.named("proof-gap", new TextField(first.gap()));
    gap.setTooltip(
        new Tooltip("The proof ends once its limit is this close to the best controller found"));
    ComboBox<Relaxation> family =
        Controls.named("proof-relaxation", Controls.choice(Relaxations.all(), Relaxation::name));
    TextField degree = Controls.named("proof-degree", new TextField(first.degree()));
    degree.setPromptText("usual");
    TextField seconds = Controls.named("proof-limit", new TextField(first.seconds()));
    seconds.setPromptText("none");
    Stream.<ObservableValue<?>>of(
            gap.textProperty(),
            family.valueProperty(),
            degree.textProperty(),
            seconds.textProperty())
        .forEach(
            input ->
                input.subscribe(
                    (before, now) ->
                        prover.edit(
                            form ->
                                form.with(
                                    gap.getText(),
                                    family.getValue().name(),
                                    degree.getText(),
                                    seconds.getText()))));
    Hyperlink suggest =
        Controls.named(
            "suggest-box", Controls.styled(new Hyperlink("Around the design"), "small-link"));
    suggest.setOnAction(event -> prover.suggestAfresh());
    getStyleClass().addAll("column", "padded");
    getChildren()
        .addAll(
            Controls.row(
                Controls.stretched(Controls.styled(new Label("RANGE"), "heading")), suggest),
            grid,
            Controls.shownWhen(
                prover
                    .formProperty()
                    .map(form -> !form.ranges().stream().allMatch(ProofForm.Range::varies)),
                Controls.hint("The others are held at the design's values.")),
            Controls.labelled("Gap, %", gap),
            new Fold(
                "Advanced",
                false,
                Controls.labelled("Relaxation", family),
                Controls.text(family.valueProperty().map(Relaxation::description), "hint"),
                Controls.labelled("Degree", degree),
                Controls.labelled("Time limit, s", seconds)));
    prover.formProperty().map(ProofForm::ranges).subscribe(this::fill);
  }

  private void fill(List<ProofForm.Range> ranges) {
    if (!ranges.stream().map(ProofForm.Range::name).toList().equals(List.copyOf(rows.keySet()))) {
      rows.clear();
      grid.getChildren().clear();
      ranges.forEach(range -> rows.put(range.name(), addRow(range.name(), rows.size())));
    }
    refill.quietly(
        () ->
            ranges.forEach(range -> Objects.requireNonNull(rows.get(range.name())).accept(range)));
  }

  /** Returns what fills the row. */
  private Consumer<ProofForm.Range> addRow(String name, int index) {
    CheckBox varies = Controls.named("box-varies-" + index, new CheckBox(name));
    varies.setMnemonicParsing(false);
    varies.setMinWidth(USE_PREF_SIZE);
    TextField low = Controls.named("box-low-" + index, new TextField());
    TextField high = Controls.named("box-high-" + index, new TextField());
    low.setAccessibleText("Lowest " + name);
    high.setAccessibleText("Highest " + name);
    Runnable submit =
        () ->
            prover.edit(
                form ->
                    form.with(
                        new ProofForm.Range(
                            name, varies.isSelected(), low.getText(), high.getText())));
    refill.onInput(varies.selectedProperty(), now -> submit.run());
    for (TextField end : List.of(low, high)) {
      end.disableProperty().bind(varies.selectedProperty().not());
      end.setOnAction(event -> prover.prove());
      refill.onInput(end.textProperty(), text -> submit.run());
    }
    grid.addRow(index, varies, low, high);
    return range -> {
      varies.setSelected(range.varies());
      // Setting a text anew would move the caret of whoever is typing it.
      Map.of(low, range.low(), high, range.high())
          .forEach(
              (field, text) -> {
                if (!text.equals(field.getText())) {
                  field.setText(text);
                }
              });
    };
  }
}
