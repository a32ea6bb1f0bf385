package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.BorderPane;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.Region;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Answerer;
import org.loopwright.app.state.Faults;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.RobustStudy;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.robust.Guarantee;
import org.loopwright.engine.synthesis.robust.RobustReport;

/** The worst case and the guarantees of the selected design, and the making of a robust one. */
final class RobustnessPage extends BorderPane {
  private final Workbench workbench;
  private final RobustStudy study;
  private final Label headline =
      Controls.named("robust-summary", Controls.styled(Controls.hint(""), "headline"));
  private final Label origin = Controls.named("robust-origin", Controls.hint(""));
  private final Label notes = Controls.named("robust-notes", Controls.hint(""));
  private final GridPane table =
      Controls.named("guarantees", Controls.styled(new GridPane(), "guarantees"));
  private final FlowPane rates = Controls.styled(new FlowPane(), "chips");
  private List<String> parameters = List.of();

  RobustnessPage(Workbench workbench, Region chart) {
    this.workbench = workbench;
    study = workbench.study();
    ObservableValue<Boolean> uncertain =
        workbench.document().projectProperty().map(project -> project.problem().isUncertain());
    Button resume =
        Controls.named("analyse", Controls.button("Analyse", Feather.PLAY, study::resume));
    Controls.shownWhen(
        study.analysis().stateProperty().map(state -> state.phase() == Answerer.Phase.STOPPED),
        resume);
    Stream.of(origin, notes)
        .forEach(label -> Controls.shownWhen(label.textProperty().isNotEmpty(), label));
    ScrollPane findings =
        new ScrollPane(
            Controls.styled(
                Controls.column(
                    Controls.row(Controls.stretched(headline), resume),
                    origin,
                    table,
                    notes,
                    rates,
                    Controls.named("rate-fault", Controls.fault(study.rateFaultProperty()))),
                "padded"));
    findings.setFitToWidth(true);
    findings.setAccessibleText("Guarantees");
    findings.prefWidthProperty().bind(widthProperty().multiply(0.64));
    setTop(Controls.shownWhen(uncertain, designBar()));
    setLeft(findings);
    setCenter(chart);
    workbench.document().whenLoaded(() -> parameters = List.of(""));
    Stream.of(
            study.analysis().stateProperty(),
            workbench.document().projectProperty(),
            workbench.selectedProperty(),
            workbench.pageProperty())
        .forEach(input -> input.subscribe(value -> fill()));
  }

  private Node designBar() {
    ComboBox<Solver> method =
        Controls.named("robust-method", Controls.choice(Methods.robust(), Solver::name));
    method.setAccessibleText("Robust method");
    method.setMinWidth(USE_PREF_SIZE);
    method.valueProperty().subscribe((before, now) -> workbench.faults().clear(Faults.ROBUST));
    Button design =
        Controls.button(
            "Design robustly",
            Feather.SHIELD,
            () -> workbench.runs().designRobustly(method.getValue().name(), Faults.ROBUST));
    return Controls.styled(
        Controls.column(
            Controls.row(
                Controls.named("design-robustly", design),
                method,
                Controls.stretched(
                    Controls.text(method.valueProperty().map(Solver::description), "hint"))),
            Controls.named("robust-fault", Controls.fault(workbench.faults().of(Faults.ROBUST)))),
        "race-bar");
  }

  private void fill() {
    if (workbench.pageProperty().get() != Page.ROBUSTNESS) {
      return;
    }
    Answerer.State<RobustStudy.Question, RobustReport> state =
        study.analysis().stateProperty().get();
    Optional<Project.Entry> entry = workbench.selection().entry();
    headline.setText(headline(state, entry));
    headline.pseudoClassStateChanged(
        Styles.STATE_DANGER,
        state.answer().filter(report -> !report.worst().measurement().stable()).isPresent());
    origin.setText(
        entry.flatMap(chosen -> state.answer().map(report -> origin(chosen, report))).orElse(""));
    table.getChildren().clear();
    state.answer().ifPresent(this::tabulate);
    notes.setText(
        Stream.concat(
                state.answer().stream().flatMap(report -> report.notes().stream()),
                Stream.of(
                        switch (state.phase()) {
                          case RUNNING -> "Seeking further bounds…";
                          case STOPPED ->
                              "It was stopped early. The bounds hold, but a worse case may be"
                                  + " unfound.";
                          default ->
                              "The margin is the multiple of the stated uncertainty that the loop"
                                  + " survives.";
                        })
                    .filter(unused -> state.answer().isPresent()))
            .collect(Collectors.joining(" ")));
    fillRates();
  }

