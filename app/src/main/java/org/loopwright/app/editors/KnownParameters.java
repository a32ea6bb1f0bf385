package org.loopwright.app.editors;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.model.Delta;

/**
 * The values and ranges of the parameters that a plant has had, so that they survive while a name
 * is gone from the text for a moment.
 */
final class KnownParameters {
  private final Map<String, Double> values = new HashMap<>();
  private final Map<String, Delta> ranges = new HashMap<>();

  void clear() {
    values.clear();
    ranges.clear();
  }

  /**
   * A typed formula, with what is known of its parameters wherever it is silent.
   *
   * @param present the formula of the last good plant
   * @throws InputException if a typed value lies outside its parameter's range
   */
  Formula complete(Formula typed, Formula present) {
    values.putAll(present.values());
    ranges.keySet().removeAll(present.values().keySet());
    present.ranges().forEach(range -> ranges.put(range.name(), range));
    Formula valued = typed.completedBy(values);
    return new Formula(
        valued.body(),
        valued.values(),
        valued.values().keySet().stream()
            .flatMap(
                name -> valued.range(name).or(() -> Optional.ofNullable(ranges.get(name))).stream())
            .toList());
  }
}
