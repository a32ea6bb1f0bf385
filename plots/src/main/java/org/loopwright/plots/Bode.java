package org.loopwright.plots;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Model;
import org.loopwright.plots.canvas.Ink;
import org.loopwright.plots.canvas.Series;

/**
 * A response on a grid, in the units of a Bode chart. The arrays are never changed.
 *
 * @param decibels a row for each singular value, the largest first
 * @param degrees the continuous phase; empty unless the response is SISO
 */
@SuppressWarnings("ArrayRecordComponent")
record Bode(double[] frequencies, double[][] decibels, double[] degrees) {
  static final double POINTS_PER_DECADE = 40;

  static Bode of(SisoResponse response, FrequencyGrid.Band band) {
    double[] grid = response.grid(band, POINTS_PER_DECADE);
    return new Bode(
        grid,
        new double[][] {Arrays.stream(grid).map(w -> decibels(response.magnitude(w))).toArray()},
        Arrays.stream(grid).map(response::phaseDegrees).toArray());
  }

  static Bode of(Model model, FrequencyGrid.Band band) {
    if (model.rational().isSiso()) {
      return of(SisoResponse.of(model), band);
    }
    double[] grid =
        FrequencyGrid.through(
            Poles.rates(Poles.of(model.rational()), model.rational().sampleTime()),
            band,
            POINTS_PER_DECADE);
    FrequencyResponse response = FrequencyResponse.of(model);
    return ofGains(grid, i -> response.at(grid[i]).singularValues());
  }

  /**
   * From the gains at each index of the grid. Those lost in rounding beside the largest are left
   * out.
   */
  static Bode ofGains(double[] grid, IntFunction<double[]> gains) {
    List<double[]> values = IntStream.range(0, grid.length).mapToObj(gains).toList();
    return new Bode(
        grid,
        Matrix.build(
                values.get(0).length,
                grid.length,
                (k, i) ->
                    values.get(i)[k] < 1e-14 * values.get(i)[0]
                        ? Double.NaN
                        : decibels(values.get(i)[k]))
            .toArray(),
        new double[0]);
  }

  /** Measured values, each at the turn of the phase that is nearest to a model's. */
  static Bode beside(SisoResponse modelled, double[] grid, IntFunction<Complex> values) {
    List<Complex> points = IntStream.range(0, grid.length).mapToObj(values).toList();
    return new Bode(
        grid,
        new double[][] {points.stream().mapToDouble(point -> decibels(point.abs())).toArray()},
        IntStream.range(0, grid.length)
            .mapToDouble(
                i -> {
                  double near = modelled.phaseDegrees(grid[i]);
                  return near + Math.IEEEremainder(Math.toDegrees(points.get(i).arg()) - near, 360);
                })
            .toArray());
  }

  static double decibels(double gain) {
    return 20 * Math.log10(gain);
  }

  /** A line for each singular value; all but the largest are thin. */
  List<Series> magnitudes(String label, Ink ink, Series.Style style, FrequencyUnit unit) {
    double[] x = unit.fromRadians(frequencies);
    return IntStream.range(0, decibels.length)
        .mapToObj(
            k ->
                new Series(
                    k == 0 ? label : "",
                    ink,
                    k == 0 || style == Series.Style.SPECKS ? style : Series.Style.THIN,
                    x,
                    decibels[k]))
        .toList();
  }

  List<Series> phase(String label, Ink ink, Series.Style style, FrequencyUnit unit) {
    return degrees.length == 0
        ? List.of()
        : List.of(new Series(label, ink, style, unit.fromRadians(frequencies), degrees));
  }
}
