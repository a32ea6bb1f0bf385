package org.loopwright.engine.synthesis.robust;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Digits;

/**
 * One admissible Δ.
 *
 * @param delta in continuous time
 * @param values each real parameter's own value, by name
 * @param unmodelled whether it has a dynamic block that is not zero
 */
public record Sample(StateSpace delta, Map<String, Double> values, boolean unmodelled) {
  /** Copies the values, and keeps their order. */
  public Sample {
    values = Collections.unmodifiableMap(new LinkedHashMap<>(values));
  }

  /**
   * The certain problem that it makes of an uncertain one.
   *
   * @throws NumericalException if that plant is not well posed
   */
  public Problem of(Problem uncertain) {
    return uncertain.at(Bilinear.toSampled(delta, uncertain.sampleTime()));
  }

  /** In words, as in "k = 0.09, c = 2". */
  public String label() {
    return Stream.concat(
            values.entrySet().stream()
                .map(value -> value.getKey() + " = " + digits(value.getValue())),
            Stream.of("unmodelled dynamics at their bound").filter(unused -> unmodelled))
        .collect(Collectors.joining(", "));
  }

  static String digits(double value) {
    return Digits.nearest(value, 5);
  }
}
