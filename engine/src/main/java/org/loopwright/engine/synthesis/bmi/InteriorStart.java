package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.FrequencyGrid;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Task;

/**
 * Where the curved line search begins: parameters strictly within their bounds, for which the loop
 * is stable, and the controller too if it must be (Hol 2006, section 7.1.6).
 *
 * <p>If no given controller will do, phase one minimizes the barrier with the stability boundary
 * shifted past the poles. That drives them to the left, and the boundary follows them.
 *
 * @param column the parameters
 * @param abscissa the largest real part of a pole that must be stable
 */
record InteriorStart(Matrix column, double abscissa) {
  private static final int MOST_SHIFTS = 80;
  private static final int STEPS_PER_SHIFT = 15;
  private static final double INSET = 1e-4;

  double[] parameters() {
    return Stacked.entries(column);
  }

  boolean isFeasible() {
    return abscissa < 0;
  }

  /** A feasible start if one is found, and otherwise the nearest miss. */
  static InteriorStart find(StaticForm form, CentralPath.Setting setting, Budget budget) {
    Task task = form.task();
    boolean affine = task.layout().isAffine();
    Comparator<InteriorStart> byMerit =
        Comparator.<InteriorStart>comparingDouble(start -> Math.max(0, start.abscissa))
            .thenComparingDouble(
                start -> task.measure(form.coreOf(setting.map().at(start.parameters()))).value());
    if (!affine) {
      return seriesStarts(task, setting)
          .map(values -> byGains(setting, values, budget).stabilized(setting, budget))
          .min(byMerit)
          .orElseThrow();
    }
    List<InteriorStart> starts =
        new ArrayList<>(
            Starts.given(form).stream()
                .map(gain -> of(setting, form.parametersOf(gain)))
                .sorted(byMerit)
                .toList());
    starts.add(
        of(
            setting,
            Starts.idle(form).map(form::parametersOf).orElse(new double[setting.map().size()])));
    InteriorStart nearest = starts.get(0);
    for (int i = 0; i < starts.size() && !nearest.isFeasible(); i++) {
      InteriorStart moved = starts.get(i).stabilized(setting, budget);
      nearest = moved.abscissa < nearest.abscissa ? moved : nearest;
    }
    return nearest.isFeasible() || budget.isSpent()
        ? nearest
        : Starts.stabilizing(form, budget)
            .map(gain -> of(setting, form.parametersOf(gain)).stabilized(setting, budget))
            .orElse(nearest);
  }

  /**
   * The given controllers that are such a series, or else its values, with guesses where none is
   * set.
   */
  private static Stream<double[]> seriesStarts(Task task, CentralPath.Setting setting) {
    List<double[]> given =
        task.starts().stream().flatMap(core -> ParameterFit.of(task, core).stream()).toList();
    if (!given.isEmpty()) {
      return given.stream();
    }
    List<Parameter> tuned =
        IntStream.range(0, setting.map().size()).mapToObj(setting.map()::parameter).toList();
    FrequencyGrid.Band band =
        FrequencyGrid.Band.of(
            Poles.of(task.form().loop()).stream()
                .filter(pole -> pole.abs() > 1e-6 * setting.plant().a().norm())
                .toList());
    return DoubleStream.of(band.low() / 10, band.middle() / 3, band.high(), 10 * band.high())
        .mapToObj(
            frequency -> tuned.stream().map(parameter -> guess(parameter, frequency)).toList())
        .distinct()
        .map(values -> values.stream().mapToDouble(value -> value).toArray());
  }

  /**
   * Phase one for the gains of a series. Left free this early, its filters would drift to their
   * bounds.
   */
  private static InteriorStart byGains(
      CentralPath.Setting setting, double[] wanted, Budget budget) {
    double[] values = of(setting, wanted).parameters();
    int[] gains =
        IntStream.range(0, values.length)
            .filter(
                i -> !List.of("", Parameter.FREQUENCY).contains(setting.map().parameter(i).unit()))
            .toArray();
    CentralPath.Setting held =
        new CentralPath.Setting(
            setting.plant(), setting.map().holding(values, gains), 0, 0, setting.structured());
    double[] found =
        of(held, Arrays.stream(gains).mapToDouble(i -> values[i]).toArray())
            .stabilized(held, budget)
            .parameters();
    return of(setting, GainMap.replaced(values, gains, found));
  }

