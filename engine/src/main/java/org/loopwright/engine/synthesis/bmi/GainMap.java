package org.loopwright.engine.synthesis.bmi;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;

/**
 * The packed controller as a smooth function of the parameters that are tuned, with their bounds.
 * Unless it is affine, its derivatives are central differences.
 */
final class GainMap {
  private static final double RELATIVE_STEP = 1e-3;

  private final Function<double[], Matrix> gain;
  private final List<Parameter> parameters;
  private final @Nullable List<Matrix> constantBasis;

  private GainMap(
      Function<double[], Matrix> gain,
      List<Parameter> parameters,
      @Nullable List<Matrix> constantBasis) {
    this.gain = gain;
    this.parameters = parameters;
    this.constantBasis = constantBasis;
  }

  /** The map of a structure's parameters that are not locked. */
  static GainMap of(Layout layout) {
    List<Parameter> all = layout.parameters();
    List<Parameter> tuned = all.stream().filter(parameter -> !parameter.locked()).toList();
    Function<double[], Matrix> gain = values -> layout.packed(withLocked(all, values));
    if (!layout.isAffine()) {
      return new GainMap(gain, tuned, null);
    }
    double[] zero = new double[tuned.size()];
    Matrix offset = gain.apply(zero);
    return new GainMap(
        gain,
        tuned,
        IntStream.range(0, zero.length)
            .mapToObj(i -> gain.apply(moved(zero, i, 1)).minus(offset))
            .toList());
  }

  /** The map onto the span of some matrices, without bounds. */
  static GainMap spanning(List<Matrix> basis) {
    Parameter unbounded =
        new Parameter(
            "", "", Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false);
    Matrix first = basis.get(0);
    Matrix stacked = Stacked.rows(basis);
    return new GainMap(
        values -> Stacked.row(Matrix.row(values).times(stacked), 0, first.rows(), first.columns()),
        Collections.nCopies(basis.size(), unbounded),
        basis);
  }

  /** The map of some parameters alone, with the others held at given values. */
  GainMap holding(double[] values, int[] kept) {
    return new GainMap(
        few -> at(replaced(values, kept, few)),
        Arrays.stream(kept).mapToObj(this::parameter).toList(),
        null);
  }

  /** A copy of some values with those at some indices replaced. */
  static double[] replaced(double[] values, int[] indices, double[] others) {
    double[] copy = values.clone();
    for (int i = 0; i < indices.length; i++) {
      copy[indices[i]] = others[i];
    }
    return copy;
  }

  /** The values of all parameters, given those of the tuned ones. */
  static double[] withLocked(List<Parameter> all, double[] tuned) {
    double[] values = new double[all.size()];
    int next = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = all.get(i).locked() ? all.get(i).value() : tuned[next++];
    }
    return values;
  }

  int size() {
    return parameters.size();
  }

  Parameter parameter(int index) {
    return parameters.get(index);
  }

  Matrix at(double[] values) {
    return gain.apply(values);
  }

  /** The derivative of the gain by each parameter. */
  List<Matrix> basis(double[] values) {
    if (constantBasis != null) {
      return constantBasis;
    }
    return IntStream.range(0, size()).mapToObj(i -> slope(values, i)).toList();
  }

  /** The Hessian of the inner product of the gain with a fixed matrix. */
  Matrix curvature(double[] values, Matrix weight) {
    if (constantBasis != null) {
      return Matrix.zeros(size(), size());
    }
    return Matrix.build(
            size(),
            size(),
            (i, j) -> {
              double step = step(values[j]);
              return weight.dot(
                      slope(moved(values, j, step), i).minus(slope(moved(values, j, -step), i)))
                  / (2 * step);
            })
        .symmetrized();
  }

  private Matrix slope(double[] values, int index) {
    double step = step(values[index]);
    return at(moved(values, index, step)).minus(at(moved(values, index, -step))).times(0.5 / step);
  }

  /** The layouts are of low degree in each parameter, so a long step loses nothing. */
  private static double step(double value) {
    return RELATIVE_STEP * Math.max(Math.abs(value), 1);
  }

  private static double[] moved(double[] values, int index, double step) {
    double[] moved = values.clone();
    moved[index] += step;
    return moved;
  }
}