  private String headline(
      Answerer.State<RobustStudy.Question, RobustReport> state, Optional<Project.Entry> entry) {
    Problem problem = workbench.document().project().problem();
    if (!problem.isUncertain()) {
      return "The plant is certain. Under Plant → Uncertainty, give a parameter a range or enter a"
          + " relative error.";
    }
    if (entry.isEmpty()) {
      return "No design is selected. Press Design, or Design robustly.";
    }
    String finding =
        switch (state.phase()) {
          case WAITING ->
              !problem.isFittedBy(entry.get().design().controller())
                  ? "It does not fit the present plant."
                  : study.rateFaultProperty().get().isEmpty()
                      ? "Waiting for the other job…"
                      : "Correct the rate below.";
          case RUNNING -> "Seeking the worst case…";
          case FAILED -> state.fault();
          case DONE, STOPPED -> "Not analysed.";
        };
    return entry.get().label() + ". " + state.answer().map(RobustReport::summary).orElse(finding);
  }

  /** What the design was made with, for as long as that is true of the present problem. */
  private static String origin(Project.Entry entry, RobustReport report) {
    if (entry.outdated()) {
      return "It was made for an earlier problem. All that is said here is of the present one.";
    }
    return entry
        .design()
        .insight()
        .robust()
        // The plant may have been edited in the file that the figures come from.
        .filter(figures -> report.worst().measurement().value() <= figures.guaranteed())
        .map(
            figures ->
                "Made by "
                    + entry.design().method()
                    + ". Guaranteed γ for constant parameters: "
                    + RobustReport.above(figures.guaranteed())
                    + "; for any rate: "
                    + RobustReport.above(figures.guaranteedTimeVarying())
                    + "."
                    + (figures.lowerBound() > 0
                        ? " Lower bound on what constant scalings can prove of any controller: "
                            + RobustReport.below(figures.lowerBound(), 5)
                            + "."
                        : ""))
        .orElse("");
  }

  private void tabulate(RobustReport report) {
    addRow("heading", "", "γ", "MARGIN", "FOR");
    Measurement worst = report.worst().measurement();
    addRow(
        "found",
        "Worst found",
        worst.stable() ? Numbers.format(worst.value(), 5) : "unstable",
        report.instability().map(found -> Numbers.format(found.scale(), 3)).orElse("–"),
        report
            .instability()
            .map(found -> "unstable at " + found.sample().label())
            .orElse("no instability found"));
    for (Guarantee one : report.guarantees()) {
      addRow(
          "guarantee",
          one.method(),
          (one.isCertified() ? "≤ " : "") + RobustReport.above(one.gamma()),
          (one.margin() > 0 ? "≥ " : "") + RobustReport.below(one.margin()),
          one.coverage().label());
    }
  }

  private void addRow(String style, String... texts) {
    int row = table.getChildren().size() / texts.length;
    for (int column = 0; column < texts.length; column++) {
      Label label = Controls.text(new SimpleStringProperty(texts[column]), style);
      if (column == 1 || column == 2) {
        label.setWrapText(false);
        label.setMinWidth(USE_PREF_SIZE);
      }
      if (column == 0) {
        label.minWidthProperty().bind(widthProperty().multiply(0.2));
      }
      table.add(label, column, row);
    }
  }

  private void fillRates() {
    List<String> now = study.parameters();
    if (now.equals(parameters)) {
      return;
    }
    parameters = now;
    rates.getChildren().clear();
    for (String name : now) {
      TextField field =
          Controls.named(
              "rate-" + name, Controls.styled(new TextField(study.rate(name)), "number"));
      field.setPromptText("any");
      field.setAccessibleText("Rate bound of " + name);
      field.setTooltip(new Tooltip("How fast it can change, in its own unit per second"));
      field.textProperty().subscribe((before, text) -> study.setRate(name, text));
      rates
          .getChildren()
          .add(
              Controls.row(
                  new Label(
                      (rates.getChildren().isEmpty() ? "Rate bounds:  " : "")
                          + "|d"
                          + name
                          + "/dt| ≤"),
                  field));
    }
  }
}
