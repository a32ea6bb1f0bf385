package org.loopwright.app.export;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.GoalText;
import org.loopwright.engine.analysis.Fit;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.DigitalController;
import org.loopwright.engine.io.MatrixText;
import org.loopwright.engine.io.ModelText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.LinearSystem;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.plots.DataCharts;
import org.loopwright.plots.Exhibit;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.LoopCurves;
import org.loopwright.plots.canvas.Chart;

/** A design's record as one HTML page, which has no script and refers to no other file. */
final class Report {
  private static final int DIGITS = 6;

  /** A larger system is given by its size alone. */
  private static final int MOST_WRITTEN_STATES = 40;

  private final StringBuilder html = new StringBuilder();
  private final Deliverable deliverable;
  private final Exhibit exhibit;
  private final FrequencyUnit unit;

  private Report(Deliverable deliverable, FrequencyUnit unit) {
    this.deliverable = deliverable;
    this.unit = unit;
    exhibit = Figure.exhibit(deliverable, unit);
  }

  static String of(Deliverable deliverable, FrequencyUnit unit) {
    Project project = deliverable.project();
    String title = project.name().isBlank() ? "Control design" : project.name();
    Report report = new Report(deliverable, unit);
    report.html.append("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
    report.html.append("<meta name=\"viewport\" content=\"width=device-width\">\n");
    report.html.append(
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:;"
            + " style-src 'unsafe-inline'\">\n");
    report.add("title", title);
    report.html.append("<style>\n").append(Examples.read("report.css")).append("</style>\n");
    report.add("h1", title);
    report.add(
        "p",
        deliverable.name()
            + ", with "
            + deliverable.design().order()
            + " states, for "
            + deliverable.law()
            + ". "
            + deliverable.design().message());
    deliverable.warnings().forEach(warning -> report.add("aside", warning));
    report.designs();
    report.problem(project);
    report.charts();
    report.implementation();
    return report.html.append("</html>\n").toString();
  }

  private void add(String tag, String text) {
    html.append('<')
        .append(tag)
        .append('>')
        .append(escaped(text))
        .append("</")
        .append(tag)
        .append(">\n");
  }

  private static String escaped(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private void table(List<List<String>> rows) {
    html.append("<table>\n");
    for (int i = 0; i < rows.size(); i++) {
      html.append("<tr>");
      for (String cell : rows.get(i)) {
        add(i == 0 ? "th" : "td", cell);
      }
      html.append("</tr>\n");
    }
    html.append("</table>\n");
  }

  private void designs() {
    add("h2", "Designs");
    List<Goal> goals = deliverable.project().settings().goals();
    List<String> heading = new ArrayList<>(List.of("Design", "Order"));
    goals.forEach(goal -> heading.add(goal.label() + (goal.isObjective() ? "" : " (limit)")));
    heading.addAll(List.of("Gain margin", "Phase margin", "Peak of S"));
    List<List<String>> rows = new ArrayList<>(List.of(heading));
    for (Exhibit.Loop loop : exhibit.loops()) {
      List<String> row =
          new ArrayList<>(List.of(loop.name(), String.valueOf(loop.curves().order())));
      if (loop.measurement().stable()) {
        loop.measurement()
            .readings()
            .forEach(
                reading ->
                    row.add(
                        GoalText.value(reading, unit)
                            + (reading.status() == Measurement.Status.VIOLATED
                                ? ", not met"
                                : "")));
        LoopCurves.Figures figures = loop.curves().figures();
        row.add(Numbers.format(figures.gainMargin(), 3) + " dB");
        row.add(Numbers.format(figures.phaseMargin(), 3) + "°");
        row.add(Numbers.format(20 * Math.log10(figures.peakSensitivity()), 3) + " dB");
      } else {
        row.add("unstable");
      }
      rows.add(row);
    }
    table(rows);
    add(
        "p",
        "Every figure is measured on the closed loop"
            + (deliverable.project().problem().restsOnData() ? ", on the measured data." : ".")
            + (deliverable.project().problem().isUncertain()
                ? " The plant is uncertain, and they are those of the nominal one."
                : ""));
  }

  private void problem(Project project) {
    List<Model> plants = project.problem().plants();
    add("h2", plants.size() > 1 ? "Plants" : "Plant");
    if (!project.source().isBlank()) {
      add("p", "Source: " + project.source());
    }
    for (Problem member : project.problem().members()) {
      Model plant = member.loopPlant();
      plant
          .measured()
          .ifPresent(
              data ->
                  add(
                      "p",
                      data.size()
                          + " measured points from "
                          + unit.format(data.lowest())
                          + " to "
                          + unit.format(data.highest())
                          + ". The model's median error is "
                          + Numbers.percent(Fit.medianError(plant))
                          + "."));
      add(
          "pre",
          member instanceof GeneralizedProblem given
              ? blocks(given.plant())
              : "G = " + text(plant));
      plant
          .uncertainty()
          .weight()
          .ifPresent(
              weight ->
                  add(
                      "pre",
                      "Relative error at the "
                          + (plant.uncertainty().atOutput() ? "output" : "input")
                          + ": "
                          + text(weight)));
    }
    if (project.problem() instanceof WeightedProblem weighted) {
      add("h2", "Weights");
      add("p", "Scheme: " + weighted.weights().scheme().key());
      add(
          "pre",
          weighted.weights().scheme().weights().stream()
              .flatMap(
                  name ->
                      weighted.weights().get(name).stream()
                          .map(weight -> name + " = " + text(weight)))
              .collect(Collectors.joining("\n")));
    }
  }

  private static String blocks(GeneralizedPlant plant) {
    return plant.order() > MOST_WRITTEN_STATES
        ? "A generalized plant with " + plant.order() + " states, which holds its own weights"
        : GeneralizedPlant.BLOCKS.stream()
            .map(
                name ->
                    name
                        + " = "
                        + MatrixText.format(
                                Objects.requireNonNull(plant.blocks().get(name)), DIGITS)
                            .replace("\n", "\n    "))
            .collect(Collectors.joining("\n"));
  }

  private static String text(Model model) {
    LinearSystem system = model.rational();
    return (system.order() > MOST_WRITTEN_STATES && model.expression().isEmpty()
            ? "a model with " + system.order() + " states"
            : ModelText.expression(model, DIGITS))
        + (system.isSampled()
            ? ", sampled every " + Numbers.format(system.sampleTime(), DIGITS) + " s"
            : "");
  }

  private void charts() {
    add("h2", "Charts");
    html.append("<div class=\"charts\">\n");
    for (Figure figure : Figure.values()) {
      image(figure.draw(exhibit));
    }
    if (deliverable.project().problem().loopPlant().measured().isPresent()) {
      image(DataCharts.fitError(exhibit));
    }
    html.append("</div>\n");
  }

  private void image(Chart chart) {
    html.append("<img alt=\"")
        .append(escaped(chart.title()))
        .append("\" src=\"data:image/svg+xml;base64,")
        .append(Base64.getEncoder().encodeToString(Figure.image(chart).svg()))
        .append("\">\n");
  }

  private void implementation() {
    StateSpace controller = deliverable.design().controller();
    add("h2", "Controller");
    add(
        "pre",
        controller.isSiso()
            ? ModelText.zerosAndPoles(controller, 10)
            : ModelText.matrices(controller, 10));
    add("h2", "Implementation");
    add("p", "At " + FigureTable.describe(deliverable.implementation()) + ".");
    table(FigureTable.of(deliverable));
    image(DataCharts.sampledSensitivity(deliverable, unit));
    DigitalController digital = deliverable.digital();
    if (digital.hasSections()) {
      add(
          "p",
          "Sections in series, each (b0 + b1/z + b2/z²)/(1 + a1/z + a2/z²), as b0, b1, b2, a1,"
              + " a2:");
      add("pre", MatrixText.format(digital.sections(), Numbers.EXACT));
    } else {
      add("pre", ModelText.matrices(digital.system(), Numbers.EXACT));
    }
  }
}
