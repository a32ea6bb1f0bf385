package org.loopwright.engine.synthesis;

import java.util.Optional;

/** A design method. Implementations keep no state between calls. */
public interface Solver {
  /** The name on the command line and in files. */
  String name();

  /** One line for a list of methods. */
  String description();

  /**
   * Why the method does not apply to a task; nothing if it does. This takes no time to speak of.
   */
  Optional<String> objection(Task task);

  /** Whether the method gives the order of the plant, rather than one that is asked for. */
  default boolean isFullOrder() {
    return false;
  }

  /**
   * Whether it designs for the plant's whole uncertainty, so that a better nominal value is no
   * reason to prefer another design.
   */
  default boolean isRobust() {
    return false;
  }

  /** Whether the task must come with the full-order controller. */
  default boolean needsFullOrder() {
    return false;
  }

  /**
   * Returns the best controller found within the budget, even if it does not stabilize.
   *
   * @throws NoDesignException if there is no controller to return
   */
  Solution solve(Task task, Budget budget, Listener listener);

  /** Follows a run. It may be called from several threads at once, and must return quickly. */
  @FunctionalInterface
  interface Listener {
    Listener NONE = iterate -> {};

    void accept(Iterate iterate);
  }
}
