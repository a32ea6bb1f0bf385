package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;

/** The JSON forms of goals, structures and parameters. */
final class TuningJson {
  private TuningJson() {}

  static Goal goal(JsonInput in) {
    Goal.Kind kind = in.get("kind").choice(Goal.Kind.class);
    Goal.Signal signal =
        new Goal.Signal(
            in.find("map").map(map -> map.choice(FeedbackLoop.Channel.class)),
            indices(in, "outputs"),
            indices(in, "inputs"));
    FrequencyGrid.Band band =
        new FrequencyGrid.Band(in.number("from", 0), in.number("to", Double.POSITIVE_INFINITY));
    OptionalDouble limit =
        in.has("limit") ? OptionalDouble.of(in.get("limit").number()) : OptionalDouble.empty();
    double weight = in.number("weight", 1);
    double epsilon = in.number("epsilon", Goal.usualEpsilon(kind));
    return in.placing(() -> new Goal(kind, signal, band, limit, weight, epsilon));
  }

  /** Files count rows and columns from 1. */
  private static List<Integer> indices(JsonInput in, String key) {
    return in.items(key).stream()
        .map(
            item -> {
              if (item.number() < 1 || item.number() != Math.rint(item.number())) {
                throw item.fault("a whole number from 1 upwards is expected");
              }
              return (int) item.number() - 1;
            })
        .toList();
  }

  static ObjectNode write(Goal goal) {
    ObjectNode out = JsonOutput.object().put("kind", JsonOutput.key(goal.kind()));
    goal.signal().channel().ifPresent(channel -> out.put("map", channel.name()));
    goal.signal().outputs().forEach(index -> out.withArray("outputs").add(index + 1));
    goal.signal().inputs().forEach(index -> out.withArray("inputs").add(index + 1));
    putUnless(out, "from", goal.band().low(), 0);
    putUnless(out, "to", goal.band().high(), 0);
    putUnless(out, "limit", goal.limit().orElse(0), 0);
    putUnless(out, "epsilon", goal.epsilon(), 0);
    return putUnless(out, "weight", goal.weight(), 1);
  }

  private static ObjectNode putUnless(ObjectNode out, String key, double value, double usual) {
    return Double.isFinite(value) && value != usual ? out.put(key, value) : out;
  }

  static Structure structure(JsonInput in) {
    in.allowOnly("form", "blocks", "traits", "parameters");
    Structure.Form form = in.get("form").choice(Structure.Form.class);
    List<Block> blocks = in.items("blocks").stream().map(item -> item.choice(Block.class)).toList();
    Set<Structure.Trait> traits =
        in.items("traits").stream()
            .map(item -> item.choice(Structure.Trait.class))
            .collect(Collectors.toSet());
    List<Parameter> settings = in.items("parameters").stream().map(TuningJson::parameter).toList();
    return in.placing(() -> new Structure(form, blocks, traits, settings));
  }

  static ObjectNode write(Structure structure) {
    ObjectNode out = JsonOutput.object().put("form", JsonOutput.key(structure.form()));
    structure.blocks().forEach(block -> out.withArray("blocks").add(JsonOutput.key(block)));
    structure.traits().stream()
        .sorted()
        .forEach(trait -> out.withArray("traits").add(JsonOutput.key(trait)));
    structure.settings().forEach(setting -> out.withArray("parameters").add(write(setting)));
    return out;
  }

  static Parameter parameter(JsonInput in) {
    in.allowOnly("name", "unit", "value", "lower", "upper", "locked");
    String name = in.get("name").text();
    String unit = in.text("unit", "");
    double[] numbers = {
      in.number("value", Double.NaN),
      in.number("lower", Double.NEGATIVE_INFINITY),
      in.number("upper", Double.POSITIVE_INFINITY)
    };
    boolean locked = in.flag("locked", false);
    return in.placing(() -> new Parameter(name, unit, numbers[0], numbers[1], numbers[2], locked));
  }

  static ObjectNode write(Parameter parameter) {
    ObjectNode out =
        JsonOutput.object().put("name", parameter.name()).put("unit", parameter.unit());
    putUnless(out, "value", parameter.value(), Double.NaN);
    putUnless(out, "lower", parameter.lower(), Double.NaN);
    return putUnless(out, "upper", parameter.upper(), Double.NaN).put("locked", parameter.locked());
  }
}
