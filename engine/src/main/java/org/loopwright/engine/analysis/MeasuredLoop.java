package org.loopwright.engine.analysis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.ScalarSearch;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.StateSpace;

/**
 * A controller under u = K (r − y) around a measured response, with no model.
 *
 * <p>Stability comes from the phase of f = det(I + G K) · sᵛ · Π(s − pole of K), where G has v
 * integrators in all. The zeros of f are the closed-loop poles, and it has no pole on the axis, so
 * the number of unstable ones follows from how far its phase turns and from the plant's unstable
 * poles. That rests on the response between and beyond the points, and {@link #doubts()} says when
 * it matters.
 */
public final class MeasuredLoop {
  private static final double BEYOND = 1e3;
  private static final double POINTS_PER_DECADE = 6;

  /**
   * The phase is followed in steps of at most so many radians, halving so many times if need be.
   */
  private static final double STEP = 1;

  private static final int MOST_HALVINGS = 24;

  /**
   * Between two points, a larger turn of det(I + L) could as well have gone the other way round.
   */
  private static final double DOUBTFUL_TURN = 2;

  /** So many peaks are refined, and more if they are nearly as high, as they are after tuning. */
  private static final int CLIMBED = 3;

  private static final int MOST_CLIMBED = 16;
  private static final double RIVAL = 0.99;
  private static final int MOST_WIDENINGS = 5;

  private final MeasuredResponse data;

  private final FrequencyResponse response;
  private final List<Complex> poles;
  private final double[] grid;
  private final List<FeedbackLoop.Response> onGrid;

  /** Takes a controller that fits the response. */
  public MeasuredLoop(MeasuredResponse data, StateSpace controller) {
    this.data = data;

    double sampleTime = data.sampleTime();
    response = FrequencyResponse.of(controller);
    poles =
        Poles.of(controller).stream()
            .map(pole -> Bilinear.toContinuous(pole, sampleTime))
            .filter(Complex::isFinite)
            .toList();
    List<Complex> roots = new ArrayList<>(poles);
    Zeros.of(controller).stream()
        .map(zero -> Bilinear.toContinuous(zero, sampleTime))
        .filter(Complex::isFinite)
        .forEach(roots::add);
    List<Complex> marks = new ArrayList<>(roots);
    marks.add(Complex.real(data.lowest()));
    marks.add(Complex.real(Bilinear.warp(data.highest(), sampleTime)));
    FrequencyGrid.Band band = FrequencyGrid.Band.of(marks).widened(BEYOND);
    // A faint integrator crosses over far below every root, and f is not real until further down
    // still.
    for (int i = 0; i < MOST_WIDENINGS && isYetToCross(band.low()); i++) {
      band = new FrequencyGrid.Band(band.low() / BEYOND, band.high());
    }
    double[] own =
        Arrays.stream(FrequencyGrid.through(roots, band, POINTS_PER_DECADE))
            .map(w -> Bilinear.unwarp(w, sampleTime))
            .toArray();
    grid =
        FrequencyGrid.merged(
            own, Arrays.stream(data.outline()).mapToDouble(data::frequency).toArray());
    onGrid = Arrays.stream(grid).mapToObj(this::at).toList();
  }

  private boolean isYetToCross(double frequency) {
    double[] here = smallerLoop(at(frequency)).singularValues();
    double[] lower = smallerLoop(at(frequency / 10)).singularValues();
    return IntStream.range(0, here.length).anyMatch(k -> here[k] < 30 && lower[k] > 3 * here[k]);
  }

  public FeedbackLoop.Response at(double frequency) {
    return new FeedbackLoop.Response(data.at(frequency), response.at(frequency));
  }

  /** The frequencies of the grid that lie within the data's band. */
  public double[] measuredGrid() {
    return Arrays.stream(grid).filter(w -> w >= data.lowest() && w <= data.highest()).toArray();
  }

  /**
   * The closed-loop poles in the right half-plane or at the origin. A negative count shows that the
   * plant has more than it is said to.
   */
  int unstablePoles() {
    double phase = phase(grid[0], onGrid.get(0));
    // f is real at ω = 0, and turns little on the way to the first point.
    double turned = Math.IEEEremainder(phase, Math.PI);
    // A quarter turn there is a closed-loop pole at the origin, which the contour passes on its
    // left.
    turned = turned > Math.PI / 4 ? turned - Math.PI : turned;
    for (int i = 1; i < grid.length; i++) {
      double next = phase(grid[i], onGrid.get(i));
      turned += turn(grid[i - 1], phase, grid[i], next, 0);
      phase = next;
    }
    return Double.isNaN(turned)
        ? Integer.MAX_VALUE
        : data.unstablePoles()
            + (int) Math.round((poles.size() + integrators()) / 2.0 - turned / Math.PI);
  }

