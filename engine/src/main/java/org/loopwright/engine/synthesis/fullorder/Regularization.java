package org.loopwright.engine.synthesis.fullorder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.Staircase;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Resolvent;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;

/**
 * Makes a singular problem regular by adding small channels around the loop: a price on the control
 * and on the measured output, noise on the measurement and a disturbance on the control. They are
 * sized by the plant's own gains, so that neither units nor state coordinates matter.
 */
record Regularization(Side control, Side measurement) {
  /**
   * What is wrong on the control side of a plant, or on that of its transpose.
   *
   * @param lacksRank D12 does not have full column rank
   * @param zeroOnAxis the map from u to z has a zero on the imaginary axis
   */
  record Side(boolean lacksRank, boolean zeroOnAxis) {
    static Side of(GeneralizedPlant plant) {
      boolean fullRank = NormalizedPlant.hasFullColumnRank(plant.d12());
      // The zeros are the modes that z does not see once u has cancelled all that it can.
      Matrix units = Matrix.unitColumnScale(plant.d12());
      Svd svd = Svd.of(plant.d12().times(units));
      int rank = fullRank ? plant.controls() : 0;
      Matrix c = svd.u().transposed().times(plant.c1());
      Matrix cancelling =
          fullRank
              ? svd.u()
                  .columnRange(0, rank)
                  .transposed()
                  .times(plant.d12())
                  .solve(c.rowRange(0, rank))
              : Matrix.zeros(plant.controls(), plant.order());
      Matrix seen = c.rowRange(rank, c.rows());
      Matrix significant =
          Matrix.build(
              seen.rows(),
              seen.columns(),
              (i, j) ->
                  Math.abs(seen.get(i, j)) <= 1e-14 * c.columnRange(j, j + 1).norm()
                      ? 0
                      : seen.get(i, j));
      StateSpace rest =
          new StateSpace(
              plant.a().minus(plant.b2().times(cancelling)),
              plant.b2(),
              significant,
              Matrix.zeros(seen.rows(), plant.controls()));
      return new Side(
          !fullRank,
          Staircase.unreachablePersistentModes(rest.transposed(), Staircase.TOLERANCE).stream()
              .anyMatch(mode -> mode.re() == 0));
    }

    boolean isSingular() {
      return lacksRank || zeroOnAxis;
    }
  }

  /** Every channel, for a problem that is regular only on paper. */
  static final Regularization ALL = new Regularization(new Side(true, true), new Side(true, true));

  static Regularization neededBy(GeneralizedPlant plant) {
    return new Regularization(Side.of(plant), Side.of(plant.transposed()));
  }

  boolean isNeeded() {
    return control.isSingular() || measurement.isSingular();
  }

  /** The reasons, for the user. */
  String causes() {
    List<String> causes = new ArrayList<>();
    if (control.lacksRank) {
      causes.add("some control costs nothing at high frequency (D12 lacks full rank)");
    }
    if (measurement.lacksRank) {
      causes.add("some measurement is free of noise at high frequency (D21 lacks full rank)");
    }
    if (control.zeroOnAxis) {
      causes.add("an undamped pole or zero does not show in the errors");
    }
    if (measurement.zeroOnAxis) {
      causes.add("no disturbance excites an undamped pole or zero");
    }
    return String.join("; ", causes);
  }

  /** The regularized plants, by the relative size of the added channels. */
  DoubleFunction<GeneralizedPlant> family(GeneralizedPlant plant) {
    Matrix gains = typicalGains(plant.system());
    int z = plant.errors();
    int w = plant.disturbances();
    double[] controls = sizes(gains.block(0, z, w, gains.columns()));
    double[] measurements = sizes(gains.block(z, gains.rows(), 0, w).transposed());
    Matrix loop =
        Matrix.build(
            measurements.length,
            controls.length,
            (i, j) -> gains.get(z + i, w + j) / (measurements[i] * controls[j]));
    double level = loop.norm() > 0 ? 1 / loop.norm() : 1;
    return size -> {
      GeneralizedPlant priced = priced(plant, control, size, controls, measurements, level);
      return priced(priced.transposed(), measurement, size, measurements, controls, level)
          .transposed();
    };
  }

  /** Adds errors that price the controls and, against zeros on the axis, the measured outputs. */
  private static GeneralizedPlant priced(
      GeneralizedPlant plant,
      Side side,
      double size,
      double[] controls,
      double[] measurements,
      double level) {
    if (!side.isSingular()) {
      return plant;
    }
    StateSpace system = plant.system();
    int z = plant.errors();
    Matrix onOutputs =
        side.zeroOnAxis
            ? Matrix.diagonal(Arrays.stream(measurements).map(gain -> level / gain).toArray())
                .times(plant.c2())
            : Matrix.zeros(0, plant.order());
    Matrix c = Matrix.above(Matrix.zeros(controls.length, plant.order()), onOutputs).times(size);
    Matrix d =
        Matrix.above(
                Matrix.beside(
                    Matrix.zeros(controls.length, plant.disturbances()), Matrix.diagonal(controls)),
                Matrix.zeros(onOutputs.rows(), system.inputs()))
            .times(size);
    return plant.with(
        new StateSpace(
            system.a(),
            system.b(),
            Matrix.above(plant.c1(), c, plant.c2()),
            Matrix.above(system.d().rowRange(0, z), d, system.d().rowRange(z, system.outputs()))));
  }

  /**
   * Each entry's geometric mean gain across the band of the poles, a little off the axis, but not
   * far below its peak.
   */
  private static Matrix typicalGains(StateSpace system) {
    Resolvent resolvent = new Resolvent(system.a(), system.b(), system.c(), system.d());
    List<ComplexMatrix> values =
        Arrays.stream(FrequencyGrid.logarithmic(Band.of(Poles.of(system)), 2))
            .mapToObj(w -> resolvent.at(Complex.polar(w, 1.55)))
            .toList();
    return Matrix.build(
        system.outputs(),
        system.inputs(),
        (i, j) -> {
          double floor =
              1e-6 * values.stream().mapToDouble(value -> value.get(i, j).abs()).max().orElse(0);
          return Math.exp(
              values.stream()
                  .mapToDouble(value -> Math.log(Math.max(floor, value.get(i, j).abs())))
                  .average()
                  .orElse(0));
        });
  }

  /** The norms of the columns; one that is zero takes the largest. */
  private static double[] sizes(Matrix gains) {
    double[] norms =
        IntStream.range(0, gains.columns())
            .mapToDouble(j -> gains.columnRange(j, j + 1).norm())
            .toArray();
    double largest = Arrays.stream(norms).max().orElse(0);
    return Arrays.stream(norms)
        .map(norm -> norm > 1e-14 * largest ? norm : largest > 0 ? largest : 1)
        .toArray();
  }
}
