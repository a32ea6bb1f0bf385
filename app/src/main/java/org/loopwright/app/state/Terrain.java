package org.loopwright.app.state;

import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.service.Step;
import org.loopwright.engine.synthesis.CostMap;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.certificate.Inquiry;
import org.loopwright.plots.MapChart;
import org.loopwright.plots.canvas.Axis;
import org.loopwright.plots.canvas.Relief;

/**
 * A plane through the parameters of a structure, on which the cost is mapped.
 *
 * @param parameters all of them, with the values at which those off the plane are held
 * @param first the index of the parameter along x
 * @param second that along y
 */
record Terrain(Task task, List<Parameter> parameters, int first, int second, Axis x, Axis y) {
  /**
   * How far the map reaches from a value that has no bounds: a factor if it is positive by nature,
   * else a share.
   */
  private static final double FACTOR = 10;

  private static final double SHARE = 1.25;

  /**
   * The plane of two parameters by name, or of the first that are free.
   *
   * @param tuned values for those that the structure gives none
   * @throws InputException if there is no such plane
   */
  static Terrain of(Assignment assignment, List<String> names, List<Parameter> tuned) {
    if (assignment.structure().form() == Structure.Form.FREE) {
      throw new InputException(
          "",
          "this page maps the cost over two parameters of the controller. Under Controller, choose"
              + " a structure that has named ones, such as a PID, and press Design");
    }
    Task task = assignment.task();
    Layout layout = task.layout();
    List<Parameter> all =
        layout.parameters().stream().map(parameter -> valued(parameter, tuned)).toList();
    List<Integer> free =
        IntStream.range(0, all.size())
            .filter(i -> !all.get(i).locked())
            .boxed()
            .sorted(
                Comparator.comparing(i -> Integer.toUnsignedLong(names.indexOf(all.get(i).name()))))
            .toList();
    if (free.size() < 2) {
      throw new InputException("", "the map needs two parameters that are not locked");
    }
    if (free.stream()
        .anyMatch(
            i ->
                Double.isNaN(all.get(i).value())
                    && (free.indexOf(i) > 1 || !isBounded(all.get(i))))) {
      throw new InputException(
          "", "press Design first, or bound the parameters on the Controller tab");
    }
    return new Terrain(
        task,
        all,
        free.get(0),
        free.get(1),
        axis(all, free.get(0), layout),
        axis(all, free.get(1), layout));
  }

  /** The plane of a box of two parameters, with the others held as in its proof. */
  static Terrain over(Inquiry inquiry) {
    List<Parameter> held = inquiry.held();
    List<Parameter> all =
        inquiry.task().layout().parameters().stream()
            .map(
                own ->
                    held.stream()
                        .filter(one -> one.name().equals(own.name()))
                        .findFirst()
                        .orElse(own))
            .toList();
    List<String> names = all.stream().map(Parameter::name).toList();
    List<Axis> axes =
        inquiry.box().ranges().stream()
            .map(range -> new Axis(range.name(), Axis.Kind.LINEAR, range.low(), range.high()))
            .toList();
    return new Terrain(
        inquiry.task(),
        all,
        names.indexOf(axes.get(0).label()),
        names.indexOf(axes.get(1).label()),
        axes.get(0),
        axes.get(1));
  }

  private static Parameter valued(Parameter parameter, List<Parameter> tuned) {
    return tuned.stream()
        .filter(found -> !parameter.locked() && found.name().equals(parameter.name()))
        .findFirst()
        .map(found -> parameter.withValue(parameter.clamp(found.value())))
        .orElse(parameter);
  }

  private static boolean isBounded(Parameter parameter) {
    return Double.isFinite(parameter.upper() - parameter.lower());
  }

  private static Axis axis(List<Parameter> all, int index, Layout layout) {
    Parameter parameter = all.get(index);
    double value = parameter.value();
    if (layout.isPositive(index)) {
      double high =
          isBounded(parameter) ? parameter.upper() : Math.max(value, parameter.lower()) * FACTOR;
      return new Axis(
          parameter.name(),
          Axis.Kind.LOG,
          parameter.lower() > 0 ? parameter.lower() : high / (FACTOR * FACTOR),
          high);
    }
    double reach = value == 0 ? 1 : SHARE * Math.abs(value);
    return isBounded(parameter)
        ? new Axis(parameter.name(), Axis.Kind.LINEAR, parameter.lower(), parameter.upper())
        : new Axis(
            parameter.name(),
            Axis.Kind.LINEAR,
            parameter.clamp(value - reach),
            parameter.clamp(value + reach));
  }

  List<String> freeNames() {
    return parameters.stream()
        .filter(parameter -> !parameter.locked())
        .map(Parameter::name)
        .toList();
  }

  /**
   * Maps the cost on ever finer grids, and returns the last.
   *
   * @param points along each side of each grid
   * @param seconds a finer grid is not begun if it would take longer than this
   * @throws CancellationException as soon as it is told to stop
   */
  Relief refine(
      List<Integer> points, double seconds, BooleanSupplier stop, Consumer<Relief> progress) {
    for (int level = 0; ; level++) {
      long began = System.nanoTime();
      Relief relief =
          MapChart.relief(survey(points.get(level), stop), Objective.labelOf(task.goals()));
      progress.accept(relief);
      if (level + 1 == points.size()
          || (System.nanoTime() - began)
                  * 1e-9
                  * Math.pow(1.0 * points.get(level + 1) / points.get(level), 2)
              > seconds) {
        return relief;
      }
    }
  }

  /** Measures the cost on a square grid. */
  private CostMap survey(int points, BooleanSupplier stop) {
    return CostMap.of(
        task,
        IntStream.range(0, points).mapToDouble(i -> x.valueAt(i / (points - 1.0))).toArray(),
        IntStream.range(0, points).mapToDouble(i -> y.valueAt(i / (points - 1.0))).toArray(),
        (atX, atY) -> {
          if (stop.getAsBoolean()) {
            throw new CancellationException("the map is no longer wanted");
          }
          return IntStream.range(0, parameters.size())
              .mapToDouble(i -> i == first ? atX : i == second ? atY : parameters.get(i).value())
              .toArray();
        });
  }

  /** The structure that starts at a point, and stays in the plane. */
  Structure startingAt(Complex point) {
    Structure structure = task.structure();
    for (int i = 0; i < parameters.size(); i++) {
      Parameter own = parameters.get(i);
      double value = i == first ? point.re() : i == second ? point.im() : own.value();
      structure =
          structure.with(
              new Parameter(
                  own.name(),
                  own.unit(),
                  own.clamp(value),
                  own.lower(),
                  own.upper(),
                  i != first && i != second));
    }
    return structure;
  }

  /** Where a solver's iterates lie; nowhere if they belong to another structure. */
  List<Complex> pathOf(List<Step> steps) {
    return steps.stream()
        .map(step -> step.parameters().get())
        .filter(
            found -> found.size() == parameters.size() && found.get(first).name().equals(x.label()))
        .map(this::placeOf)
        .toList();
  }

  /** Where a controller of this structure lies, given all its parameters. */
  Complex placeOf(List<Parameter> values) {
    return new Complex(values.get(first).value(), values.get(second).value());
  }
}
