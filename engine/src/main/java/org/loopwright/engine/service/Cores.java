package org.loopwright.engine.service;

import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.LeastSquares;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Resolvent;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.StandardForm;

/** Finds the core of a controller in any state coordinates. */
public final class Cores {
  /** The share by which two realizations of one controller may differ. */
  private static final double SAME = 1e-5;

  private Cores() {}

  /**
   * The core that the form completes to a controller.
   *
   * @throws InputException if there is none
   */
  public static StateSpace of(StateSpace controller, StandardForm form) {
    StateSpace idle =
        form.deliver(
            StateSpace.gain(Matrix.zeros(form.plant().controls(), form.plant().measurements())));
    if (controller.inputs() != idle.inputs() || controller.outputs() != idle.outputs()) {
      throw new InputException(
          "start",
          "it is "
              + controller.outputs()
              + " × "
              + controller.inputs()
              + ", and this plant needs a controller of "
              + idle.outputs()
              + " × "
              + idle.inputs());
    }
    StateSpace timed =
        controller.order() == 0 ? controller.withSampleTime(idle.sampleTime()) : controller;
    if (timed.sampleTime() != idle.sampleTime()) {
      throw new InputException("start", "its sample time is not that of the plant");
    }
    Function<StateSpace, Optional<StateSpace>> exact =
        realization -> form.coreOf(realization).filter(core -> agree(form.deliver(core), timed));
    return exact
        .apply(timed)
        .or(() -> leadingWith(timed, idle).flatMap(exact))
        .orElseThrow(
            () ->
                new InputException(
                    "start",
                    form.heldStates() > 0
                        ? "it lacks the integral action that the weights or the structure demand"
                        : "it does not contain the present shaping weights"));
  }

  /**
   * The controller in coordinates whose first states ξ = T x are those of a filter of its input, so
   * that T A = Af T and T B = Bf. Both are solved together, by least squares.
   */
  private static Optional<StateSpace> leadingWith(StateSpace controller, StateSpace filter) {
    int n = controller.order();
    int k = filter.order();
    if (k == 0 || k > n) {
      return Optional.empty();
    }
    try {
      StateSpace own = controller.balanced();
      Matrix ab = Matrix.beside(own.a().times(1 / size(own.a())), own.b().times(1 / size(own.b())));
      int width = ab.columns();
      Matrix equations =
          Matrix.build(
              k * width,
              k * n,
              (row, unknown) ->
                  (row / width == unknown / n ? ab.get(unknown % n, row % width) : 0)
                      - (row % width == unknown % n
                          ? filter.a().get(row / width, unknown / n) / size(own.a())
                          : 0));
      Matrix sides =
          Matrix.build(
              k * width,
              1,
              (row, unused) ->
                  row % width < n
                      ? 0
                      : filter.b().get(row / width, row % width - n) / size(own.b()));
      double[] solved = LeastSquares.solve(Matrix.beside(equations, sides));
      Matrix t = Matrix.build(k, n, (i, j) -> solved[i * n + j]);
      Matrix left = Matrix.above(t, Svd.of(t).v().columnRange(k, n).transposed());
      return Optional.of(own.transformed(left, left.inverse())).filter(StateSpace::isFinite);
    } catch (NumericalException | InputException lacking) {
      return Optional.empty();
    }
  }

  private static double size(Matrix matrix) {
    return matrix.norm() > 0 ? matrix.norm() : 1;
  }

  /** Compares two controllers at points of the right half plane, over the band of their poles. */
  private static boolean agree(StateSpace one, StateSpace other) {
    StateSpace wanted = Bilinear.toContinuous(other);
    StateSpace difference = Bilinear.toContinuous(one).plus(wanted.times(-1));
    // Rounding moves an integrator off the origin, and the two would differ there.
    double least = SAME * wanted.balanced().a().norm();
    FrequencyGrid.Band band =
        FrequencyGrid.Band.of(
            Poles.of(wanted).stream().filter(pole -> pole.abs() > least).toList());
    return DoubleStream.of(band.low() / 3, band.middle(), band.high() * 3)
        .mapToObj(frequency -> Complex.polar(frequency, 1))
        .allMatch(point -> gain(difference, point) <= SAME * gain(wanted, point));
  }

  private static double gain(StateSpace system, Complex point) {
    return new Resolvent(system.a(), system.b(), system.c(), system.d()).at(point).gain();
  }
}
