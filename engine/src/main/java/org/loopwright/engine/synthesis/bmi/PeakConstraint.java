package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.linalg.SymmetricEigen;

/**
 * The inequality [−γI T; Tᵀ −γI] ⪯ 0 at one frequency, reduced to the singular values that are
 * nearly the largest (Hol 2006, equation 7.57). It reads level + Σ dₖ slopeₖ ⪯ γI to first order in
 * the {@link LocalCoordinates} d. All gains are divided by a scale.
 */
final class PeakConstraint {
  /** Singular values within this share of the largest are kept. */
  private static final double CLUSTER = 0.05;

  private static final double FREQUENCY_STEP = 1e-3;

  private final LoopSample loop;
  private final List<Matrix> changes;
  private final double frequency;
  private final double scale;
  private final LoopSample.Maps maps;
  private final Svd svd;
  private final int cluster;
  private final Matrix u;
  private final Matrix v;
  private final List<Matrix> responses;
  private final List<Matrix> slopes;

  /** Linearizes the loop, for the changes of the gain that the coordinates make, each doubled. */
  PeakConstraint(LoopSample loop, List<Matrix> changes, double frequency, double scale) {
    this.loop = loop;
    this.changes = changes;
    this.frequency = frequency;
    this.scale = scale;
    maps = loop.at(frequency);
    svd = Svd.of(maps.t());
    cluster = Math.max(2, svd.rank((1 - CLUSTER) * svd.value(0)));
    // The real form has each singular value twice. A single one needs no twin.
    int kept = cluster == 2 ? 1 : cluster;
    u = svd.u().columnRange(0, kept);
    v = svd.v().columnRange(0, kept);
    responses = changes.stream().map(maps::slope).toList();
    slopes =
        responses.stream()
            .map(response -> u.transposed().times(response).times(v).symmetrized().times(1 / scale))
            .toList();
  }

  Matrix level() {
    return Matrix.diagonal(
        IntStream.range(0, u.columns()).mapToDouble(i -> svd.value(i) / scale).toArray());
  }

  List<Matrix> slopes() {
    return slopes;
  }

  /**
   * This constraint's part in the Hessian of the reduced Lagrangian.
   *
   * @param follows whether the frequency is that of a peak, which moves with the controller
   */
  Matrix curvature(Matrix multiplier, LocalCoordinates coordinates, boolean follows) {
    int count = changes.size();
    Matrix weight = u.times(multiplier).times(v.transposed());
    Matrix byGain = byGain(maps, weight);
    int rows = byGain.rows() / 2;
    int columns = byGain.columns() / 2;
    Matrix chained =
        Stacked.rows(
                changes.stream()
                    .map(change -> maps.t22().transposed().times(change.transposed()).times(byGain))
                    .toList())
            .times(Stacked.rows(changes).transposed());
    Matrix direct =
        Stacked.plusTranspose(chained)
            .plus(
                coordinates.curvature(
                    loop.parameters(),
                    byGain
                        .block(0, rows, 0, columns)
                        .plus(byGain.block(rows, 2 * rows, columns, 2 * columns))));
    if (!follows || frequency == 0 || Double.isInfinite(frequency)) {
      return direct.plus(turning(responses, multiplier)).times(1 / scale);
    }
    double step = FREQUENCY_STEP * Math.min(frequency, loop.reach(frequency));
    LoopSample.Maps above = loop.at(frequency + step);
    LoopSample.Maps below = loop.at(frequency - step);
    Matrix turning =
        turning(
            Stream.concat(responses.stream(), Stream.of(above.t().minus(below.t()).times(0.5)))
                .toList(),
            multiplier);
    Matrix drift = byGain(above, weight).minus(byGain(below, weight)).times(0.5);
    Matrix mixed =
        Matrix.build(count, 1, (i, j) -> drift.dot(changes.get(i)) + turning.get(i, count));
    double bend =
        weight.dot(above.t().plus(below.t()).minus(maps.t().times(2))) + turning.get(count, count);
    Matrix fixed = direct.plus(turning.block(0, count, 0, count));
    // A peak too flat to locate stays where it is, which can only understate the curvature.
    boolean located = bend < -1e-13 * scale * multiplier.trace();
    return (located ? fixed.minus(mixed.timesOwnTranspose().times(1 / bend)) : fixed)
        .times(1 / scale);
  }

  private static Matrix byGain(LoopSample.Maps at, Matrix weight) {
    return at.t12().transposed().times(weight).times(at.t21().transposed());
  }

  /** The second-order term of the Schur complement in (7.57): the singular vectors turn. */
  private Matrix turning(List<Matrix> directions, Matrix multiplier) {
    int outputs = u.rows();
    int inputs = v.rows();
    int paired = Math.min(outputs, inputs);
    Matrix root = SymmetricEigen.of(multiplier).factor();
    double top = svd.value(0);
    return Stacked.rows(
            directions.stream()
                .map(
                    direction -> {
                      Matrix left = svd.u().transposed().times(direction.times(v).times(root));
                      Matrix right =
                          svd.v().transposed().times(direction.transposed().times(u).times(root));
                      // The other eigenvalues of [0 T; Tᵀ 0] are σ, then −σ, then the zeros of a T
                      // that is not square.
                      return Matrix.above(
                          Matrix.build(
                              paired - cluster,
                              root.columns(),
                              (i, j) ->
                                  (left.get(cluster + i, j) + right.get(cluster + i, j))
                                      / Math.sqrt(2 * (top - svd.value(cluster + i)))),
                          Matrix.build(
                              paired,
                              root.columns(),
                              (i, j) ->
                                  (left.get(i, j) - right.get(i, j))
                                      / Math.sqrt(2 * (top + svd.value(i)))),
                          Matrix.above(
                                  left.rowRange(paired, outputs), right.rowRange(paired, inputs))
                              .times(1 / Math.sqrt(top)));
                    })
                .toList())
        .timesOwnTranspose();
  }
}
