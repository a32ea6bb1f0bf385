package org.loopwright.engine.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.RandomSystems;

/** Interval arithmetic, against exact decimal arithmetic. */
class EnclosureTest {
  @Test
  void aProductHoldsTheExactOne() {
    RandomSystems random = new RandomSystems(1);
    for (int trial = 0; trial < 30; trial++) {
      Matrix a = random.matrix(3, 6).times(random.scaling(6, 8));
      Matrix b = random.matrix(6, 3);
      Enclosure square = Enclosure.of(a).times(b).times(Enclosure.of(a).times(b).transposed());
      BigDecimal exact = BigDecimal.ZERO;
      for (int j = 0; j < 3; j++) {
        exact = exact.add(entry(a, b, 0, j).multiply(entry(a, b, 1, j)));
      }
      assertThat(exact.subtract(new BigDecimal(square.middle().get(0, 1))).abs())
          .isLessThanOrEqualTo(new BigDecimal(square.radius().get(0, 1)));
      Enclosure tight = Enclosure.product(Matrix.identity(3), a, b);
      assertThat(entry(a, b, 1, 2).subtract(new BigDecimal(tight.middle().get(1, 2))).abs())
          .isLessThanOrEqualTo(new BigDecimal(tight.radius().get(1, 2)));
      assertThat(tight.radius().get(1, 2)).isLessThan(3 * Math.ulp(tight.middle().get(1, 2)));
      assertThat(square.radius().norm()).isLessThan(1e-12 * square.middle().norm());
    }
  }

  private static BigDecimal entry(Matrix a, Matrix b, int i, int j) {
    return IntStream.range(0, a.columns())
        .mapToObj(k -> new BigDecimal(a.get(i, k)).multiply(new BigDecimal(b.get(k, j))))
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  /** Small whole numbers make the singular matrix exact. */
  @Test
  void aSingularMatrixIsNeverProvedDefiniteButOneJustBeyondItIs() {
    SplittableRandom random = new SplittableRandom(2);
    for (int trial = 0; trial < 100; trial++) {
      int n = random.nextInt(2, 12);
      Matrix singular =
          Matrix.build(n, n - 1, (i, j) -> random.nextInt(-9, 10)).timesOwnTranspose();
      Matrix scales =
          Matrix.diagonal(
              random.ints(n, -30, 30).mapToDouble(power -> Math.scalb(1.0, power)).toArray());
      assertThat(Enclosure.of(scales.times(singular).times(scales)).isPositiveDefinite()).isFalse();
      Enclosure beyond = Enclosure.of(scales.times(singular.shifted(1e-8)).times(scales));
      assertThat(beyond.isPositiveDefinite()).isTrue();
      assertThat(beyond.widened(scales.times(scales).times(2e-8)).isPositiveDefinite()).isFalse();
    }
  }

  /** Small whole numbers make the right-hand side exact. */
  @Test
  void aSolutionHoldsTheExactOneAndASingularSetHasNone() {
    SplittableRandom random = new SplittableRandom(3);
    for (int trial = 0; trial < 50; trial++) {
      int n = random.nextInt(2, 10);
      Matrix singular =
          Matrix.build(n, n - 1, (i, j) -> random.nextInt(-9, 10)).timesOwnTranspose();
      Matrix regular = singular.shifted(0x1p-16);
      Matrix exact = Matrix.build(n, 2, (i, j) -> random.nextInt(-9, 10));
      Enclosure right = Enclosure.of(regular.times(exact));
      Enclosure found = Enclosure.of(regular).solve(right).orElseThrow();
      assertThat(
              Arrays.asList(
                  found.radius().minus(found.middle().minus(exact).magnitudes()).toArray()))
          .allMatch(row -> Arrays.stream(row).allMatch(room -> room >= 0 && room < 1e-3));
      assertThat(Enclosure.of(singular).solve(right)).isEmpty();
      assertThat(Enclosure.of(regular).widened(Matrix.identity(n).times(0x1p-16)).solve(right))
          .isEmpty();
    }
  }
}