  /** Gains begin at 0, and ratios and dampings near 1, where a filter does least. */
  private static double guess(Parameter parameter, double frequency) {
    if (!Double.isNaN(parameter.value())) {
      return parameter.value();
    }
    if (parameter.unit().equals(Parameter.FREQUENCY)) {
      return frequency;
    }
    boolean ratio = parameter.lower() > 0 && Double.isFinite(parameter.upper());
    return !ratio ? 0 : parameter.lower() >= 1 ? 1.1 * parameter.lower() : 0.9;
  }

  /** The start at some parameters, moved strictly within their bounds. */
  static InteriorStart of(CentralPath.Setting setting, double[] wanted) {
    double[] values =
        IntStream.range(0, wanted.length)
            .mapToDouble(i -> inside(setting.map().parameter(i), wanted[i]))
            .toArray();
    Matrix gain = setting.map().at(values);
    int order = setting.stableStates();
    return new InteriorStart(
        Matrix.column(values),
        Stream.of(setting.plant().close(StateSpace.gain(gain)).a(), gain.block(0, order, 0, order))
            .filter(a -> !a.isEmpty())
            .flatMap(a -> Eigen.valuesOf(a).stream().map(pole -> pole.re() + 1e-14 * a.norm()))
            .mapToDouble(part -> part)
            .max()
            .orElse(Double.NEGATIVE_INFINITY));
  }

  private static double inside(Parameter bounds, double wanted) {
    double value = bounds.clamp(wanted);
    double inset =
        INSET * Math.min(bounds.upper() - bounds.lower(), value == 0 ? 1 : Math.abs(value));
    return Math.max(bounds.lower() + inset, Math.min(bounds.upper() - inset, value));
  }

  /**
   * The setting whose errors are the states, so that no pole can hide from the norm. Sylvester
   * equations keep the few disturbances that they need.
   */
  private static CentralPath.Setting watchingStates(CentralPath.Setting setting) {
    GeneralizedPlant plant = setting.plant();
    Matrix unit = Matrix.identity(plant.order());
    Matrix b = Matrix.beside(setting.structured() ? plant.b1() : unit, plant.b2());
    Matrix c = Matrix.above(unit, plant.c2());
    return new CentralPath.Setting(
        plant.with(new StateSpace(plant.a(), b, c, Matrix.zeros(c.rows(), b.columns()))),
        setting.map(),
        setting.freeStates(),
        setting.stableStates(),
        setting.structured());
  }

  private InteriorStart stabilized(CentralPath.Setting setting, Budget budget) {
    CentralPath.Setting resolvent = watchingStates(setting);
    InteriorStart current = this;
    InteriorStart nearest = this;
    double rate = FrequencyGrid.Band.of(Poles.of(setting.plant().system())).middle();
    double shift = abscissa + 0.5 * Math.max(abscissa, 0.1 * rate);
    try {
      for (int i = 0;
          i < MOST_SHIFTS && !column.isEmpty() && !nearest.isFeasible() && !budget.isSpent();
          i++) {
        Optional<CentralPath> found = CentralPath.from(resolvent, current.parameters(), shift, 0.1);
        if (found.isEmpty()) {
          break;
        }
        CentralPath path = found.get();
        path.analyze(budget);
        boolean moving = true;
        for (int step = 0; moving && step < STEPS_PER_SHIFT && !budget.isSpent(); step++) {
          moving = path.correct(budget);
        }
        current = of(setting, path.parameters());
        nearest = current.abscissa < nearest.abscissa ? current : nearest;
        shift = current.abscissa + 0.3 * (shift - current.abscissa);
        if (shift - current.abscissa < 1e-6 * Math.abs(shift)) {
          break;
        }
      }
    } catch (NumericalException pinnedToTheBoundary) {
      return nearest;
    }
    return nearest;
  }
}
