package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Answerer;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Prover;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.synthesis.certificate.Certificate;
import org.loopwright.engine.synthesis.certificate.Inquiry;
import org.loopwright.plots.ProofCharts;
import org.loopwright.plots.canvas.ChartView;

/** A proof of how low γ can get in a box of controllers, as its bounds close. */
final class CertificatePage extends VBox {
  private static final double NARROW = 760;

  private final Workbench workbench;
  private final Label sentence =
      Controls.named("proof-sentence", Controls.styled(Controls.hint(""), "headline"));
  private final Label detail = Controls.named("proof-detail", Controls.hint(""));
  private final Button keep;
  private final ChartView bounds;

  CertificatePage(Workbench workbench, FileActions files) {
    this.workbench = workbench;
    Prover prover = workbench.prover();
    keep =
        Controls.named(
            "keep-best", Controls.button("Keep the best", Feather.BOOKMARK, prover::keepBest));
    keep.setTooltip(new Tooltip("Pin the best controller found in the table of designs"));
    bounds = Controls.named("chart-bounds", new ChartView(files.charts()));
    ChartView map = Controls.named("chart-box", new ChartView(files.charts()));
    Stream.of(bounds, map).forEach(chart -> ChartMenu.install(chart, List::of, files));
    prover.mapProperty().subscribe(chart -> chart.ifPresent(map::show));
    prover
        .proof()
        .stateProperty()
        .map(Answerer.State::question)
        .subscribe((before, now) -> Stream.of(bounds, map).forEach(ChartView::resetZoom));
    HBox charts =
        new HBox(
            Controls.stretched(bounds),
            Controls.shownWhen(
                prover.mapProperty().map(Optional::isPresent), Controls.stretched(map)));
    VBox.setVgrow(charts, Priority.ALWAYS);
    ScrollPane box =
        Controls.styled(new ScrollPane(new BoxForm(prover)), "race-methods", "box-form");
    box.setFitToWidth(true);
    box.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
    box.setAccessibleText("The box of controllers");
    Node bar =
        Controls.column(
            Controls.row(
                Controls.named("prove", Controls.button("Prove", Feather.AWARD, prover::prove)),
                Controls.stretched(sentence)),
            Controls.named("proof-fault", Controls.fault(prover.faultProperty())),
            Controls.row(Controls.stretched(detail), keep));
    VBox right = new VBox(Controls.styled(bar, "race-bar"));
    right.setPrefWidth(0);
    HBox top = new HBox(box, Controls.stretched(right));
    getChildren().add(top);
    // On a small screen the charts need the whole width.
    widthProperty()
        .map(width -> width.doubleValue() < NARROW)
        .subscribe(
            narrow -> {
              (narrow ? this : right).getChildren().add(charts);
              VBox.setVgrow(top, narrow ? Priority.NEVER : Priority.ALWAYS);
            });
    Stream.of(
            prover.proof().stateProperty(),
            workbench.document().projectProperty(),
            workbench.pageProperty())
        .forEach(input -> input.subscribe(value -> fill()));
  }

  private void fill() {
    if (workbench.pageProperty().get() != Page.CERTIFICATE) {
      return;
    }
    Answerer.State<Inquiry, Certificate> state = workbench.prover().proof().stateProperty().get();
    Optional<Certificate> known = state.answer();
    boolean running = state.phase() == Answerer.Phase.RUNNING;
    sentence.setText(
        known
            .filter(found -> !running || found.lowerBound().isPresent())
            .map(Certificate::sentence)
            .orElse(
                running
                    ? "Nothing is certified yet…"
                    : state.phase() == Answerer.Phase.FAILED ? "Not certified." : ""));
    detail.pseudoClassStateChanged(Styles.STATE_DANGER, !state.fault().isEmpty());
    detail.setText(
        known
            .map(this::describe)
            .orElse(
                state.fault().isEmpty()
                    ? "An optimizer cannot tell whether a better controller exists. Prove rules"
                        + " them out, part by part of the range on the left."
                    : state.fault()));
    keep.setDisable(workbench.prover().keepable().isEmpty());
    bounds.show(
        ProofCharts.bounds(
            known.stream()
                .flatMap(found -> found.history().stream())
                .map(
                    moment ->
                        new ProofCharts.Bounds(moment.seconds(), moment.lower(), moment.upper()))
                .toList(),
            known.map(Certificate::seconds).orElse(0.0),
            running));
  }

  private String describe(Certificate found) {
    String best =
        found
            .best()
            .map(
                design ->
                    "The best found has γ = "
                        + Numbers.format(design.value(), 5)
                        + ", at "
                        + design.insight().parameters().stream()
                            .filter(one -> found.inquiry().box().range(one.name()).isPresent())
                            .map(one -> one.name() + " = " + Numbers.format(one.value(), 4))
                            .collect(Collectors.joining(", "))
                        + ". "
                        + (found.lowerBound().isPresent()
                            ? "The gap is " + Numbers.format(100 * found.gap(), 2) + " %. "
                            : ""))
            .orElse("No stabilizing controller has been found. ");
    String ending =
        switch (found.stopReason()) {
          case RUNNING -> "So far ";
          case CONVERGED, NOT_STABILIZED -> "It took ";
          case CANCELLED -> "Stopped after ";
          default -> "It reached its limit after ";
        };
    return best
        + ending
        + found.examined()
        + (found.examined() == 1 ? " box in " : " boxes in ")
        + Numbers.format(found.seconds(), 2)
        + " s."
        + (workbench.document().project().problem().isUncertain()
            ? " This is for the nominal plant."
            : "");
  }
}
