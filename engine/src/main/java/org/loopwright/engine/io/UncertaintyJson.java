package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;
import org.loopwright.engine.model.Uncertainty;

/** The JSON form of an uncertainty, beside the matrices of the plant at Δ = 0. */
final class UncertaintyJson {
  private UncertaintyJson() {}

  /** Adds a model's {@code uncertainty} to whatever ranges its expression has. */
  static Model read(JsonInput in, Model model) {
    in.allowOnly("weight", "at", "deltas", "Bd", "Cd", "Ddd", "Ddu", "Dyd");
    Optional<Model> weight = in.find("weight").map(ModelJson::read);
    boolean atOutput =
        in.find("at").map(side -> side.choice(Side.class) == Side.OUTPUT).orElse(false);
    if (in.has("deltas")
        && (!(model.rational() instanceof StateSpace) || !model.expression().isEmpty())) {
      throw in.fault(
          "\"deltas\" go with a model of A, B, C and D; in an expression, write k = 1..2");
    }
    Optional<UncertainSystem> fractional =
        in.has("deltas")
            ? Optional.of(fractional(in, model.rational().toStateSpace()))
            : model.uncertainty().fractional();
    return in.placing(
        () ->
            model.withUncertainty(
                new Uncertainty(fractional, weight, atOutput && weight.isPresent())));
  }

  private enum Side {
    INPUT,
    OUTPUT
  }

  /** That of a generalized plant, whose inputs are (w, u) and whose outputs are (z, y). */
  static UncertainSystem read(JsonInput in, GeneralizedPlant plant) {
    in.allowOnly("deltas", "Bd", "Cd", "Ddd", "Ddu", "Dyd");
    return fractional(in, plant.system());
  }

  private static UncertainSystem fractional(JsonInput in, StateSpace centre) {
    List<Delta> deltas =
        in.get("deltas").items().stream()
            .limit(UncertainSystem.MOST_DELTAS + 1)
            .map(UncertaintyJson::delta)
            .toList();
    int q = deltas.stream().mapToInt(Delta::size).sum();
    if (q == 0) {
      throw in.get("deltas").fault("there must be at least one");
    }
    Matrix b = Matrix.beside(block(in, "Bd", centre.order(), q), centre.b());
    Matrix c = Matrix.above(block(in, "Cd", q, centre.order()), centre.c());
    Matrix d =
        Matrix.blocks(
            block(in, "Ddd", q, q),
            block(in, "Ddu", q, centre.inputs()),
            block(in, "Dyd", centre.outputs(), q),
            centre.d());
    return in.placing(
        () ->
            new UncertainSystem(new StateSpace(centre.a(), b, c, d, centre.sampleTime()), deltas));
  }

  private static Delta delta(JsonInput in) {
    in.allowOnly("name", "kind", "size", "low", "high");
    String name = in.get("name").text();
    int size = (int) in.whole("size", 1, 1, 100);
    boolean dynamic =
        in.find("kind")
            .map(kind -> kind.choice(Delta.Kind.class) == Delta.Kind.DYNAMIC)
            .orElse(false);
    if (dynamic && (in.has("low") || in.has("high"))) {
      throw in.fault("a dynamic block has no range");
    }
    double low = in.number("low", -1);
    double high = in.number("high", 1);
    return in.placing(
        () -> dynamic ? Delta.dynamic(name, size) : Delta.real(name, size, low, high));
  }

  private static Matrix block(JsonInput in, String key, int rows, int columns) {
    Matrix given =
        in.find(key)
            .map(value -> value.matrix(rows))
            .filter(value -> !value.isEmpty())
            .orElse(Matrix.zeros(rows, columns));
    if (given.rows() != rows || given.columns() != columns) {
      throw in.get(key).fault("it must be " + rows + "×" + columns);
    }
    return given;
  }

  /** What a model's expression does not say already; empty if there is nothing. */
  static ObjectNode write(Model model) {
    Uncertainty uncertainty = model.uncertainty();
    ObjectNode out =
        uncertainty
            .fractional()
            .filter(unused -> model.expression().isEmpty())
            .map(UncertaintyJson::write)
            .orElse(JsonOutput.object());
    uncertainty
        .weight()
        .ifPresent(
            weight ->
                out.put("at", JsonOutput.key(uncertainty.atOutput() ? Side.OUTPUT : Side.INPUT))
                    .set("weight", ModelJson.write(weight)));
    return out;
  }

  static ObjectNode write(UncertainSystem family) {
    StateSpace system = family.system();
    int q = family.channels();
    ObjectNode out = JsonOutput.object();
    out.set(
        "deltas",
        JsonOutput.list(
            family.deltas(),
            delta -> {
              ObjectNode one =
                  JsonOutput.object()
                      .put("name", delta.name())
                      .put("kind", JsonOutput.key(delta.kind()))
                      .put("size", delta.size());
              return delta.isReal() ? one.put("low", delta.low()).put("high", delta.high()) : one;
            }));
    out.set("Bd", JsonOutput.matrix(system.b().columnRange(0, q)));
    out.set("Cd", JsonOutput.matrix(system.c().rowRange(0, q)));
    out.set("Ddd", JsonOutput.matrix(system.d().block(0, q, 0, q)));
    out.set("Ddu", JsonOutput.matrix(system.d().block(0, q, q, system.inputs())));
    return out.set("Dyd", JsonOutput.matrix(system.d().block(q, system.outputs(), 0, q)));
  }
}
