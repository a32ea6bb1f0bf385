package org.loopwright.app.window;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Examiner;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Verdicts;
import org.loopwright.engine.synthesis.bmi.Optimality;

/** For each design, whether it is a local optimum, and why. */
final class OptimalityPage extends BorderPane {
  private final Workbench workbench;
  private final VBox list = Controls.named("verdicts", Controls.styled(new VBox(), "verdicts"));

  OptimalityPage(Workbench workbench) {
    this.workbench = workbench;
    Examiner examiner = workbench.examiner();
    setTop(
        Controls.styled(
            Controls.row(
                Controls.stretched(
                    Controls.hint(
                        "Whether any small change of a design could lower γ on the present problem."
                            + " A local optimum need not be the best one.")),
                Controls.shownWhen(
                    examiner.stateProperty().map(Examiner.State::halted),
                    Controls.named(
                        "resume-tests", Controls.button("Test", Feather.PLAY, examiner::resume)))),
            "padded"));
    ScrollPane scroll = new ScrollPane(list);
    scroll.setFitToWidth(true);
    scroll.setAccessibleText("Verdicts");
    setCenter(scroll);
    Stream.of(
            examiner.stateProperty(),
            workbench.document().projectProperty(),
            workbench.pageProperty())
        .forEach(input -> input.subscribe(value -> fill()));
  }

  private void fill() {
    if (workbench.pageProperty().get() == Page.OPTIMALITY) {
      Project project = workbench.document().project();
      list.getChildren()
          .setAll(
              project.designs().isEmpty()
                  ? List.of(Controls.hint("No designs yet. Press Design."))
                  : project.designs().stream()
                      .map(entry -> card(entry, project.settings().structure()))
                      .toList());
    }
  }

  private Node card(Project.Entry entry, Structure structure) {
    Examiner.State state = workbench.examiner().stateProperty().get();
    Optional<Optimality> found = state.of(entry.design());
    String rivals = Verdicts.rivalsOf(entry.design(), structure).summary();
    Label verdict = Controls.styled(new Label(state.label(entry.design())), "verdict");
    found.ifPresent(
        known -> verdict.getStyleClass().add(known.verdict().label().replace(' ', '-')));
    Label name = Controls.styled(new Label(entry.label()), "card-title");
    Stream.of(name, verdict).forEach(label -> label.setMinWidth(USE_PREF_SIZE));
    VBox card =
        new VBox(
            Controls.row(
                name,
                verdict,
                Controls.styled(
                    new Label(
                        rivals.isEmpty()
                            ? "among controllers of order " + entry.design().order()
                            : "in its structure: " + rivals),
                    "hint")));
    found.ifPresent(
        known ->
            card.getChildren()
                .add(Controls.text(new SimpleStringProperty(known.reason()), "reason")));
    return card;
  }
}
