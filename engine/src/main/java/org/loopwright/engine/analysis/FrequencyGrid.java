package org.loopwright.engine.analysis;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;

/** Frequency grids that are logarithmic, and denser wherever a lightly damped root acts. */
public final class FrequencyGrid {
  /** How near, relatively, the grid comes to a root on the axis. */
  private static final double NEAREST = 1e-11;

  private FrequencyGrid() {}

  /** A closed range of frequencies. */
  public record Band(double low, double high) {
    /** The band of the magnitudes of the nonzero roots, or 1 rad/s if there is none. */
    public static Band of(List<Complex> roots) {
      DoubleSummaryStatistics sizes =
          roots.stream()
              .mapToDouble(Complex::abs)
              .filter(size -> size > 0 && Double.isFinite(size))
              .summaryStatistics();
      return sizes.getCount() == 0 ? new Band(1, 1) : new Band(sizes.getMin(), sizes.getMax());
    }

    public Band widened(double factor) {
      return new Band(low / factor, high * factor);
    }

    /** The part below the Nyquist frequency of a sample time, if that is not 0. */
    public Band belowNyquist(double sampleTime) {
      double nyquist = Math.PI / sampleTime;
      return new Band(Math.min(low, nyquist / 100), Math.min(high, nyquist));
    }

    /** The geometric middle. */
    public double middle() {
      return Math.sqrt(low) * Math.sqrt(high);
    }
  }

  /** Points spaced evenly on a logarithmic scale, both ends included. */
  public static double[] logarithmic(Band band, double perDecade) {
    double decades = Math.log10(band.high()) - Math.log10(band.low());
    int steps = Math.max(1, (int) Math.ceil(decades * perDecade));
    return IntStream.rangeClosed(0, steps)
        .mapToDouble(i -> i == steps ? band.high() : band.low() * Math.pow(10, decades * i / steps))
        .toArray();
  }

  /**
   * A logarithmic grid with more points on both flanks of each resonance, at distances that grow
   * from its width to the spacing of the grid. No point lies on an undamped root.
   */
  public static double[] through(List<Complex> roots, Band band, double perDecade) {
    DoubleStream.Builder extra = DoubleStream.builder();
    double spacing = Math.log(10) / perDecade;
    for (Complex root : roots) {
      double centre = root.im();
      double width = Math.abs(root.re());
      if (centre > 0 && width < 3 * spacing * centre) {
        if (width > 0) {
          extra.add(centre);
        }
        for (double offset = Math.max(0.4 * width, NEAREST * centre);
            offset < 2 * spacing * centre;
            offset *= offset < 4 * width ? 1.7 : 3) {
          extra.add(centre - offset).add(centre + offset);
        }
      }
    }
    Set<Double> undamped =
        roots.stream().filter(root -> root.re() == 0).map(Complex::im).collect(Collectors.toSet());
    return Arrays.stream(
            merged(
                logarithmic(band, perDecade),
                extra.build().filter(w -> w > band.low() && w < band.high()).toArray()))
        .filter(w -> !undamped.contains(w))
        .toArray();
  }

  /** The ascending union of sets of frequencies, without near repeats. */
  public static double[] merged(double[]... parts) {
    double[] all = Arrays.stream(parts).flatMapToDouble(Arrays::stream).sorted().toArray();
    return IntStream.range(0, all.length)
        .filter(i -> i == 0 || all[i] > all[i - 1] * (1 + 1e-13))
        .mapToDouble(i -> all[i])
        .toArray();
  }
}
