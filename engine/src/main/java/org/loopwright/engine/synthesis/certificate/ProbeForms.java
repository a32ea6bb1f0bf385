package org.loopwright.engine.synthesis.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Enclosure;
import org.loopwright.engine.linalg.Matrix;

/**
 * The signals of several probes as linear forms in one vector ξ = [1; q₁; q₂; …], and the check of
 * an S-procedure on them, which uses nothing of the solver but its numbers.
 */
final class ProbeForms {
  /** A weight zⱼ for each probe, and a D and a G for each coordinate. */
  record Multipliers(List<Double> weights, List<Matrix> scalings, List<Matrix> skews) {
    double total() {
      return weights.stream().mapToDouble(Double::doubleValue).sum();
    }
  }

  /** The z of each probe. */
  final List<Enclosure> errors = new ArrayList<>();

  /** The p of each coordinate, for all probes, scaled to about unit size. */
  final List<Enclosure> intoDelta = new ArrayList<>();

  /** Its q = δ p. */
  final List<Matrix> outOfDelta = new ArrayList<>();

  private final int size;

  ProbeForms(BoxedLoop loop, List<Probe> probes) {
    int channels = 2 * loop.firstChannel(loop.coordinates());
    size = 1 + channels * probes.size();
    Matrix identity = Matrix.identity(size);
    List<Enclosure> into = new ArrayList<>();
    List<Matrix> outOf = new ArrayList<>();
    for (int j = 0; j < probes.size(); j++) {
      Matrix own = identity.rowRange(1 + j * channels, 1 + (j + 1) * channels);
      double[] scales = scalesOf(probes.get(j).toChannels().middle());
      Matrix signals = Matrix.above(identity.rowRange(0, 1), Matrix.diagonal(scales).times(own));
      Matrix inverse = Matrix.diagonal(Arrays.stream(scales).map(scale -> 1 / scale).toArray());
      errors.add(probes.get(j).toErrors().times(signals));
      into.add(Enclosure.of(inverse).times(probes.get(j).toChannels()).times(signals));
      outOf.add(own);
    }
    for (int i = 0; i < loop.coordinates(); i++) {
      int first = 2 * loop.firstChannel(i);
      int end = 2 * loop.firstChannel(i + 1);
      intoDelta.add(
          Enclosure.above(
              into.stream().map(p -> p.block(first, end, 0, size)).toArray(Enclosure[]::new)));
      outOfDelta.add(
          Matrix.above(outOf.stream().map(q -> q.rowRange(first, end)).toArray(Matrix[]::new)));
    }
  }

  /** The rough size of each p, as a power of two, so that scaling by it is exact. */
  private static double[] scalesOf(Matrix toChannels) {
    Matrix atCentre = toChannels.columnRange(0, 1).magnitudes();
    Matrix fedBack = toChannels.columnRange(1, toChannels.columns()).magnitudes().times(atCentre);
    // Under a high loop gain, the signals are smaller than at the centre by that gain.
    double loopGain = Math.max(1, fedBack.norm() / atCentre.norm());
    Matrix sizes = atCentre.plus(fedBack).times(1 / (loopGain * loopGain));
    double whole = sizes.norm();
    return IntStream.range(0, toChannels.rows())
        .mapToDouble(i -> sizes.rowRange(i / 2 * 2, i / 2 * 2 + 2).norm())
        .map(size -> whole > 0 ? Balancing.powerOfTwo(Math.max(size, 1e-4 * whole)) : 1)
        .toArray();
  }

  /** The quadratic form of ξ that is 1. */
  Matrix constant() {
    return Matrix.identity(size).columnRange(0, 1).timesOwnTranspose();
  }

  /**
   * Whether it is proved that some probe has |z| > γ for every controller of the box. That follows
   * if Σ zⱼ (|z|² − γ²) − Σ (pᵀ D p − qᵀ D q + 2 pᵀ G q) is positive definite, because with q = δ
   * p, a positive D and a skew G, no term of the second sum is negative.
   */
  boolean proves(double gamma, Multipliers multipliers) {
    if (!(gamma > 0) || !multipliers.weights.stream().allMatch(Double::isFinite)) {
      return false;
    }
    Enclosure level = Enclosure.of(constant()).times(gamma).times(gamma);
    Enclosure form = Enclosure.of(Matrix.zeros(size, size));
    for (int j = 0; j < errors.size(); j++) {
      Enclosure z = errors.get(j);
      form =
          form.plus(
              z.transposed().times(z).minus(level).times(Math.max(0, multipliers.weights.get(j))));
    }
    for (int i = 0; i < intoDelta.size(); i++) {
      Enclosure p = intoDelta.get(i);
      Enclosure q = Enclosure.of(outOfDelta.get(i));
      Enclosure d = Enclosure.of(multipliers.scalings.get(i));
      Enclosure half = Enclosure.of(multipliers.skews.get(i));
      if (!d.isPositiveDefinite()) {
        return false;
      }
      form =
          form.minus(d.congruence(p))
              .plus(d.congruence(q))
              .minus(p.transposed().times(half.minus(half.transposed())).times(q));
    }
    return form.isPositiveDefinite();
  }

  /** The δ that fits q = δ p best, given the moments ξ ξᵀ. It is optimal if their rank is one. */
  List<Double> optimizer(Matrix moments) {
    return IntStream.range(0, intoDelta.size())
        .mapToObj(
            i -> {
              Matrix p = intoDelta.get(i).middle();
              Matrix weighted = p.times(moments);
              return weighted.dot(p) > 0 ? weighted.dot(outOfDelta.get(i)) / weighted.dot(p) : 0;
            })
        .toList();
  }
}
