package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.NoDesignException;

/**
 * The optimizer's variables: the parameters of a layout that are not locked, by their logarithms
 * where they must be positive, and after them the level if a bandwidth is being raised.
 * Thread-safe.
 */
final class Parametrization {
  /** The nonzero derivatives of the packed controller by one variable. */
  @SuppressWarnings("ArrayRecordComponent")
  record Column(int[] entries, double[] values) {
    double dot(double[] gradient) {
      double sum = 0;
      for (int k = 0; k < entries.length; k++) {
        sum += values[k] * gradient[entries[k]];
      }
      return sum;
    }
  }

  private final Layout layout;
  private final List<Parameter> parameters;
  private final int[] free;
  private final double[] lower;
  private final double[] upper;
  private final @Nullable List<Column> constantJacobian;

  /**
   * Chooses the variables.
   *
   * @param mustVanish the entries of the packed controller, row by row, that have to stay zero
   * @param corners the bounds of frequencies that have none of their own
   */
  Parametrization(
      Layout layout, IntPredicate mustVanish, FrequencyGrid.Band corners, boolean withLevel) {
    this.layout = layout;
    double[] ones = DoubleStream.generate(() -> 1).limit(layout.parameters().size()).toArray();
    Matrix base = layout.packed(ones);
    List<Column> columns =
        layout.isAffine()
            ? IntStream.range(0, ones.length).mapToObj(i -> column(ones, i, base)).toList()
            : List.of();
    List<Parameter> given = new ArrayList<>(layout.parameters());
    given.replaceAll(
        parameter ->
            parameter.unit().equals(Parameter.FREQUENCY) ? bounded(parameter, corners) : parameter);
    for (int i = 0; i < columns.size(); i++) {
      if (Arrays.stream(columns.get(i).entries).anyMatch(mustVanish)) {
        given.set(i, lockedAtZero(given.get(i)));
      }
    }
    parameters = List.copyOf(given);
    free = IntStream.range(0, ones.length).filter(i -> !parameters.get(i).locked()).toArray();
    constantJacobian =
        layout.isAffine() ? Arrays.stream(free).mapToObj(columns::get).toList() : null;
    int size = free.length + (withLevel ? 1 : 0);
    lower =
        IntStream.range(0, size)
            .mapToDouble(
                k ->
                    k < free.length
                        ? toVariable(free[k], parameters.get(free[k]).lower())
                        : Double.NEGATIVE_INFINITY)
            .toArray();
    upper =
        IntStream.range(0, size)
            .mapToDouble(
                k ->
                    k < free.length
                        ? toVariable(free[k], parameters.get(free[k]).upper())
                        : Double.POSITIVE_INFINITY)
            .toArray();
  }

  private static Parameter lockedAtZero(Parameter gain) {
    if ((gain.locked() ? gain.value() : gain.clamp(0)) != 0) {
      throw new NoDesignException(
          "structure",
          "the H2 norm is infinite unless "
              + gain.name()
              + " is 0, which its lock or its bounds rule out");
    }
    return new Parameter(gain.name(), gain.unit(), 0, -1, 1, true);
  }

  private static Parameter bounded(Parameter frequency, FrequencyGrid.Band corners) {
    DoubleSummaryStatistics stated =
        DoubleStream.of(frequency.value(), frequency.lower(), frequency.upper())
            .filter(value -> value > 0 && Double.isFinite(value))
            .summaryStatistics();
    return new Parameter(
        frequency.name(),
        frequency.unit(),
        frequency.value(),
        frequency.lower() > 0 ? frequency.lower() : Math.min(corners.low(), stated.getMin() / 10),
        Double.isFinite(frequency.upper())
            ? frequency.upper()
            : Math.max(corners.high(), stated.getMax() * 10),
        frequency.locked());
  }

  int size() {
    return lower.length;
  }

  double lower(int variable) {
    return lower[variable];
  }

  double upper(int variable) {
    return upper[variable];
  }

  private double toVariable(int index, double value) {
    return layout.isPositive(index) ? Math.log(value) : value;
  }

  /** The variables for some values of all parameters, and for a level. */
  double[] variables(double[] values, double level) {
    return IntStream.range(0, size())
        .mapToDouble(
            k ->
                k < free.length
                    ? toVariable(free[k], parameters.get(free[k]).clamp(values[free[k]]))
                    : level)
        .toArray();
  }

