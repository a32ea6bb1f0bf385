package org.loopwright.engine.analysis;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.ScalarSearch;
import org.loopwright.engine.linalg.ScalarSearch.Sample;

/** A gain and a frequency, possibly infinite, at which it is attained. */
public record Peak(double value, double frequency) {
  /** The peak gain of an unstable system. */
  public static final Peak UNBOUNDED = new Peak(Double.POSITIVE_INFINITY, Double.NaN);

  private static final int REFINED = 12;

  /** The highest value on an ascending grid, after climbing its highest local maxima to the top. */
  public static Peak search(DoubleUnaryOperator gain, double[] grid) {
    Sample[] samples =
        Arrays.stream(grid)
            .mapToObj(w -> new Sample(w, gain.applyAsDouble(w)))
            .filter(sample -> !Double.isNaN(sample.value()))
            .toArray(Sample[]::new);
    Stream<Sample> climbed =
        IntStream.range(1, samples.length - 1)
            .filter(
                i ->
                    samples[i].value() >= samples[i - 1].value()
                        && samples[i].value() > samples[i + 1].value())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -samples[i].value()))
            .limit(REFINED)
            .map(
                i -> ScalarSearch.maximum(gain, samples[i - 1], samples[i], samples[i + 1], 1e-13));
    return Stream.concat(Arrays.stream(samples), climbed)
        .map(sample -> new Peak(sample.value(), sample.x()))
        .reduce(Peak::max)
        .orElse(new Peak(0, 0));
  }

  /** The higher peak, and this one if they are level. */
  public Peak max(Peak other) {
    return other.value > value ? other : this;
  }
}
