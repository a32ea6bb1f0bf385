package org.loopwright.engine.synthesis.certificate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  /** How far beyond the poles the grid goes. */
  private static final double BEYOND = 30;

  /** A gain of this multiple of what is enough is as good as any, and far from a singular loop. */
  private static final double AMPLE = 4;

  /** The shares of γ from which a peak counts as active, and below which it is not probed. */
  private static final double ACTIVE = 0.97;

  private static final double MINOR = 0.7;

  /** A point of the closed right half-plane at which a plant's loop has a high gain. */
  record Spot(Loops.Member member, Complex point, double gain) {
    private boolean isNear(Spot other) {
      return member.equals(other.member) && point.minus(other.point).abs() <= 1e-3 * point.abs();
    }
  }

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

  /** The spots of the controller at a point, the highest first; none if its loop is ill-posed. */
  private static List<Spot> spots(Loops loops, double[] point, double enough) {
    try {
      return loops.members.stream()
          .flatMap(member -> new Sweep(loops, member, point).spots(enough).stream())
          .sorted(Comparator.comparingDouble(Spot::gain).reversed())
          .toList();
    } catch (NumericalException illPosed) {
      return List.of();
    }
  }

  /** The peaks that set the γ of the controller at a point. */
  static List<Spot> active(Loops loops, double[] point, double gamma) {
    return spots(loops, point, gamma).stream().filter(spot -> spot.gain > ACTIVE * gamma).toList();
  }

  /**
   * At most so many probes of a box: at the highest peak of its centre, at the active peaks of the
   * best controller, whose slopes cancel at an optimum, and at one more peak of the centre.
   */
  static List<Probe> probes(BoxedLoop loop, List<Spot> ofBest, int most, BooleanSupplier stop) {
    List<Spot> own = spots(loop.loops, loop.box().centre(), loop.enough());
    List<Spot> chosen = new ArrayList<>(own.subList(0, Math.min(1, own.size())));
    Stream.concat(
            ofBest.stream().limit(loop.box().size() + 1L),
            own.stream()
                .skip(1)
                .limit(ofBest.isEmpty() ? most : 1)
                .filter(spot -> spot.gain > MINOR * Math.min(own.get(0).gain, loop.enough())))
        .forEach(
            spot -> {
              if (chosen.stream().noneMatch(spot::isNear)) {
                chosen.add(spot);
              }
            });
    return chosen.stream()
        .takeWhile(spot -> !stop.getAsBoolean())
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
    double fastest = FrequencyGrid.Band.of(poles).high();
    spots.replaceAll(
        spot ->
            spot.gain > 2 * ample && spot.point.im() < 2 * fastest
                ? beside(spot.point, ample).orElse(spot)
                : spot);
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
    // This stands for an infinite frequency, and is the same for loops that are alike.
    double far = Math.pow(100, Math.ceil(Math.log10(band.high()) / 2) + 2);
    double[] grid =
        FrequencyGrid.merged(
            FrequencyGrid.through(poles, band.widened(BEYOND), POINTS_PER_DECADE),
            IntStream.rangeClosed(1, delay == 0 ? 0 : 80)
                .mapToDouble(i -> i * Math.PI / (4 * delay))
                .toArray(),
            new double[] {0, far});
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
