package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;

/**
 * Coordinates for the controllers near a given one. A unit step changes the closed loop by about γ,
 * or a parameter by about its own size. No step is a mere change of the controller's state
 * coordinates, which would defeat the second-order test (Hol 2006, theorems 8.5 and 8.8).
 *
 * @param steps the change of the parameters for a unit of each coordinate, one in each column
 */
record LocalCoordinates(GainMap map, Matrix steps) {
  /**
   * The coordinates at a loop.
   *
   * @param freeStates the order of a controller whose state coordinates are free, and 0 for any
   *     other
   * @param held [B A] of the states ξ that the core measures last, with ξ' = B y + A ξ
   */
  static LocalCoordinates at(LoopSample loop, GainMap map, int freeStates, Matrix held) {
    double[] values = loop.parameters();
    List<Matrix> basis = map.basis(values);
    List<Matrix> doubled = basis.stream().map(LoopSample::doubled).toList();
    Matrix sum = Matrix.zeros(values.length, values.length);
    double[] outline = loop.outline();
    for (double frequency : outline) {
      LoopSample.Maps maps = loop.at(frequency);
      sum = sum.plus(Stacked.rows(doubled.stream().map(maps::slope).toList()).timesOwnTranspose());
    }
    Matrix effect = sum.times(0.5 / (outline.length * loop.norm() * loop.norm()));
    Matrix metric =
        effect.plus(
            Matrix.diagonal(
                IntStream.range(0, values.length)
                    .mapToDouble(
                        i ->
                            Math.max(
                                Math.abs(values[i]),
                                effect.get(i, i) > 1e-24 ? 1 / Math.sqrt(effect.get(i, i)) : 1))
                    .map(size -> 1 / (size * size))
                    .toArray()));
    Matrix whitening = Definite.whitening(metric);
    if (freeStates == 0) {
      return new LocalCoordinates(map, whitening.transposed());
    }
    Matrix similar =
        whitening
            .times(metric)
            .times(Stacked.rows(basis))
            .times(similarities(map.at(values), freeStates, held).transposed());
    Svd svd = Svd.of(similar.times(Matrix.unitColumnScale(similar)));
    return new LocalCoordinates(
        map, whitening.transposed().times(svd.u().columnRange(svd.rank(1e-11), values.length)));
  }

  /**
   * The changes of a packed controller when one state gains a little of another, or of ξ. One a
   * row.
   */
  private static Matrix similarities(Matrix gain, int order, Matrix held) {
    Matrix rates =
        Matrix.above(
            gain.rowRange(0, order), Matrix.beside(Matrix.zeros(held.rows(), order), held));
    List<Matrix> changes = new ArrayList<>();
    for (int k = 0; k < order * rates.rows(); k++) {
      int target = k % order;
      int source = k / order;
      int column = source < order ? source : gain.columns() - rates.rows() + source;
      changes.add(
          Matrix.build(
              gain.rows(),
              gain.columns(),
              (i, j) ->
                  (i == target ? rates.get(source, j) : 0)
                      - (j == column ? gain.get(i, target) : 0)));
    }
    return Stacked.rows(changes);
  }

  int size() {
    return steps.columns();
  }

  /** The change of the gain for a unit of each coordinate. */
  List<Matrix> gainChanges(double[] values) {
    List<Matrix> basis = map.basis(values);
    Matrix changes = steps.transposed().times(Stacked.rows(basis));
    return IntStream.range(0, size())
        .mapToObj(i -> Stacked.row(changes, i, basis.get(0).rows(), basis.get(0).columns()))
        .toList();
  }

  /** The Hessian of the inner product of the gain with a fixed matrix. */
  Matrix curvature(double[] values, Matrix weight) {
    return steps.transposed().times(map.curvature(values, weight)).times(steps);
  }

  /** The parameters after a step, within their bounds. */
  double[] moved(double[] values, Matrix step) {
    Matrix change = steps.times(step);
    return IntStream.range(0, values.length)
        .mapToDouble(i -> map.parameter(i).clamp(values[i] + change.get(i, 0)))
        .toArray();
  }
}
