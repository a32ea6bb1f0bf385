package org.loopwright.engine.io.mat;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.StateSpace;

/**
 * Finds the one delay that every path through a state-space model has, in O(n²).
 *
 * <p>The signals are the states, the inputs and the outputs, and each entry of the matrices that is
 * not zero joins two of them. The delays amount to a common one if each signal that leads to an
 * output is reached after the same time along all paths. A delay in a feedback loop never is.
 */
final class PathDelay {
  private final Matrix packed;
  private final Delays delays;
  private final int states;
  private final int inputs;
  private final int outputs;

  private PathDelay(StateSpace system, Delays delays) {
    this.delays = delays;
    packed = system.packed();
    states = system.order();
    inputs = system.inputs() - delays.internalCount();
    outputs = system.outputs() - delays.internalCount();
  }

  /** The delay in seconds, or an {@link InputException} if the paths differ. */
  static double of(StateSpace system, Delays delays) {
    return new PathDelay(system, delays).common();
  }

  /**
   * Works backwards from the outputs, noting for each column how long its signal takes to arrive.
   */
  private double common() {
    double[] remaining = new double[packed.columns()];
    Arrays.fill(remaining, Double.NaN);
    boolean[] excited = excitedColumns();
    Deque<Integer> pending = new ArrayDeque<>();
    for (int i = 0; i < outputs; i++) {
      note(states + i, delays.atOutput(i), excited, remaining, pending);
    }
    double common = Double.NaN;
    while (!pending.isEmpty()) {
      int column = pending.remove();
      if (column < states) {
        note(column, remaining[column], excited, remaining, pending);
      } else if (column < states + inputs) {
        common = Delays.same(common, remaining[column] + delays.atInput(column - states));
      } else {
        int internal = column - states - inputs;
        note(
            states + outputs + internal,
            remaining[column] + delays.inside(internal),
            excited,
            remaining,
            pending);
      }
    }
    return Double.isNaN(common) ? 0 : common;
  }

  private void note(
      int row, double time, boolean[] excited, double[] remaining, Deque<Integer> pending) {
    for (int column = 0; column < remaining.length; column++) {
      if (excited[column] && packed.get(row, column) != 0) {
        if (Double.isNaN(remaining[column])) {
          pending.add(column);
        }
        remaining[column] = Delays.same(remaining[column], time);
      }
    }
  }

  /** The states, inputs and delayed signals that some input leads to. */
  private boolean[] excitedColumns() {
    boolean[] excited = new boolean[packed.columns()];
    Arrays.fill(excited, states, states + inputs, true);
    Deque<Integer> pending =
        new ArrayDeque<>(IntStream.range(states, states + inputs).boxed().toList());
    while (!pending.isEmpty()) {
      int column = pending.remove();
      for (int row = 0; row < packed.rows(); row++) {
        boolean isOutput = row >= states && row < states + outputs;
        int next = row < states ? row : row - outputs + inputs;
        if (!isOutput && !excited[next] && packed.get(row, column) != 0) {
          excited[next] = true;
          pending.add(next);
        }
      }
    }
    return excited;
  }
}
