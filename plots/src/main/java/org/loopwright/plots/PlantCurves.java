package org.loopwright.plots;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.SisoResponse;
import org.loopwright.engine.analysis.Zeros;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightedProblem;

/** What the charts show of a problem before there is any controller. Computed on demand. */
public final class PlantCurves {
  private static final double MOST_DECADES = 9;
  private static final double BEYOND_DATA = 4;

  final Problem problem;
  final Model plant;
  final List<Complex> poles;
  final List<Complex> zeros;
  final Band band;
  final Lazy<Bode> bode;
  final Lazy<Optional<Bode>> measured;

  /** The other plants of the set, on the same band. */
  final List<PlantCurves> others;

  public PlantCurves(Problem problem) {
    this(problem, null);
  }

  private PlantCurves(Problem problem, @Nullable Band shared) {
    this.problem = problem;
    plant = problem.loopPlant();
    poles = Poles.of(plant.rational());
    zeros =
        plant.rational().inputs() == plant.rational().outputs()
            ? Zeros.of(plant.rational())
            : List.of();
    band = shared == null ? coveringBand() : shared;
    others =
        problem.members().stream().skip(1).map(member -> new PlantCurves(member, band)).toList();
    bode = new Lazy<>(() -> Bode.of(plant, band));
    measured = new Lazy<>(() -> plant.measured().map(this::bodeOf));
  }

  private Bode bodeOf(MeasuredResponse data) {
    int[] points = data.outline();
    double[] grid = Arrays.stream(points).mapToDouble(data::frequency).toArray();
    return plant.rational().isSiso()
        ? Bode.beside(SisoResponse.of(plant), grid, i -> data.value(points[i], 0, 0))
        : Bode.ofGains(grid, i -> data.value(points[i]).singularValues());
  }

  /** Another plant, on the same band. */
  PlantCurves beside(Problem member) {
    return new PlantCurves(member, band);
  }

  public Problem problem() {
    return problem;
  }

  /** Whether the two differ in their weights at most, and share a band. */
  boolean hasPlantsOf(PlantCurves other) {
    return plant.equals(other.plant)
        && band.equals(other.band)
        && others.stream()
            .map(member -> member.plant)
            .toList()
            .equals(other.others.stream().map(member -> member.plant).toList());
  }

  /**
   * Whole decades around the plant's dynamics and the corners of the weights, or a little more than
   * its data cover.
   */
  private Band coveringBand() {
    if (plant.measured().isPresent()) {
      MeasuredResponse data = plant.measured().get();
      return new Band(data.lowest(), data.highest())
          .widened(BEYOND_DATA)
          .belowNyquist(problem.sampleTime());
    }
    List<Complex> marks = new ArrayList<>(Poles.rates(poles, problem.sampleTime()));
    marks.add(Complex.real(1 / plant.delay()));
    if (problem instanceof WeightedProblem weighted) {
      weighted
          .weights()
          .models()
          .forEach(
              (name, weight) ->
                  marks.addAll(
                      Poles.rates(
                          name.equals("W1")
                              ? Stream.concat(
                                      Poles.of(weight.rational()).stream(),
                                      Zeros.of(weight.rational()).stream())
                                  .toList()
                              : Zeros.of(weight.rational()),
                          weight.rational().sampleTime())));
    }
    Band core = Band.of(marks);
    Poles.rates(zeros, problem.sampleTime()).stream()
        .filter(zero -> zero.abs() > core.low() / 100 && zero.abs() < core.high() * 10)
        .forEach(marks::add);
    Band all = Band.of(marks);
    double high = Math.ceil(Math.log10(all.high() * 8));
    double low = Math.max(high - MOST_DECADES, Math.floor(Math.log10(all.low() / 8)));
    return new Band(
            Math.pow(10, low), problem.sampleTime() > 0 ? Double.MAX_VALUE : Math.pow(10, high))
        .belowNyquist(problem.sampleTime());
  }

  /** The gains that a closed-loop map would stay under if γ were 1; nothing if it has no weight. */
  Optional<Bode> bound(Channel channel) {
    if (!(problem instanceof WeightedProblem weighted) || weighted.weightsOn(channel).isEmpty()) {
      return Optional.empty();
    }
    List<FrequencyResponse> weights =
        weighted.weightsOn(channel).stream()
            .map(name -> FrequencyResponse.of(weighted.weight(name).orElseThrow()))
            .toList();
    List<Complex> roots =
        weighted.weightsOn(channel).stream()
            .map(name -> weighted.weight(name).orElseThrow())
            .flatMap(weight -> Stream.concat(Poles.of(weight).stream(), Zeros.of(weight).stream()))
            .toList();
    double[] grid =
        FrequencyGrid.through(
            Poles.rates(roots, problem.sampleTime()), band, Bode.POINTS_PER_DECADE / 2);
    return Optional.of(
        Bode.ofGains(
            grid, i -> inverseGains(weights.stream().map(weight -> weight.at(grid[i])).toList())));
  }

  /** Weights of one size pair off channel by channel; otherwise only their weakest gains count. */
  private static double[] inverseGains(List<ComplexMatrix> sides) {
    ComplexMatrix first = sides.get(0);
    ComplexMatrix last = sides.get(sides.size() - 1);
    double[] gains =
        sides.size() == 1
            ? first.singularValues()
            : first.columns() == last.rows()
                ? first.times(last).singularValues()
                : new double[] {
                  Arrays.stream(first.singularValues()).min().orElse(0)
                      * Arrays.stream(last.singularValues()).min().orElse(0)
                };
    return IntStream.range(0, gains.length)
        .mapToDouble(i -> 1 / gains[gains.length - 1 - i])
        .toArray();
  }
}
