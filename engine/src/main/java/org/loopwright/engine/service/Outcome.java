package org.loopwright.engine.service;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.loopwright.engine.synthesis.Design;

/**
 * What a job delivered.
 *
 * @param stopped whether it was cancelled before its end
 */
public record Outcome(List<Result> results, boolean stopped) {
  /**
   * The end of one stage: a design, or the reason why there is none.
   *
   * @param order the order that was asked for; nothing for full order
   * @param bounded a tamer design close by, if this one owes its value to runaway gains
   * @param place the part of the problem to blame for a missing design, or empty
   * @param message the design's message, or that reason
   */
  public record Result(
      Design.Role role,
      OptionalInt order,
      String method,
      Optional<Design> design,
      Optional<Design> bounded,
      String place,
      String message) {
    static Result of(OptionalInt order, Design design) {
      return new Result(
          design.role(),
          order,
          design.method(),
          Optional.of(design),
          Optional.empty(),
          "",
          design.message());
    }
  }

  /** Copies the list. */
  public Outcome {
    results = List.copyOf(results);
  }

  public List<Design> designs() {
    return results.stream().flatMap(result -> result.design().stream()).toList();
  }
}
