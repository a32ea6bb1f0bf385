package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.LeastSquares;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Vectors;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.Task;

/** Reads the parameters of a structure back from a core controller. */
final class ParameterFit {
  private static final int ITERATIONS = 200;
  private static final double AGREEMENT = 1e-6;

  private ParameterFit() {}

  /**
   * The tuned parameters that give the core's response; nothing if the structure cannot give it.
   */
  static Optional<double[]> of(Task task, StateSpace core) {
    Layout layout = task.layout();
    if (core.order() != layout.size().order()) {
      return Optional.empty();
    }
    GainMap map = GainMap.of(layout);
    List<Parameter> all = layout.parameters();
    Function<double[], double[]> tuned =
        values ->
            IntStream.range(0, all.size())
                .filter(i -> !all.get(i).locked())
                .mapToDouble(i -> all.get(i).clamp(values[i]))
                .toArray();
    Stream<Optional<double[]>> candidates =
        layout.isAffine()
            ? Stream.of(
                Optional.of(refined(map, new double[map.size()], core.packed())),
                layout.fit(core).map(tuned))
            : Stream.of(
                Optional.of(refined(map, tuned.apply(seriesGuess(task, core)), core.packed())));
    return candidates
        .flatMap(Optional::stream)
        .filter(values -> respondAlike(StateSpace.unpacked(map.at(values), core.order()), core))
        .findFirst();
  }

  /** Each block shows its frequency in the first row of its own states. The rest starts at 1. */
  private static double[] seriesGuess(Task task, StateSpace core) {
    DoubleStream.Builder values = DoubleStream.builder();
    int state = 0;
    for (int loop = 0; loop < core.outputs(); loop++) {
      for (Block block : task.structure().blocks()) {
        for (Parameter parameter : block.parameters()) {
          values.add(
              parameter.unit().equals(Parameter.FREQUENCY)
                  ? Math.abs(core.a().get(state, state + block.states() - 1))
                  : 1);
        }
        state += block.states();
      }
    }
    return values.build().toArray();
  }

  /** Gauss–Newton steps on the relative errors of the packed matrix. */
  private static double[] refined(GainMap map, double[] start, Matrix target) {
    Matrix wanted = Stacked.rows(List.of(target));
    double floor = 1e-9 * target.norm() + Double.MIN_NORMAL;
    double[] values = start;
    for (int i = 0; i < ITERATIONS && values.length > 0; i++) {
      List<Matrix> columns = new ArrayList<>(map.basis(values));
      columns.add(target.minus(map.at(values)));
      Matrix system = Stacked.rows(columns);
      Matrix weighted =
          Matrix.build(
              system.columns(),
              system.rows(),
              (r, c) -> system.get(c, r) / (Math.abs(wanted.get(0, r)) + floor));
      if (!weighted.isFinite()
          || weighted.columnRange(values.length, values.length + 1).norm() < 1e-13) {
        break;
      }
      double[] next =
          Vectors.sum(
              values,
              1,
              LeastSquares.solve(Matrix.above(weighted, Matrix.zeros(1, weighted.columns()))));
      Arrays.setAll(next, k -> map.parameter(k).clamp(next[k]));
      if (Matrix.row(next).minus(Matrix.row(values)).norm() <= 1e-14 * Matrix.row(values).norm()) {
        break;
      }
      values = next;
    }
    return values;
  }

  private static boolean respondAlike(StateSpace fitted, StateSpace core) {
    if (!fitted.isFinite()) {
      return false;
    }
    // Points off the axis stay clear of undamped poles.
    return Arrays.stream(
            FrequencyGrid.logarithmic(FrequencyGrid.Band.of(Poles.of(core)).widened(10), 2))
        .mapToObj(frequency -> Complex.polar(frequency, 1.3))
        .allMatch(
            point -> {
              ComplexMatrix wanted = FrequencyResponse.evaluate(core, point);
              return FrequencyResponse.evaluate(fitted, point).minus(wanted).gain()
                  <= AGREEMENT * wanted.gain();
            });
  }
}