  public boolean isStable() {
    return unstablePoles() == 0;
  }

  private boolean reachesPastData() {
    return IntStream.range(0, grid.length)
        .anyMatch(i -> grid[i] >= data.highest() && gains(i)[0] >= 1);
  }

  private double turn(double from, double fromPhase, double to, double toPhase, int depth) {
    double turn = Math.IEEEremainder(toPhase - fromPhase, 2 * Math.PI);
    if (!(Math.abs(turn) > STEP) || depth == MOST_HALVINGS) {
      return turn;
    }
    double middle = 0.5 * (from + to);
    double phase = phase(middle, at(middle));
    return turn(from, fromPhase, middle, phase, depth + 1)
        + turn(middle, phase, to, toPhase, depth + 1);
  }

  /** The phase of f, up to whole turns. */
  private double phase(double frequency, FeedbackLoop.Response open) {
    double w = Bilinear.warp(frequency, data.sampleTime());
    double sum = returnPhase(open) + integrators() * Math.PI / 2;
    for (Complex pole : poles) {
      sum += Math.atan2(w - pole.im(), -pole.re());
    }
    return sum;
  }

  private int integrators() {
    return data.integrators() * Math.min(data.inputs(), data.outputs());
  }

  private double returnPhase(FeedbackLoop.Response open) {
    ComplexMatrix loop = smallerLoop(open);
    return ComplexMatrix.identity(loop.rows()).plus(loop).determinant().arg();
  }

  private ComplexMatrix smallerLoop(FeedbackLoop.Response open) {
    return data.outputs() <= data.inputs()
        ? open.openLoop()
        : open.controller().times(open.plant());
  }

