package org.loopwright.engine.problem;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.model.StateSpace;

/**
 * A layout of elements in series. Their parameters multiply each other, and cannot be read off a
 * given core.
 */
abstract class CascadeLayout implements Layout {
  private final List<Parameter> parameters = new ArrayList<>();
  private final BitSet positive = new BitSet();

  /** Lists the next parameter, during construction. */
  final void add(boolean isPositive, Parameter parameter) {
    positive.set(parameters.size(), isPositive);
    parameters.add(parameter);
  }

  @Override
  public final List<Parameter> parameters() {
    return List.copyOf(parameters);
  }

  @Override
  public final Optional<double[]> fit(StateSpace core) {
    return Optional.empty();
  }

  @Override
  public final boolean isAffine() {
    return false;
  }

  @Override
  public final boolean isPositive(int index) {
    return positive.get(index);
  }
}
