package org.loopwright.engine.service;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;

/**
 * Where one method of a race stands.
 *
 * @param fullOrder whether it designs at full order, and is compared only with others that do
 * @param design its result or, while it runs, its best iterate
 * @param bounded a tamer design close by, if the result owes its value to runaway gains
 * @param seconds its own time, without that taken to measure its iterates
 * @param iterations how many iterates it has reported
 * @param curve the verifier's value of its best acceptable design so far, against that time
 * @param failure why it has no design, or empty
 */
public record Standing(
    String method,
    boolean fullOrder,
    Phase phase,
    Optional<Design> design,
    Optional<Design> bounded,
    double seconds,
    int iterations,
    List<Point> curve,
    String failure) {
  /** How far a method has come. */
  public enum Phase {
    WAITING,
    RUNNING,
    ENDED
  }

  /** A point of the curve. */
  public record Point(double seconds, double value) {}

  /** Copies the list. */
  public Standing {
    curve = List.copyOf(curve);
  }

  static Standing waiting(Solver solver) {
    return new Standing(
        solver.name(),
        solver.isFullOrder(),
        Phase.WAITING,
        Optional.empty(),
        Optional.empty(),
        0,
        0,
        List.of(),
        "");
  }

  Standing refused(String reason) {
    return new Standing(
        method,
        fullOrder,
        Phase.ENDED,
        Optional.empty(),
        Optional.empty(),
        seconds,
        iterations,
        List.of(),
        reason);
  }

  /** Why it stopped, or that it has not, in words that follow its name. */
  public String ending() {
    return switch (phase) {
      case WAITING -> "waits for its turn";
      case RUNNING -> StopReason.RUNNING.description();
      case ENDED -> design.map(found -> found.stopReason().description()).orElse(failure);
    };
  }
}
