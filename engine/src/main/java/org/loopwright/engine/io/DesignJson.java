package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Insight;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.RobustFigures;
import org.loopwright.engine.synthesis.StopReason;

/** The JSON form of a design, which projects and the command line share. */
final class DesignJson {
  private DesignJson() {}

  static ObjectNode write(Design design, ObjectNode out) {
    Measurement measurement = design.measurement();
    Insight insight = design.insight();
    out.put("method", design.method())
        .put("objective", Objective.keyOf(measurement.goals()))
        .put("order", design.order());
    out.set("value", JsonOutput.number(design.value()));
    out.set("controller", ModelJson.write(Model.of(design.controller())));
    out.put("seconds", design.seconds())
        .put("variant", design.variant())
        .put("stable", measurement.stable())
        .put("stopReason", JsonOutput.key(design.stopReason()));
    out.setAll(
        JsonOutput.pair(
            "stationarity", insight.stationarity(), "fullOrderValue", insight.fullOrderValue()));
    out.set(
        "goals",
        JsonOutput.list(
            measurement.readings(),
            reading ->
                TuningJson.write(reading.goal())
                    .put("status", JsonOutput.key(reading.status()))
                    .put("plant", reading.member() + 1)
                    .put("atInfinity", Double.isInfinite(reading.frequency()))
                    .setAll(
                        JsonOutput.pair(
                            "value", reading.value(), "frequency", reading.frequency()))));
    insight
        .robust()
        .ifPresent(
            figures ->
                out.set(
                    "robust",
                    JsonOutput.pair(
                            "worstFound", figures.worstFound(), "guaranteed", figures.guaranteed())
                        .setAll(
                            JsonOutput.pair(
                                "guaranteedTimeVarying",
                                figures.guaranteedTimeVarying(),
                                "lowerBound",
                                figures.lowerBound()))));
    out.set("notes", JsonOutput.texts(design.notes()));
    insight
        .parameters()
        .forEach(parameter -> out.withArray("parameters").add(TuningJson.write(parameter)));
    insight
        .hankelValues()
        .forEach(value -> out.withArray("hankelSingularValues").add(JsonOutput.number(value)));
    return out;
  }

  static Project.Entry readEntry(JsonInput in) {
    Design.Role role = in.get("role").choice(Design.Role.class);
    List<Measurement.Reading> readings =
        in.get("goals").items().stream().map(DesignJson::reading).toList();
    if (readings.isEmpty()) {
      throw in.get("goals").fault("there must be at least one");
    }
    Insight insight =
        new Insight(
            unbounded(in, "history"),
            unbounded(in, "hankelSingularValues"),
            in.items("parameters").stream().map(TuningJson::parameter).toList(),
            in.number("stationarity", Double.NaN),
            in.number("fullOrderValue", Double.NaN),
            in.find("robust")
                .map(
                    figures ->
                        new RobustFigures(
                            figures.number("worstFound", Double.POSITIVE_INFINITY),
                            figures.number("guaranteed", Double.POSITIVE_INFINITY),
                            figures.number("guaranteedTimeVarying", Double.POSITIVE_INFINITY),
                            figures.number("lowerBound", Double.NaN))));
    Design design =
        new Design(
            role,
            in.get("method").text(),
            in.text("variant", ""),
            ModelJson.stateSpace(in.get("controller")),
            new Measurement(in.flag("stable", false), readings),
            in.get("stopReason").choice(StopReason.class),
            in.items("notes").stream().map(JsonInput::text).toList(),
            in.number("seconds", 0),
            insight);
    return new Project.Entry(
        design,
        (int) in.whole("colour", role.ordinal(), 0, 1000),
        in.flag("visible", true),
        in.flag("outdated", false),
        in.text("name", ""),
        in.flag("pinned", false),
        in.find("shape").map(ShapeJson::read));
  }

  /** A list in which null stands for infinity. */
  private static List<Double> unbounded(JsonInput in, String key) {
    return in.items(key).stream()
        .map(item -> item.node().isNull() ? Double.POSITIVE_INFINITY : item.number())
        .toList();
  }

  private static Measurement.Reading reading(JsonInput in) {
    Goal goal = TuningJson.goal(in);
    boolean low = goal.kind().isMaximized() && !in.text("status", "").equals("met");
    return new Measurement.Reading(
        goal,
        in.number("value", low ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY),
        in.number(
            "frequency", in.flag("atInfinity", false) ? Double.POSITIVE_INFINITY : Double.NaN),
        (int) in.whole("plant", 1, 1, Integer.MAX_VALUE) - 1);
  }

  static JsonNode writeEntry(Project.Entry entry) {
    ObjectNode out =
        write(
            entry.design(), JsonOutput.object().put("role", JsonOutput.key(entry.design().role())));
    out.put("colour", entry.colour())
        .put("visible", entry.visible())
        .put("outdated", entry.outdated())
        .put("name", entry.name())
        .put("pinned", entry.pinned());
    entry.shape().ifPresent(shape -> out.set("shape", ShapeJson.write(shape)));
    return out.set(
        "history", JsonOutput.list(entry.design().insight().history(), JsonOutput::number));
  }
}
