package org.loopwright.plots;

import java.util.function.UnaryOperator;

/** Where the handles of a chart send their changes to some value. Called on the JavaFX thread. */
public interface Editor<T> {
  /**
   * Changes the value as it is now.
   *
   * @param gesture successive changes with one name, until {@link #release}, belong together
   */
  void change(String gesture, UnaryOperator<T> change);

  void release();
}
