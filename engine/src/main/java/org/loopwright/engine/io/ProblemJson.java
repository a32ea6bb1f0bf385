package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.problem.Weights;

/** The JSON forms of generalized plants, weighted problems and weight recipes. */
final class ProblemJson {
  private ProblemJson() {}

  static boolean isGeneralized(JsonInput in) {
    return Stream.of("B1", "B2", "C1", "C2").anyMatch(in::has);
  }

  static GeneralizedPlant generalizedPlant(JsonInput in) {
    if (in.number("delay", 0) != 0) {
      throw in.get("delay")
          .fault(
              "a generalized plant cannot have a delay: state the problem as a plant with weights");
    }
    Map<String, Matrix> blocks = new HashMap<>();
    for (String name : GeneralizedPlant.BLOCKS) {
      Matrix sameRows = blocks.get(name.startsWith("D") ? "C" + name.charAt(1) : "A");
      int rows = sameRows == null ? 0 : sameRows.rows();
      in.find(name)
          .ifPresent(
              block ->
                  blocks.put(
                      name,
                      name.startsWith("C")
                          ? ModelJson.outputMatrix(block, rows)
                          : block.matrix(rows)));
    }
    double sampleTime = in.number("Ts", 0);
    return in.placing(() -> GeneralizedPlant.of(blocks, sampleTime));
  }

  static Weights weights(JsonInput in) {
    Scheme scheme = in.get("scheme").choice(Scheme.class);
    Map<String, Model> models = new HashMap<>();
    in.keys().stream()
        .filter(key -> !List.of("scheme", "name", "source").contains(key))
        .forEach(key -> in.find(key).ifPresent(weight -> models.put(key, ModelJson.read(weight))));
    return in.placing(() -> new Weights(scheme, models));
  }

  static void write(Problem problem, ObjectNode out) {
    if (problem instanceof WeightedProblem weighted) {
      out.set("plant", ModelJson.write(weighted.plant()));
      weighted
          .otherPlants()
          .forEach(other -> out.withArray("otherPlants").add(ModelJson.write(other)));
      Scheme scheme = weighted.weights().scheme();
      ObjectNode weights = out.putObject("weights").put("scheme", scheme.key());
      scheme
          .weights()
          .forEach(
              name ->
                  weighted
                      .weights()
                      .get(name)
                      .ifPresent(weight -> weights.set(name, ModelJson.write(weight))));
    } else {
      GeneralizedProblem given = (GeneralizedProblem) problem;
      write(given.plant(), out);
      given
          .uncertainty()
          .ifPresent(family -> out.set("uncertainty", UncertaintyJson.write(family)));
      given.otherPlants().forEach(other -> write(other, out.withArray("otherPlants").addObject()));
    }
  }

  private static void write(GeneralizedPlant plant, ObjectNode out) {
    plant.blocks().forEach((name, block) -> out.set(name, JsonOutput.matrix(block)));
    if (plant.system().isSampled()) {
      out.put("Ts", plant.system().sampleTime());
    }
  }

  static WeightRecipe recipe(JsonInput in, Scheme scheme) {
    List<WeightRecipe.Channel> channels =
        in.items().stream()
            .map(
                item -> {
                  double[] values =
                      Stream.of("bandwidth", "peak", "integral", "rollOff")
                          .mapToDouble(key -> item.get(key).number())
                          .toArray();
                  int order = (int) item.whole("rollOffOrder", 2, 1, 2);
                  double scale = item.number("scale", 1);
                  return item.placing(
                      () ->
                          new WeightRecipe.Channel(
                              values[0], values[1], values[2], values[3], order, scale));
                })
            .toList();
    return in.placing(() -> new WeightRecipe(scheme, channels));
  }

  static JsonNode write(WeightRecipe recipe) {
    return JsonOutput.list(
        recipe.channels(),
        channel ->
            JsonOutput.object()
                .put("bandwidth", channel.bandwidth())
                .put("peak", channel.peak())
                .put("integral", channel.integral())
                .put("rollOff", channel.rollOff())
                .put("rollOffOrder", channel.rollOffOrder())
                .put("scale", channel.scale()));
  }
}
