package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.loopwright.engine.analysis.Fit;
import org.loopwright.engine.analysis.Margins;
import org.loopwright.engine.analysis.ModelReport;
import org.loopwright.engine.analysis.Robustness;
import org.loopwright.engine.analysis.StepResponse;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;

/** The lines that the commands print with {@code --json}. A value that is not finite is null. */
public final class ResultLines {
  private ResultLines() {}

  /** The line of a design, with a tamer one close by if there is one. */
  public static String design(String file, Design design, Optional<Design> bounded) {
    ObjectNode out = DesignJson.write(design, head(file, design.succeeded(), design.message()));
    bounded.ifPresent(tamer -> DesignJson.write(tamer, out.putObject("bounded")));
    return out.toString();
  }

  /** The line of a file for which there is no controller to show. */
  public static String failure(
      String file, String message, String method, List<Goal> goals, OptionalInt order) {
    return head(file, false, message)
        .put("method", method)
        .put("objective", Objective.keyOf(goals))
        .put("order", order.isPresent() ? Integer.valueOf(order.getAsInt()) : null)
        .putNull("value")
        .putNull("controller")
        .putNull("seconds")
        .toString();
  }

  /** A line from {@link #design} or {@link #failure}, with the designs that it is compared to. */
  public static String compared(String line, Optional<Design> reduced, Optional<Design> fullOrder) {
    ObjectNode out = (ObjectNode) JsonInput.parse(line).node();
    out.set("reducedValue", JsonOutput.number(reduced.map(Design::value).orElse(Double.NaN)));
    out.put("reducedMethod", reduced.map(Design::variant).orElse(null));
    out.put("reducedStable", reduced.map(design -> design.measurement().stable()).orElse(null));
    if (!out.hasNonNull("fullOrderValue")) {
      out.set("fullOrderValue", JsonOutput.number(fullOrder.map(Design::value).orElse(Double.NaN)));
    }
    return out.toString();
  }

  /**
   * A line from {@link #design} or {@link #failure}, with the method's figures in a race.
   *
   * @param curve pairs of seconds and value
   */
  public static String raced(String line, int iterations, double aboveBest, List<double[]> curve) {
    ObjectNode out = ((ObjectNode) JsonInput.parse(line).node()).put("iterations", iterations);
    out.set("aboveBest", JsonOutput.number(aboveBest));
    return out.set(
            "curve",
            JsonOutput.list(
                curve, point -> JsonOutput.pair("seconds", point[0], "value", point[1])))
        .toString();
  }

  /** A line with the start that its method had. */
  public static String started(String line, String name, Measurement start) {
    ObjectNode out = (ObjectNode) JsonInput.parse(line).node();
    out.putObject("start")
        .put("name", name)
        .put("stable", start.stable())
        .set("value", JsonOutput.number(start.value()));
    return out.toString();
  }

  /** A design's line with the outcome of the optimality tests. */
  public static String judged(String line, String verdict, String reason) {
    ObjectNode out = (ObjectNode) JsonInput.parse(line).node();
    out.putObject("optimality").put("verdict", verdict).put("reason", reason);
    return out.toString();
  }

  /** The line of a file that could not be read. */
  public static String refusal(String file, String message) {
    return head(file, false, message).toString();
  }

  private static ObjectNode head(String file, boolean ok, String message) {
    return JsonOutput.object()
        .put("file", file)
        .put("status", ok ? "ok" : "failed")
        .put("message", message);
  }

  /** The line of a file that was imported, with its plant but without any data. */
  public static String imported(String file, Problem problem) {
    Model plant = problem.loopPlant();
    ObjectNode out =
        head(file, true, "")
            .put("order", plant.rational().order())
            .put("inputs", plant.rational().inputs())
            .put("outputs", plant.rational().outputs());
    plant
        .measured()
        .ifPresent(
            data ->
                out.put("points", data.size())
                    .put("integrators", data.integrators())
                    .set("medianError", JsonOutput.number(Fit.medianError(plant))));
    Model whole =
        problem instanceof GeneralizedProblem given
            ? Model.of(given.plant().system())
            : plant.withMeasured(Optional.empty());
    return out.set("model", ModelJson.write(whole)).toString();
  }

