package org.loopwright.engine.synthesis.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Budget;

/**
 * The admissible Δ as the points of the box [−1, 1]ᵈ. A real parameter is one coordinate. A dynamic
 * block is an all-pass of first order, whose sign and corner take one coordinate. If it has several
 * channels it has rank one, with such an all-pass and a share in each. A worst case always has that
 * form.
 */
public final class Sampler {
  private static final int MOST_CORNER_BITS = 6;

  private final List<Delta> deltas;
  private final FrequencyGrid.Band band;

  /** The corners of the all-passes lie around a band of frequencies. */
  Sampler(List<Delta> deltas, FrequencyGrid.Band band) {
    this.deltas = deltas;
    this.band = band.widened(30);
  }

  static Sampler of(Problem problem, StateSpace controller) {
    List<Complex> poles = new ArrayList<>(Poles.of(problem.family().system()));
    poles.addAll(Poles.of(controller));
    return new Sampler(
        problem.family().deltas(), FrequencyGrid.Band.of(Poles.rates(poles, problem.sampleTime())));
  }

  /**
   * At most so many members of a problem's family, spread over it with the corners first, to draw.
   */
  public static List<Sample> spread(Problem problem, int most) {
    Sampler sampler = of(problem, StateSpace.gain(0));
    return sampler.points(most).stream().limit(most).map(point -> sampler.at(point, 1)).toList();
  }

  private static int coordinates(Delta delta) {
    return delta.isReal() || delta.size() == 1 ? 1 : 4 * delta.size();
  }

  int dimension() {
    return deltas.stream().mapToInt(Sampler::coordinates).sum();
  }

  /** Some corners of the box, and then so many points of a sequence that fills it evenly. */
  List<double[]> points(int inner) {
    int d = dimension();
    SplittableRandom random = new SplittableRandom(d);
    List<double[]> points = new ArrayList<>();
    for (int corner = 0; corner < 1 << Math.min(d, MOST_CORNER_BITS); corner++) {
      int bits = corner;
      points.add(
          IntStream.range(0, d)
              .mapToDouble(
                  i ->
                      (i < MOST_CORNER_BITS ? (bits >> i & 1) == 1 : random.nextBoolean()) ? 1 : -1)
              .toArray());
    }
    // The additive recurrence whose steps are the powers of the root of x^(d+1) = x + 1.
    double root =
        DoubleStream.iterate(2, x -> Math.pow(1 + x, 1.0 / (d + 1)))
            .skip(30)
            .findFirst()
            .orElseThrow();
    for (int k = 0; k < inner; k++) {
      int index = k;
      points.add(
          IntStream.range(0, d)
              .mapToDouble(i -> 2 * ((0.5 + index * Math.pow(root, -1 - i)) % 1) - 1)
              .toArray());
    }
    return points;
  }

  /** The Δ of a point, with every block enlarged by a scale. */
  Sample at(double[] point, double scale) {
    StateSpace whole = StateSpace.identity(0);
    Map<String, Double> values = new LinkedHashMap<>();
    int next = 0;
    for (Delta delta : deltas) {
      double[] own = Arrays.copyOfRange(point, next, next + coordinates(delta));
      next += own.length;
      if (delta.isReal()) {
        values.put(delta.name(), delta.valueAt(scale * own[0]));
      }
      StateSpace block =
          delta.isReal()
              ? StateSpace.identity(delta.size()).times(own[0])
              : delta.size() == 1
                  ? allPass(own[0])
                  : direction(own, 0).transposed().then(direction(own, own.length / 2));
      whole = whole.append(block.times(scale));
    }
    return new Sample(whole, values, values.size() < deltas.size());
  }

  /** The least scale at which a point is admissible. */
  double size(double[] point) {
    return deltas.stream().allMatch(Delta::isReal)
        ? Arrays.stream(point).map(Math::abs).max().orElse(0)
        : 1;
  }

  /** Its phase at any frequency goes once round the circle as the coordinate runs from −1 to 1. */
  private StateSpace allPass(double coordinate) {
    double share = coordinate < 0 ? 1 + coordinate : coordinate;
    double corner = band.low() * Math.pow(band.high() / band.low(), share);
    double root = Math.sqrt(2 * corner);
    return new StateSpace(Matrix.row(-corner), Matrix.row(root), Matrix.row(root), Matrix.row(-1))
        .times(coordinate < 0 ? -1 : 1);
  }

  /** A column of unit gain. */
  private StateSpace direction(double[] own, int first) {
    int size = own.length / 4;
    Matrix shares = Matrix.build(size, 1, (i, j) -> 1.001 + own[first + i]);
    return StateSpace.gain(shares.times(1 / shares.norm()))
        .then(
            IntStream.range(0, size)
                .mapToObj(i -> allPass(own[first + size + i]))
                .reduce(StateSpace::append)
                .orElseThrow());
  }

  /**
   * The point with the highest score that a pattern search finds from the best few of {@link
   * #points}.
   */
  double[] maximize(ToDoubleFunction<double[]> score, List<double[]> more, Budget budget) {
    record Scored(List<Double> point, double score) {}
    Function<double[], Scored> scored =
        point -> new Scored(Arrays.stream(point).boxed().toList(), score.applyAsDouble(point));
    List<Scored> tried = new ArrayList<>(List.of(scored.apply(new double[dimension()])));
    Stream.concat(more.stream(), points(Math.min(120, 20 + 20 * dimension())).stream())
        .takeWhile(unused -> !budget.isSpent())
        .map(scored)
        .forEach(tried::add);
    Comparator<Scored> falling = Comparator.comparingDouble(Scored::score).reversed();
    List<Scored> climbed = new ArrayList<>();
    for (Scored start : tried.stream().distinct().sorted(falling).limit(3).toList()) {
      Scored top = start;
      double step = 0.125;
      for (int sweep = 0; sweep < 40 && step > 1e-4 && !budget.isSpent(); sweep++) {
        Scored before = top;
        for (int move = 0; move < 2 * dimension(); move++) {
          double[] point = top.point.stream().mapToDouble(Double::doubleValue).toArray();
          point[move / 2] =
              Math.max(-1, Math.min(1, point[move / 2] + (move % 2 == 0 ? step : -step)));
          Scored trial = point[move / 2] == top.point.get(move / 2) ? top : scored.apply(point);
          top = trial.score > top.score ? trial : top;
        }
        step /= top.score > before.score ? 1 : 3;
      }
      climbed.add(top);
    }
    return Collections.min(climbed, falling).point.stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }
}
