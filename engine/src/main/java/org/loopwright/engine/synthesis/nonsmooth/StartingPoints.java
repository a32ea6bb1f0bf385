package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.analysis.Margins;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Resolvent;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Task;

/**
 * The starts of a task, by number: the user's own values, the task's controllers, and random ones.
 * Each of those is drawn for some crossover, with entries sized by the plant's gains there, so that
 * neither the units of u, y and time nor the plant's coordinates matter.
 */
final class StartingPoints {
  /**
   * The angle of the points at which the plant is sized: near the axis, but clear of resonances.
   */
  private static final double OFF_AXIS = 1.45;

  private static final double GOLDEN = 0.6180339887498949;

  private final Task task;
  private final Layout layout;
  private final StateSpace plant;
  private final Resolvent response;
  private final List<Complex> poles;
  private final Band band;
  private final double critical;
  private final List<StateSpace> given;
  private final boolean userStart;
  private final double likelyCrossover;
  private final @Nullable SeriesStarts series;

  StartingPoints(Task task, Layout layout) {
    this.task = task;
    this.layout = layout;
    plant = task.form().loop();
    StateSpace whole = task.form().plant().system();
    response = new Resolvent(whole.a(), whole.b(), whole.c(), whole.d());
    poles = Stream.concat(Poles.of(plant).stream(), task.form().weightPoles().stream()).toList();
    band = Band.of(poles);
    critical = criticalFrequency();
    given =
        task.starts().stream()
            .filter(
                start ->
                    start.order() <= layout.size().order()
                        && task.structure().form() != Structure.Form.BLOCKS)
            .toList();
    userStart =
        layout.parameters().stream()
            .anyMatch(parameter -> !parameter.locked() && !Double.isNaN(parameter.value()));
    series =
        task.structure().form() == Structure.Form.BLOCKS
            ? new SeriesStarts(task.structure().blocks(), layout, plant)
            : null;
    likelyCrossover =
        task.goals().stream()
            .filter(goal -> goal.kind() == Goal.Kind.BANDWIDTH)
            .flatMapToDouble(goal -> goal.limit().stream())
            .max()
            .orElseGet(this::fullOrderCrossover);
  }

  /**
   * Where the full-order loop last has a gain of 1 before its resonances; NaN if that is unknown.
   */
  private double fullOrderCrossover() {
    return task.fullOrderCore()
        .filter(core -> series != null)
        .map(
            core ->
                FeedbackLoop.of(Model.of(plant.times(-1)), widened(core))
                    .margins()
                    .get(0)
                    .phaseMargins())
        .flatMap(margins -> margins.stream().findFirst())
        .map(Margins.PhaseMargin::frequency)
        .orElse(Double.NaN);
  }

  /** The number of starts that are not random. */
  int known() {
    return given.size() + (userStart ? 1 : 0);
  }

  /** The magnitude of the fastest pole of the plant and its weights. */
  double speed() {
    return band.high();
  }

  /** Where the corner frequencies of blocks may lie if the user sets no bound. */
  Band corners() {
    Model own = task.problem().loopPlant();
    List<Complex> marks =
        new ArrayList<>(Poles.rates(Poles.of(own.rational()), own.rational().sampleTime()));
    marks.addAll(task.form().weightPoles());
    DoubleStream.of(1 / own.delay(), 1 / own.rational().sampleTime(), 10 * likelyCrossover)
        .forEach(frequency -> marks.add(Complex.real(frequency)));
    return new Band(Band.of(marks).low() / 1e4, Band.of(marks).high() * 30);
  }

  /** A bandwidth that any useful loop exceeds, as a level to rise from. */
  double lowLevel() {
    return Math.log(band.low() / 30);
  }

  /** A static gain that closes the loop in the middle of the plant's band. */
  Matrix genericGain() {
    return draw(0, band.middle(), 0.5, new SplittableRandom(0)).d();
  }

  /** The values of all the layout's parameters for a start. */
  double[] values(int index) {
    SplittableRandom random =
        new SplittableRandom(new SplittableRandom(task.seed()).nextLong() + index);
    int rank = index - (userStart ? 1 : 0);
    double[] values =
        rank >= 0 && rank < given.size()
            ? fit(padded(given.get(rank), random)).orElseGet(() -> drawn(1, random))
            : drawn(Math.max(0, rank - given.size()), random);
    List<Parameter> parameters = layout.parameters();
    return rank >= 0
        ? values
        : IntStream.range(0, values.length)
            .mapToDouble(
                i ->
                    Double.isNaN(parameters.get(i).value()) ? values[i] : parameters.get(i).value())
            .toArray();
  }

