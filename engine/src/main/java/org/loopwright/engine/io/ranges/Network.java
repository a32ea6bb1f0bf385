package org.loopwright.engine.io.ranges;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/**
 * Linear equations between signals, some of which pass through integrators and parameters. Solving
 * for the others gives a linear fractional model.
 */
final class Network {
  private static final int MOST_SIGNALS = 1500;

  private final List<Map<Integer, Double>> equations = new ArrayList<>();

  /**
   * For each state, its signal and that of its rate. Likewise w<sub>Δ</sub> and z<sub>Δ</sub> for
   * each parameter.
   */
  private final List<int[]> states = new ArrayList<>();

  private final Map<String, List<int[]>> channels = new HashMap<>();
  private final List<Delta> ranges;
  private int signals;

  Network(List<Delta> ranges) {
    this.ranges = ranges;
  }

  int signal() {
    if (signals == MOST_SIGNALS) {
      throw new InputException(
          "", "the model is too large to be given ranges; enter its uncertainty as matrices");
    }
    return signals++;
  }

  /** Requires that a weighted sum of signals is zero. */
  void balance(Map<Integer, Double> weights) {
    equations.add(weights);
  }

  /** A new signal that is a weighted sum of others. */
  int sum(Map<Integer, Double> weights) {
    int sum = signal();
    Map<Integer, Double> equation = new HashMap<>(weights);
    equation.put(sum, -1.0);
    balance(equation);
    return sum;
  }

  int integral(int rate) {
    int state = signal();
    states.add(new int[] {state, rate});
    return state;
  }

  /** A signal times a parameter. */
  int scaled(int input, String name) {
    Delta range =
        ranges.stream().filter(given -> given.name().equals(name)).findFirst().orElseThrow();
    int deviation = signal();
    channels.computeIfAbsent(name, key -> new ArrayList<>()).add(new int[] {deviation, input});
    return sum(Map.of(input, range.valueAt(0), deviation, (range.high() - range.low()) / 2));
  }

  /**
   * The model from some signals to others.
   *
   * @throws NumericalException if the equations do not determine them at the middle of the ranges
   */
  UncertainSystem solve(List<Integer> inputs, List<Integer> outputs) {
    List<int[]> ports = new ArrayList<>(states);
    List<Delta> deltas = new ArrayList<>();
    for (Delta range : ranges) {
      List<int[]> own = channels.getOrDefault(range.name(), List.of());
      ports.addAll(own);
      if (!own.isEmpty()) {
        deltas.add(range.withSize(own.size()));
      }
    }
    List<Integer> given = Ratio.joined(ports.stream().map(port -> port[0]).toList(), inputs);
    List<Integer> wanted = Ratio.joined(ports.stream().map(port -> port[1]).toList(), outputs);
    double[][] rows = new double[signals][];
    for (int i = 0; i < signals; i++) {
      double[] row = new double[signals];
      (i < given.size() ? Map.of(given.get(i), 1.0) : equations.get(i - given.size()))
          .forEach((signal, weight) -> row[signal] = weight);
      rows[i] = row;
    }
    Matrix solved = substituted(rows, given.size());
    return new UncertainSystem(
        StateSpace.unpacked(
            Matrix.build(wanted.size(), given.size(), (i, j) -> solved.get(wanted.get(i), j)),
            states.size()),
        deltas);
  }

  /**
   * Each signal in terms of the given ones. A second solve removes the rounding from entries that
   * should be zero.
   */
  private static Matrix substituted(double[][] rows, int given) {
    Matrix system = Matrix.of(rows);
    Matrix unit = Matrix.identity(rows.length).columnRange(0, given);
    Matrix first = system.solve(unit);
    Matrix second = first.plus(system.solve(unit.minus(system.times(first))));
    return Matrix.build(
        rows.length,
        given,
        (i, j) ->
            Math.abs(second.get(i, j) - first.get(i, j)) > 1e-3 * Math.abs(second.get(i, j))
                ? 0
                : second.get(i, j));
  }
}