  private double[] values(double[] variables) {
    double[] values = new double[parameters.size()];
    Arrays.setAll(values, i -> parameters.get(i).value());
    for (int k = 0; k < free.length; k++) {
      values[free[k]] =
          parameters
              .get(free[k])
              .clamp(layout.isPositive(free[k]) ? Math.exp(variables[k]) : variables[k]);
    }
    return values;
  }

  /** The parameters with the values of a candidate. */
  List<Parameter> parameters(Candidate candidate) {
    double[] values = values(candidate.variables);
    return IntStream.range(0, values.length)
        .mapToObj(i -> parameters.get(i).withValue(values[i]))
        .toList();
  }

  /** The variables of a candidate with its gain multiplied, as far as locks and bounds allow. */
  double[] amplified(Candidate candidate, double factor) {
    double[] values = values(candidate.variables);
    Arrays.setAll(values, i -> isGain(parameters.get(i)) ? factor * values[i] : values[i]);
    return variables(
        layout.fit(candidate.controller().times(factor)).orElse(values), candidate.level);
  }

  /** A gain has the control in its unit, as in u/y or u s/y. */
  private static boolean isGain(Parameter parameter) {
    return parameter.unit().startsWith("u");
  }

  /** The candidate nearest to some variables within the bounds. */
  Candidate candidate(double[] wanted) {
    double[] variables = new double[wanted.length];
    Arrays.setAll(variables, k -> Math.max(lower[k], Math.min(upper[k], wanted[k])));
    return new Candidate(
        variables,
        layout.packed(values(variables)),
        layout.size().order(),
        size() > free.length ? variables[free.length] : Double.NaN);
  }

  private Column column(double[] values, int index, Matrix base) {
    double step = values[index] == 0 ? 1 : values[index];
    Matrix change = layout.change(values, index, step, base);
    int width = change.columns();
    int[] entries =
        IntStream.range(0, change.rows() * width)
            .filter(k -> change.get(k / width, k % width) != 0)
            .toArray();
    return new Column(
        entries,
        Arrays.stream(entries)
            .mapToDouble(
                k -> change.get(k / width, k % width) / (layout.isPositive(index) ? 1 : step))
            .toArray());
  }

  private List<Column> jacobian(Candidate at) {
    List<Column> known = constantJacobian == null ? at.jacobian : constantJacobian;
    if (known == null) {
      double[] values = values(at.variables);
      known = Arrays.stream(free).mapToObj(i -> column(values, i, at.packed)).toList();
      at.jacobian = known;
    }
    return known;
  }

  /** A slope's gradient by the variables, times a factor. */
  double[] pullBack(Candidate at, Term.Slope slope, double factor) {
    List<Column> jacobian = jacobian(at);
    double[] gradient = new double[size()];
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] =
          factor * (k < free.length ? jacobian.get(k).dot(slope.gradient()) : slope.byLevel());
    }
    return gradient;
  }

  /** A quadratic form on the packed controller, as one on the variables. */
  Matrix pullBack(Candidate at, Matrix form) {
    List<Column> jacobian = jacobian(at);
    double[][] rows = form.toArray();
    double[][] half =
        Matrix.build(free.length, rows.length, (k, i) -> jacobian.get(k).dot(rows[i])).toArray();
    return Matrix.build(
        size(), size(), (i, j) -> Math.max(i, j) < free.length ? jacobian.get(i).dot(half[j]) : 0);
  }

  /** How large a change in each variable counts as changing it completely. */
  double[] sizes(Candidate at) {
    Matrix typical = Equilibration.of(at.packed).sizes();
    return IntStream.range(0, size())
        .mapToDouble(
            k -> {
              if (k == free.length || layout.isPositive(free[k])) {
                return 1;
              }
              if (!layout.isAffine() && at.variables[k] != 0) {
                return Math.abs(at.variables[k]);
              }
              Column column = jacobian(at).get(k);
              double size =
                  column.entries.length == 0
                      ? 1
                      : typical.get(
                              column.entries[0] / typical.columns(),
                              column.entries[0] % typical.columns())
                          / Math.abs(column.values[0]);
              return Math.min(size, upper[k] - lower[k]);
            })
        .toArray();
  }
}
