package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.synthesis.robust.RobustReport;
import org.loopwright.engine.synthesis.robust.Sample;

/** The line that the command {@code robust} prints with {@code --json}. */
public final class RobustJson {
  private RobustJson() {}

  public static String line(String file, String design, RobustReport report) {
    ObjectNode out =
        JsonOutput.object()
            .put("file", file)
            .put("status", report.worst().measurement().stable() ? "ok" : "failed")
            .put("message", report.summary())
            .put("design", design);
    out.set(
        "worstCase",
        sample(report.worst().sample())
            .put("stable", report.worst().measurement().stable())
            .setAll(
                JsonOutput.pair(
                    "value",
                    report.worst().measurement().value(),
                    "frequency",
                    report.worst().measurement().peakFrequency())));
    out.set(
        "instability",
        report
            .instability()
            .<JsonNode>map(found -> sample(found.sample()).put("scale", found.scale()))
            .orElse(JsonOutput.none()));
    out.set(
        "guarantees",
        JsonOutput.list(
            report.guarantees(),
            guarantee ->
                JsonOutput.object()
                    .put("method", guarantee.method())
                    .put("covers", JsonOutput.key(guarantee.coverage()))
                    .setAll(
                        JsonOutput.pair(
                            "value",
                            guarantee.gamma(),
                            "margin",
                            guarantee.margin() > 0 ? guarantee.margin() : Double.NaN))));
    return out.set("notes", JsonOutput.texts(report.notes())).toString();
  }

  private static ObjectNode sample(Sample sample) {
    ObjectNode out = JsonOutput.object();
    ObjectNode values = out.putObject("parameters");
    sample.values().forEach(values::put);
    return sample.unmodelled() ? out.set("delta", ModelJson.write(Model.of(sample.delta()))) : out;
  }
}
