package org.loopwright.engine.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.StateSpace;

/**
 * The closed-loop poles of k L under negative feedback as k grows from zero, for a square loop L.
 *
 * <p>The step in k shrinks until each pole moves little beside its size and beside its distance to
 * the others, so that matching nearest poles follows the branches, through break points too. Each
 * step costs at most one eigenvalue computation, and larger loops get a coarser resolution.
 *
 * @param gains the values of k, ascending from 0
 * @param branches for each open-loop pole, its position at each gain
 */
public record RootLocus(List<Double> gains, List<List<Complex>> branches) {
  private static final double FAR = 100;
  private static final double LEAST_LOG_STEP = 1e-4;

  /** Copies the lists. */
  public RootLocus {
    gains = List.copyOf(gains);
    branches = branches.stream().map(List::copyOf).toList();
  }

  public static RootLocus of(StateSpace openLoop) {
    StateSpace loop = openLoop.balanced();
    int n = loop.order();
    double centre = loop.isSampled() ? 1 : 0;
    List<Complex> current = Poles.of(loop);
    FrequencyGrid.Band band =
        FrequencyGrid.Band.of(
            Stream.of(current, Zeros.of(loop), poles(loop, 1).orElse(current))
                .flatMap(List::stream)
                .map(root -> root.minus(Complex.real(centre)))
                .toList());
    int budget = (int) Math.max(40, Math.min(1500, 1e8 / Math.pow(n + 1, 3)));
    double resolution = Math.max(0.04, 30.0 / budget);
    List<Double> gains = new ArrayList<>(List.of(0.0));
    List<List<Complex>> branches =
        current.stream().<List<Complex>>map(pole -> new ArrayList<>(List.of(pole))).toList();
    Optional<LocusTracker> tracker =
        loop.isSiso() ? Optional.of(new LocusTracker(Zeros.factor(loop))) : Optional.empty();
    double logGain = Math.log(1e-30);
    double step = 8;
    for (int trial = 0; trial < budget && logGain < Math.log(1e30) && n > 0; trial++) {
      List<Complex> previous = current;
      double gain = Math.exp(logGain + step);
      List<Complex> next =
          tracker
              .flatMap(quick -> quick.moved(previous, gain))
              .or(() -> poles(loop, gain).map(found -> matched(previous, found)))
              .orElse(previous);
      double strain = strain(previous, next, centre, band) / resolution;
      // Once the budget runs low, finishing the branches matters more than their smoothness.
      double leastStep = trial < 0.8 * budget ? LEAST_LOG_STEP : 0.3;
      if (strain <= 1 || step <= leastStep) {
        logGain += step;
        gains.add(Math.exp(logGain));
        IntStream.range(0, n).forEach(i -> branches.get(i).add(next.get(i)));
        current = next;
        if (logGain > Math.log(FAR)
            && next.stream().anyMatch(pole -> pole.abs() > FAR * FAR * band.high())
            && strain < 0.1) {
          break;
        }
      }
      step = Math.max(leastStep, Math.min(8, step * Math.max(0.2, Math.min(2, 0.8 / strain))));
    }
    return new RootLocus(gains, branches);
  }

  private static Optional<List<Complex>> poles(StateSpace loop, double gain) {
    try {
      return Optional.of(
          Eigen.valuesOf(
              loop.a()
                  .minus(
                      loop.b()
                          .times(loop.d().times(gain).shifted(1).solve(loop.c().times(gain))))));
    } catch (NumericalException poleAtInfinity) {
      return Optional.empty();
    }
  }

  /** Orders the new poles like the old ones, pairing the closest first. */
  private static List<Complex> matched(List<Complex> old, List<Complex> found) {
    int n = old.size();
    double[] distances =
        IntStream.range(0, n * n)
            .mapToDouble(k -> old.get(k / n).minus(found.get(k % n)).abs())
            .toArray();
    List<Complex> result = new ArrayList<>(old);
    boolean[] placed = new boolean[n];
    boolean[] taken = new boolean[n];
    for (int k :
        IntStream.range(0, n * n)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> distances[k]))
            .toList()) {
      if (!placed[k / n] && !taken[k % n]) {
        placed[k / n] = true;
        taken[k % n] = true;
        result.set(k / n, found.get(k % n));
      }
    }
    return result;
  }

  /** The largest move of a pole, relative to the room that it has. */
  private static double strain(
      List<Complex> from, List<Complex> to, double centre, FrequencyGrid.Band band) {
    double worst = 0;
    for (int i = 0; i < from.size(); i++) {
      Complex pole = from.get(i);
      double size = pole.minus(Complex.real(centre)).abs() + 0.1 * band.low();
      double gap = Double.POSITIVE_INFINITY;
      for (int j = 0; j < from.size(); j++) {
        gap = j == i ? gap : Math.min(gap, from.get(j).minus(pole).abs());
      }
      if (size < FAR * band.high()) {
        worst = Math.max(worst, to.get(i).minus(pole).abs() / Math.min(size, 0.1 * size + 5 * gap));
      }
    }
    return worst;
  }
}
