package org.loopwright.engine.io.export;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.DigitalController;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;

/** A controller as one C99 header, with no allocation and no library. */
final class CSource {
  private CSource() {}

  static String of(Deliverable deliverable, String stem) {
    DigitalController digital = deliverable.digital();
    StateSpace system = digital.system();
    String word =
        stem.replaceAll("[^A-Za-z0-9]+", "_").replaceAll("^_|_$", "").toLowerCase(Locale.ROOT);
    String name =
        word.isEmpty() ? "controller" : Character.isDigit(word.charAt(0)) ? "k_" + word : word;
    // C has no empty arrays, so a static gain gets a state that stays at zero.
    int states = Math.max(1, system.order());
    Map<String, String> parts = new HashMap<>();
    parts.put("name", name);
    parts.put("NAME", name.toUpperCase(Locale.ROOT));
    parts.put("about", Template.comments(Template.about(deliverable), " * "));
    parts.put("input", deliverable.law().contains("(") ? "the error r - y" : "the measurement y");
    parts.put("period", Template.number(system.sampleTime()));
    parts.put("delay", Template.number(deliverable.implementation().delay()));
    parts.put("inputs", String.valueOf(system.inputs()));
    parts.put("outputs", String.valueOf(system.outputs()));
    parts.put("states", String.valueOf(states));
    parts.put("limit", Template.number(Math.min(1e38, deliverable.implementation().limit())));
    parts.put("tracking", rows(deliverable.trackingGain(), states, system.outputs()));
    parts.put("sections", rows(digital.sections(), digital.sections().rows(), 5));
    parts.put("a", rows(system.a(), states, states));
    parts.put("b", rows(system.b(), states, system.inputs()));
    parts.put("c", rows(system.c(), system.outputs(), states));
    parts.put("d", rows(system.d(), system.outputs(), system.inputs()));
    parts.put(
        "recursion",
        Template.fill(digital.hasSections() ? "sections.c.txt" : "state-space.c.txt", parts)
            .stripTrailing());
    return Template.fill("controller.h.txt", parts);
  }

  private static String rows(Matrix matrix, int rows, int columns) {
    return Template.rows(
        matrix.isEmpty() ? Matrix.zeros(rows, columns) : matrix, "    {", "}", ",\n");
  }
}
