package org.loopwright.engine.synthesis;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.problem.Parameter;

/**
 * What a method can tell about its result, beyond the controller. Immutable; whatever a method does
 * not know is empty or NaN.
 *
 * @param history the solver's value at each iteration of the start that won
 * @param hankelValues the ranking of a reduction; infinite for the states that had to stay
 * @param parameters the tuned values of a structure
 * @param stationarity the share by which the value could still fall for each share that the loop
 *     changes, to first order; near 0 at a local optimum
 * @param fullOrderValue the full-order design's value on the first plant, which no order beats by
 *     more than that design's own margin above the optimum
 */
public record Insight(
    List<Double> history,
    List<Double> hankelValues,
    List<Parameter> parameters,
    double stationarity,
    double fullOrderValue,
    Optional<RobustFigures> robust) {
  public static final Insight NONE =
      new Insight(List.of(), List.of(), List.of(), Double.NaN, Double.NaN);

  /** Copies the lists. */
  public Insight {
    history = List.copyOf(history);
    hankelValues = List.copyOf(hankelValues);
    parameters = List.copyOf(parameters);
  }

  /** The insight of a design for a certain plant. */
  public Insight(
      List<Double> history,
      List<Double> hankelValues,
      List<Parameter> parameters,
      double stationarity,
      double fullOrderValue) {
    this(history, hankelValues, parameters, stationarity, fullOrderValue, Optional.empty());
  }

  public Insight withRobust(RobustFigures other) {
    return new Insight(
        history, hankelValues, parameters, stationarity, fullOrderValue, Optional.of(other));
  }

  public Insight withHistory(List<Double> other) {
    return new Insight(other, hankelValues, parameters, stationarity, fullOrderValue, robust);
  }

  public Insight withHankelValues(List<Double> other) {
    return new Insight(history, other, parameters, stationarity, fullOrderValue, robust);
  }

  public Insight withParameters(List<Parameter> other) {
    return new Insight(history, hankelValues, other, stationarity, fullOrderValue, robust);
  }

  public Insight withStationarity(double other) {
    return new Insight(history, hankelValues, parameters, other, fullOrderValue, robust);
  }

  public Insight withFullOrderValue(double other) {
    return new Insight(history, hankelValues, parameters, stationarity, other, robust);
  }
}