  /**
   * The peak of a gain within a band. Around the highest peaks on the grid every measured point
   * counts, and so does the interpolation.
   */
  public Peak peak(
      ToDoubleBiFunction<Double, FeedbackLoop.Response> gain, FrequencyGrid.Band band) {
    double[] gains =
        IntStream.range(0, grid.length)
            .mapToDouble(
                i ->
                    grid[i] < band.low() || grid[i] > band.high()
                        ? 0
                        : gain.applyAsDouble(grid[i], onGrid.get(i)))
            .map(value -> Double.isNaN(value) ? 0 : value)
            .toArray();
    int last = grid.length - 1;
    List<Integer> tops =
        IntStream.rangeClosed(0, last)
            .filter(
                i -> gains[i] >= Math.max(gains[Math.max(0, i - 1)], gains[Math.min(last, i + 1)]))
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -gains[i]))
            .toList();
    long rivals = tops.stream().filter(i -> gains[i] >= RIVAL * gains[tops.get(0)]).count();
    return tops.stream()
        .limit(Math.min(MOST_CLIMBED, Math.max(CLIMBED, rivals)))
        .map(
            i -> {
              double from = Math.max(band.low(), grid[Math.max(0, i - 1)]);
              double to = Math.min(band.high(), grid[Math.min(last, i + 1)]);
              double[] near =
                  FrequencyGrid.merged(
                      DoubleStream.of(from, grid[i], to)
                          .filter(w -> w >= from && w <= to)
                          .toArray(),
                      IntStream.range(data.indexFrom(from), data.indexFrom(to))
                          .mapToDouble(data::frequency)
                          .toArray());
              return Peak.search(w -> gain.applyAsDouble(w, at(w)), near);
            })
        .reduce(new Peak(0, Double.NaN), Peak::max);
  }

  /** The peak of the largest singular value of S + shift · I. */
  public Peak peakOfSensitivityPlus(double shift) {
    ComplexMatrix added = ComplexMatrix.identity(data.outputs()).times(Complex.real(shift));
    return peak(
        (w, open) -> open.closed(FeedbackLoop.Channel.S).plus(added).gain(),
        new FrequencyGrid.Band(0, Double.POSITIVE_INFINITY));
  }

  /** The frequency up to which every singular value of L is above 1. */
  public double crossover() {
    return FeedbackLoop.crossover(this::at, grid, grid[grid.length - 1]);
  }

  /** One loop, broken at the plant's input while the others stay closed. */
  public Complex brokenLoop(int index, FeedbackLoop.Response open) {
    ComplexMatrix atInput = open.controller().times(open.plant());
    return atInput.rows() == 1
        ? atInput.get(0, 0)
        : Complex.ONE
            .dividedBy(
                ComplexMatrix.identity(atInput.rows()).plus(atInput).inverse().get(index, index))
            .minus(Complex.ONE);
  }

  /** The gain margins of a broken loop, within the data's band. */
  public List<Margins.GainMargin> gainMargins(int index) {
    return crossings(index, Complex::im).entrySet().stream()
        .filter(found -> found.getValue().re() < 0)
        .map(found -> new Margins.GainMargin(1 / found.getValue().abs(), found.getKey()))
        .toList();
  }

  /** The phase margins of a broken loop, within the data's band. */
  public List<Margins.PhaseMargin> phaseMargins(int index) {
    return crossings(index, value -> Math.log(value.abs())).entrySet().stream()
        .map(
            found ->
                new Margins.PhaseMargin(
                    Math.toDegrees(found.getValue().times(-1).arg()), found.getKey()))
        .toList();
  }

  private SortedMap<Double, Complex> crossings(int index, ToDoubleFunction<Complex> level) {
    SortedMap<Double, Complex> found = new TreeMap<>();
    double before = Double.NaN;
    for (int i = 0; i < grid.length && grid[i] <= data.highest(); i++) {
      double now =
          grid[i] < data.lowest()
              ? Double.NaN
              : level.applyAsDouble(brokenLoop(index, onGrid.get(i)));
      if (before * now < 0) {
        double frequency =
            ScalarSearch.root(
                w -> level.applyAsDouble(brokenLoop(index, at(w))), grid[i - 1], grid[i]);
        found.put(frequency, brokenLoop(index, at(frequency)));
      }
      before = now == 0 ? before : now;
    }
    return found;
  }

  /** Why the data may be too narrow or too sparse to decide on stability; empty if they suffice. */
  List<String> doubts() {
    List<String> doubts = new ArrayList<>();
    int first = Arrays.binarySearch(grid, measuredGrid()[0]);
    int end = first + measuredGrid().length;
    boolean integrates = data.integrators() > 0 || gains(0)[0] > 1;
    if (integrates
        && IntStream.rangeClosed(0, first)
            .anyMatch(i -> Arrays.stream(gains(i)).min().orElseThrow() < 1)) {
      doubts.add("The data are too narrow: the loop crosses over below their first point.");
    } else if (data.outputs() * data.inputs() == 1
        && gains(first)[0] > 0.5
        && Math.abs(data.phaseOffAsymptote(0, 0)) > Math.PI / 3) {
      doubts.add(
          "The data are too narrow: their first phase does not show the plant's sign and"
              + " integrators.");
    }
    if (reachesPastData()) {
      doubts.add(
          "The data are too narrow: the loop gain is still above 1 at their last point, or beyond"
              + " it.");
    }
    IntStream.range(first + 1, end)
        .filter(
            i ->
                Math.abs(
                            Math.IEEEremainder(
                                returnPhase(onGrid.get(i)) - returnPhase(onGrid.get(i - 1)),
                                2 * Math.PI))
                        > DOUBTFUL_TURN
                    || skipsResonance(i))
        .filter(i -> data.indexFrom(grid[i]) - data.indexFrom(grid[i - 1]) <= 1)
        .findFirst()
        .ifPresent(
            i ->
                doubts.add(
                    "The data are too sparse near "
                        + (float) rounded(grid[i])
                        + " rad/s: the loop could pass −1 on either side."));
    if (unstablePoles() < 0) {
      doubts.add(
          "The Nyquist count is impossible, so the plant has more unstable poles or other"
              + " integrators than stated.");
    }
    return doubts;
  }

  /**
   * A peak that falls between two points turns the plant's phase by up to half a turn, and may be
   * of any height.
   */
  private boolean skipsResonance(int index) {
    int next = Math.max(1, data.indexFrom(grid[index]));
    if (next >= data.size() || Math.max(gains(index - 1)[0], gains(index)[0]) < 0.3) {
      return false;
    }
    ComplexMatrix from = data.value(next - 1);
    ComplexMatrix to = data.value(next);
    return IntStream.range(0, Math.min(data.inputs(), data.outputs()))
        .anyMatch(
            k -> Math.abs(to.get(k, k).times(from.get(k, k).conjugate()).arg()) > DOUBTFUL_TURN);
  }

  private static double rounded(double value) {
    return new BigDecimal(value).round(new MathContext(3)).doubleValue();
  }

  private double[] gains(int index) {
    return smallerLoop(onGrid.get(index)).singularValues();
  }
}
