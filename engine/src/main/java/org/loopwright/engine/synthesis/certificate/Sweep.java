package org.loopwright.engine.synthesis.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Resolvent;
import org.loopwright.engine.linalg.ScalarSearch;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.WeightedLoop;

/**
 * Finds where a loop's response is largest: at its peaks, and beside an unstable pole. That only
 * guides the search; no proof rests on it.
 */
final class Sweep {
  private static final double POINTS_PER_DECADE = 6;

  /** How far beyond the poles the grid goes. Its last point stands for an infinite frequency. */
  private static final double BEYOND = 30;

  private static final double FAR = 1e5;

  /** A gain of this multiple of what is enough is as good as any, and far from a singular loop. */
  private static final double AMPLE = 4;

  private static final double MINOR = 0.3;

  private record Spot(Loops.Member member, Complex point, double gain) {}

  private final Loops.Member member;
  private final List<Complex> poles;
  private final Resolvent response;
  private final DoubleUnaryOperator onAxis;

  private Sweep(Loops loops, Loops.Member member, double[] point) {
    this.member = member;
    StateSpace closed = member.rational().close(StateSpace.gain(loops.gainAt(point))).balanced();
    poles = Eigen.valuesOf(closed.a());
    response = new Resolvent(closed.a(), closed.b(), closed.c(), closed.d());
    if (member.delay() == 0) {
      onAxis = frequency -> gainAt(new Complex(0, frequency));
    } else {
      WeightedLoop exact =
          WeightedLoop.of(member.problem(), loops.task.form().deliver(loops.coreAt(point)));
      onAxis =
          frequency -> {
            double gain = exact.at(frequency).gain();
            return Double.isFinite(gain) ? gain : gainAt(new Complex(0, frequency));
          };
    }
  }

  /** At most so many probes of a box, the strongest first; none if its centre is ill-posed. */
  static List<Probe> probes(BoxedLoop loop, int most) {
    List<Spot> spots = new ArrayList<>();
    try {
      for (Loops.Member member : loop.loops.members) {
        spots.addAll(new Sweep(loop.loops, member, loop.box().centre()).spots(loop.enough()));
      }
    } catch (NumericalException illPosed) {
      return List.of();
    }
    spots.sort(Comparator.comparingDouble(Spot::gain).reversed());
    double least = spots.isEmpty() ? 0 : MINOR * Math.min(spots.get(0).gain, loop.enough());
    return spots.stream()
        .filter(spot -> spot.gain > least)
        .flatMap(spot -> Probe.at(loop, spot.member, spot.point).stream())
        .filter(probe -> probe.gain() > 0)
        .limit(most)
        .toList();
  }

  private double gainAt(Complex point) {
    return response.at(point).gain();
  }

  private List<Spot> spots(double enough) {
    List<Spot> spots = peaks();
    double highest =
        spots.stream().mapToDouble(Spot::gain).filter(Double::isFinite).max().orElse(1);
    double ample = AMPLE * (Double.isFinite(enough) ? enough : highest);
    spots.replaceAll(spot -> spot.gain > 2 * ample ? beside(spot.point, ample).orElse(spot) : spot);
    poles.stream()
        .filter(pole -> pole.re() > 0 && pole.im() >= 0)
        .forEach(pole -> beside(pole, ample).ifPresent(spots::add));
    return spots;
  }

  /** The farthest point to the right of a pole or peak that has a gain. */
  private Optional<Spot> beside(Complex point, double gain) {
    double reach = Math.max(point.abs(), FrequencyGrid.Band.of(poles).middle());
    for (double offset = reach; offset > 1e-12 * reach; offset /= 2) {
      Complex moved = point.plus(Complex.real(offset));
      double found = gainAt(moved);
      if (found >= gain) {
        return Optional.of(new Spot(member, moved, found));
      }
    }
    return Optional.empty();
  }

  private List<Spot> peaks() {
    FrequencyGrid.Band band = FrequencyGrid.Band.of(poles);
    double delay = member.delay();
    double[] grid =
        FrequencyGrid.merged(
            FrequencyGrid.through(poles, band.widened(BEYOND), POINTS_PER_DECADE),
            IntStream.rangeClosed(1, delay == 0 ? 0 : 80)
                .mapToDouble(i -> i * Math.PI / (4 * delay))
                .toArray(),
            new double[] {0, FAR * band.high()});
    List<ScalarSearch.Sample> samples =
        Arrays.stream(grid)
            .mapToObj(
                frequency -> new ScalarSearch.Sample(frequency, onAxis.applyAsDouble(frequency)))
            .toList();
    List<Spot> peaks = new ArrayList<>();
    int last = grid.length - 1;
    for (int i = 0; i <= last; i++) {
      ScalarSearch.Sample top = samples.get(i);
      if ((i == 0 || top.value() > samples.get(i - 1).value())
          && (i == last || top.value() >= samples.get(i + 1).value())) {
        if (i > 0 && i < last && Double.isFinite(top.value())) {
          top = ScalarSearch.maximum(onAxis, samples.get(i - 1), top, samples.get(i + 1), 1e-6);
        }
        peaks.add(new Spot(member, new Complex(0, top.x()), top.value()));
      }
    }
    return peaks;
  }
}