  /**
   * The first is faint, since a plant that is nearly good enough needs little. The loop gains of
   * the others spread evenly over some decades, since the best valley often lies at very high gain.
   */
  private double[] drawn(int number, SplittableRandom random) {
    if (series != null) {
      boolean informed = !Double.isNaN(likelyCrossover) && random.nextDouble() < 0.8;
      return series.draw(
          informed
              ? likelyCrossover * Math.pow(10, random.nextDouble(-0.3, 0.1))
              : frequency(random) / 3,
          random);
    }
    double decades = -1.5 + 4.5 * (number * GOLDEN % 1) + random.nextDouble(-0.3, 0.3);
    StateSpace controller =
        draw(
            layout.size().order(),
            number == 0 ? critical : frequency(random),
            number == 0 ? 1e-3 : Math.pow(10, decades),
            random);
    return fit(controller)
        .orElseGet(() -> random.doubles(layout.parameters().size(), -1, 1).toArray());
  }

  private Optional<double[]> fit(StateSpace core) {
    return layout
        .fit(
            task.structure().form() == Structure.Form.FREE
                ? core
                : task.form().inParallelForm(core))
        .filter(values -> Arrays.stream(values).allMatch(Double::isFinite));
  }

  /** A core for a form without integrators, as one that ignores them. */
  private StateSpace widened(StateSpace core) {
    return StateSpace.gain(Matrix.identity(plant.outputs()).rowRange(0, core.inputs())).then(core);
  }

  /** The same controller with more states, which are driven but hardly reach the output yet. */
  private StateSpace padded(StateSpace controller, SplittableRandom random) {
    StateSpace extra =
        draw(layout.size().order() - controller.order(), frequency(random), 1, random);
    // A canonical form needs every state to show in the output.
    return widened(controller)
        .plus(
            extra
                .withFeedthrough(extra.d().times(0))
                .times(task.structure().form() == Structure.Form.FREE ? 0 : 1e-4));
  }

  /**
   * Where the controller is needed most: at the most unstable pole, or at the highest open-loop
   * gain.
   */
  private double criticalFrequency() {
    GeneralizedPlant whole = task.form().plant();
    return poles.stream()
        .filter(pole -> pole.re() > 0)
        .max(Comparator.comparingDouble(Complex::re))
        .map(Complex::abs)
        .orElseGet(
            () ->
                Peak.search(
                        w ->
                            response
                                .at(Complex.polar(w, OFF_AXIS))
                                .block(0, whole.errors(), 0, whole.disturbances())
                                .gain(),
                        FrequencyGrid.logarithmic(band, 3))
                    .frequency());
  }

  /** Near the critical frequency, near any pole, or anywhere in their band. */
  private double frequency(SplittableRandom random) {
    int choice = random.nextInt(4);
    double near =
        choice < 2
            ? critical
            : choice == 2 && !poles.isEmpty() ? poles.get(random.nextInt(poles.size())).abs() : 0;
    return (near > 0 ? near : band.low() * Math.pow(band.high() / band.low(), random.nextDouble()))
        * Math.pow(10, random.nextDouble(-0.5, 0.5));
  }

  /**
   * The whole plant sets the scales, since a measurement may not respond to the controls at all.
   */
  private StateSpace draw(int order, double frequency, double level, SplittableRandom random) {
    ComplexMatrix value = response.at(Complex.polar(frequency, OFF_AXIS));
    Equilibration whole =
        Equilibration.of(
            Matrix.build(value.rows(), value.columns(), (i, j) -> value.get(i, j).abs()),
            value.rows() - plant.outputs());
    Equilibration gains =
        new Equilibration(
            whole.rows().rowRange(value.rows() - plant.outputs(), value.rows()),
            whole.columns().columnRange(value.columns() - plant.inputs(), value.columns()));
    double entry = level / Math.sqrt(plant.inputs() * plant.outputs());
    double[] rates =
        random.doubles(order, -0.5, 1).map(decades -> frequency * Math.pow(10, decades)).toArray();
    Matrix spin =
        Matrix.build(
            order,
            order,
            (i, j) ->
                j == i + 1 && i % 2 == 0
                    ? random.nextGaussian() * Math.sqrt(rates[i] * rates[j])
                    : 0);
    return new StateSpace(
        spin.minus(spin.transposed()).minus(Matrix.diagonal(rates)),
        Matrix.build(
            order,
            plant.outputs(),
            (i, j) -> rates[i] * random.nextGaussian() / gains.rows().get(j, 0)),
        Matrix.build(
            plant.inputs(),
            order,
            (i, j) -> entry * random.nextGaussian() / gains.columns().get(0, i)),
        Matrix.build(
            plant.inputs(),
            plant.outputs(),
            (i, j) ->
                entry
                    * random.nextGaussian()
                    / (gains.columns().get(0, i) * gains.rows().get(j, 0))));
  }
}