  /** The line of a design that was exported, to a file or else as the given text. */
  public static String exported(
      String file, Deliverable deliverable, Optional<Path> output, String text) {
    ObjectNode out =
        head(file, deliverable.designed().stable(), String.join(" ", deliverable.warnings()))
            .put("design", deliverable.name())
            .put("Ts", deliverable.implementation().sampleTime())
            .put("output", output.map(Path::toString).orElse(null))
            .put("text", output.isPresent() ? null : text);
    List<Robustness> figures =
        List.of(deliverable.designed(), deliverable.sampled(), deliverable.single());
    for (int i = 0; i < figures.size(); i++) {
      Robustness one = figures.get(i);
      out.set(
          List.of("designed", "sampled", "singlePrecision").get(i),
          JsonOutput.pair(
                  "gainMarginDecibels", one.gainMargin(), "phaseMarginDegrees", one.phaseMargin())
              .put("stable", one.stable())
              .set("peakSensitivity", JsonOutput.number(one.peakSensitivity())));
    }
    return out.toString();
  }

  /** A model, in the form that the commands read. */
  public static String model(Model model) {
    return ModelJson.write(model).toString();
  }

  /** A reduced model, with the values that ranked its states and its measured error. */
  public static String reduced(Model model, List<Double> hankelValues, double error) {
    ObjectNode out = ModelJson.write(model);
    out.set("hankelSingularValues", JsonOutput.list(hankelValues, JsonOutput::number));
    return out.set("error", JsonOutput.number(error)).toString();
  }

  public static String analysis(String file, ModelReport report) {
    ObjectNode out = JsonOutput.object().put("file", file).put("stable", report.stable());
    out.set("poles", JsonOutput.roots(report.poles()));
    out.set("zeros", JsonOutput.roots(report.zeros()));
    out.set("dcGain", JsonOutput.matrix(report.dcGain()));
    out.set(
        "hinf",
        JsonOutput.pair("value", report.hinf().value(), "frequency", report.hinf().frequency()));
    out.set("h2", JsonOutput.number(report.h2()));
    out.put("minimalOrder", report.minimalOrder());
    out.set("hankelSingularValues", JsonOutput.list(report.hankelValues(), JsonOutput::number));
    out.set(
        "response",
        JsonOutput.list(
            report.response(),
            point ->
                JsonOutput.pair(
                        "frequency", point.frequency(), "magnitude", point.singularValues().get(0))
                    .<ObjectNode>set("phaseDegrees", JsonOutput.number(point.phaseDegrees()))
                    .set(
                        "singularValues",
                        JsonOutput.list(point.singularValues(), JsonOutput::number))));
    out.set("step", report.step().map(ResultLines::step).orElse(JsonOutput.none()));
    out.set("loop", report.loop().map(ResultLines::loop).orElse(JsonOutput.none()));
    return out.toString();
  }

  private static JsonNode step(StepResponse.Figures step) {
    return JsonOutput.pair("finalValue", step.finalValue(), "riseTime", step.riseTime())
        .setAll(
            JsonOutput.pair(
                "settlingTime", step.settlingTime(), "overshootPercent", step.overshootPercent()));
  }

  private static JsonNode loop(ModelReport.Loop loop) {
    ObjectNode out = JsonOutput.object().put("closedLoopStable", loop.closedLoopStable());
    out.put(
        "encirclements",
        loop.encirclements().isPresent() ? Integer.valueOf(loop.encirclements().getAsInt()) : null);
    if (loop.margins().size() == 1) {
      return out.setAll(margins(loop.margins().get(0)));
    }
    return out.putNull("gainMargins")
        .putNull("phaseMargins")
        .set("loopAtATime", JsonOutput.list(loop.margins(), ResultLines::margins));
  }

  private static ObjectNode margins(Margins margins) {
    ObjectNode out = JsonOutput.object();
    out.set(
        "gainMargins",
        JsonOutput.list(
            margins.gainMargins(),
            margin -> JsonOutput.pair("ratio", margin.ratio(), "frequency", margin.frequency())));
    out.put("moreGainMargins", margins.hasMoreGainMargins());
    out.set(
        "phaseMargins",
        JsonOutput.list(
            margins.phaseMargins(),
            margin ->
                JsonOutput.pair("degrees", margin.degrees(), "frequency", margin.frequency())));
    out.setAll(
        JsonOutput.pair(
            "delayMargin", margins.delayMargin(), "modulusMargin", margins.modulusMargin()));
    Margins.DiskMargin disk = margins.diskMargin();
    out.set(
        "diskMargin",
        JsonOutput.pair("gainRatio", disk.gainRatio(), "phaseDegrees", disk.phaseDegrees())
            .set("alpha", JsonOutput.number(disk.alpha())));
    return out.set("bandwidth", JsonOutput.number(margins.bandwidth()));
  }
}
