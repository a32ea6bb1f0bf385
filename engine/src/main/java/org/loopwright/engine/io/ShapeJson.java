package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Shape;

/** The JSON form of a hand-tuned controller. */
final class ShapeJson {
  private ShapeJson() {}

  static Shape read(JsonInput in) {
    Optional<StateSpace> base = in.find("base").map(ModelJson::stateSpace);
    List<List<Factor>> loops =
        in.get("loops").items().stream()
            .map(series -> series.items().stream().map(ShapeJson::factor).toList())
            .toList();
    return in.placing(() -> new Shape(base, loops));
  }

  private static Factor factor(JsonInput in) {
    Factor.Kind kind = in.get("kind").choice(Factor.Kind.class);
    List<Double> values =
        kind.quantities().stream().map(quantity -> in.get(quantity.label()).number()).toList();
    Set<Factor.Quantity> locked =
        in.items("locked").stream()
            .map(item -> item.choice(Factor.Quantity.class))
            .filter(kind.quantities()::contains)
            .collect(Collectors.toSet());
    return in.placing(() -> new Factor(kind, values, locked));
  }

  static ObjectNode write(Shape shape) {
    ObjectNode out = JsonOutput.object();
    shape.base().ifPresent(base -> out.set("base", ModelJson.write(Model.of(base))));
    return out.set(
        "loops",
        JsonOutput.list(shape.loops(), series -> JsonOutput.list(series, ShapeJson::write)));
  }

  private static ObjectNode write(Factor factor) {
    ObjectNode out = JsonOutput.object().put("kind", JsonOutput.key(factor.kind()));
    factor.kind().quantities().forEach(quantity -> out.put(quantity.label(), factor.get(quantity)));
    factor.locked().stream()
        .sorted()
        .forEach(quantity -> out.withArray("locked").add(quantity.label()));
    return out;
  }
}
