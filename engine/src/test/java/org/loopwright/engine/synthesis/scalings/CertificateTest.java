package org.loopwright.engine.synthesis.scalings;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.synthesis.Budget;

class CertificateTest {
  private static final Channels CHANNELS = new Channels(List.of(Delta.real("a", 1, -1, 1)));

  /**
   * ẋ = −x + wΔ + w + u, zΔ = x, z = x, y = x + w. Where y = 0, a signal of rate λ has w = −x and
   * wΔ = (λ + 2) x.
   */
  private static final Trajectories EQUATIONS =
      new Trajectories(
          new GeneralizedPlant(
              StateSpace.unpacked(
                  Matrix.of(
                      new double[][] {{-1, 1, 1, 1}, {1, 0, 0, 0}, {1, 0, 0, 0}, {1, 0, 1, 0}}),
                  1),
              1,
              1),
          CHANNELS,
          Matrix.identity(1),
          Matrix.identity(3),
          1,
          Set.of());

  private static Optional<Trajectories.Exact> signal(double rate, double error) {
    return EQUATIONS.near(
        Matrix.column(1, rate + 2, error - 1), Matrix.row((1 - rate) / (1 + rate)));
  }

  @Test
  void aGrowingSignalIsEnclosedAndADecayingOneRefused() {
    Trajectories.Exact exact = signal(3, 1e-9).orElseThrow();
    assertThat(Math.abs(exact.inputs().middle().get(1, 0) + 1))
        .isLessThan(exact.inputs().radius().get(1, 0))
        .isLessThan(1e-7);
    assertThat(signal(-0.5, 0)).isEmpty();
    assertThat(signal(-1e-13, 0)).isEmpty();
  }

  @Test
  void aCutIsRoundedToTheSafeSideAndAWrongSignalProvesNoMore() {
    // With λ = 3, the inequality demands s (1 − 25) + 1/γ − γ < 0.
    double[] s = {0.01};
    double truth = (Math.sqrt(0.24 * 0.24 + 4) - 0.24) / 2;
    assertThat(
            Cut.of(signal(3, 0).orElseThrow(), EQUATIONS.none(), CHANNELS)
                .orElseThrow()
                .bound(s, s))
        .isBetween(truth - 1e-9, truth);
    for (double error : new double[] {1e-6, 1e-3, 0.1, 0.9}) {
      double bound =
          signal(3, error)
              .flatMap(wrong -> Cut.of(wrong, EQUATIONS.none(), CHANNELS))
              .map(cut -> cut.bound(s, s))
              .orElse(0.0);
      assertThat(bound).isLessThan(truth);
    }
  }

  private static Cut cut(double a, double b) {
    return new Cut(new double[] {a}, new double[] {b}, 0, 0, 1);
  }

  @Test
  void cutsMustExcludeEveryScaling() {
    double[] usual = {100};
    assertThat(Cover.bound(List.of(cut(4, 0), cut(0, 9)), usual, Budget.unlimited()))
        .isBetween(5.99, 6.0);
    assertThat(Cover.bound(List.of(cut(4, 9)), usual, Budget.unlimited())).isBetween(11.99, 12.0);
    assertThat(Cover.bound(List.of(cut(-1e-30, 9)), usual, Budget.unlimited())).isZero();
    assertThat(Cover.bound(List.of(), usual, Budget.unlimited())).isZero();
  }

  @Test
  void theCoverNeverExceedsTheCutsAtAnyPoint() {
    Random random = new Random(2);
    for (int trial = 0; trial < 20; trial++) {
      List<Cut> cuts =
          Stream.concat(
                  Stream.of(new Cut(new double[] {0.1, 0.1}, new double[] {0.1, 0.1}, 0, 0, 1)),
                  Stream.generate(
                          () ->
                              new Cut(
                                  random.doubles(2, -1, 1).toArray(),
                                  random.doubles(2, -1, 1).toArray(),
                                  random.nextDouble(),
                                  1,
                                  1))
                      .limit(6))
              .toList();
      double least = Double.POSITIVE_INFINITY;
      for (int i = 0; i < 101 * 101; i++) {
        double[] s = {
          Math.exp((i % 101 - 50) * 0.08), Math.exp((Math.floorDiv(i, 101) - 50) * 0.08)
        };
        least =
            Math.min(
                least,
                cuts.stream()
                    .mapToDouble(cut -> cut.estimate(s, new double[] {1 / s[0], 1 / s[1]}))
                    .max()
                    .orElseThrow());
      }
      assertThat(Cover.bound(cuts, new double[] {1, 1}, Budget.unlimited()))
          .isBetween(0.9 * least, least);
    }
  }
}
