package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.StopReason;

/** The JSON form of a design, which projects and the command line share. */
final class DesignJson {
  private DesignJson() {}

  static ObjectNode write(Design design, ObjectNode out) {
    out.put("method", design.method())
        .put("objective", design.objective().key())
        .put("order", design.order());
    out.set("value", JsonOutput.number(design.value()));
    out.set("controller", ModelJson.write(Model.of(design.controller())));
    out.put("seconds", design.seconds())
        .put("variant", design.variant())
        .put("stable", design.measurement().stable());
    out.set("peakFrequency", JsonOutput.number(design.measurement().peakFrequency()));
    out.put("stopReason", JsonOutput.key(design.stopReason()));
    if (!design.hankelValues().isEmpty()) {
      out.set("hankelSingularValues", JsonOutput.list(design.hankelValues(), JsonOutput::number));
    }
    out.set("notes", JsonOutput.texts(design.notes()));
    return out;
  }

  static Project.Entry readEntry(JsonInput in) {
    Objective objective = in.get("objective").choice(Objective.class);
    double value = in.number("value", Double.POSITIVE_INFINITY);
    double noFrequency =
        objective == Objective.HINF && Double.isFinite(value)
            ? Double.POSITIVE_INFINITY
            : Double.NaN;
    Measurement measurement =
        new Measurement(in.flag("stable", false), value, in.number("peakFrequency", noFrequency));
    Design design =
        new Design(
            in.get("role").choice(Design.Role.class),
            in.get("method").text(),
            in.text("variant", ""),
            objective,
            ModelJson.stateSpace(in.get("controller")),
            measurement,
            in.get("stopReason").choice(StopReason.class),
            in.items("notes").stream().map(JsonInput::text).toList(),
            in.number("seconds", 0),
            in.items("history").stream().map(JsonInput::number).toList(),
            in.items("hankelSingularValues").stream()
                .map(item -> item.node().isNull() ? Double.POSITIVE_INFINITY : item.number())
                .toList());
    return new Project.Entry(
        design,
        (int) in.whole("colour", design.role().ordinal(), 0, 1000),
        in.flag("visible", true),
        in.flag("outdated", false));
  }

  static JsonNode writeEntry(Project.Entry entry) {
    ObjectNode out =
        write(
            entry.design(), JsonOutput.object().put("role", JsonOutput.key(entry.design().role())));
    out.put("colour", entry.colour())
        .put("visible", entry.visible())
        .put("outdated", entry.outdated());
    return out.set("history", JsonOutput.list(entry.design().history(), JsonOutput::number));
  }
}
