package org.loopwright.engine.problem;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.analysis.FeedbackLoop;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.SpectralSplit;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.linalg.Riccati;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.Pade;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/**
 * A problem as solvers see it: a continuous generalized plant of finite order, for a core
 * controller that {@link #deliver} completes.
 *
 * <ul>
 *   <li>A sampled problem is replaced by its bilinear image, which has the same H∞ norms.
 *   <li>A delay is replaced by a Padé approximation.
 *   <li>Integrators and undamped poles of W1 are pulled into the loop (Hol 2006, section 9.3.2).
 *       Their states ξ belong to the delivered controller, and the core measures [y; ξ]. That
 *       leaves the controller's zeros free.
 *   <li>The weights of loop shaping belong to the delivered controller too.
 * </ul>
 */
public final class StandardForm {
  private static final int LEAST_PADE_ORDER = 6;
  private static final int MOST_PADE_ORDER = 30;

  private final Problem problem;
  private final int padeOrder;
  private final GeneralizedPlant plant;
  private final StateSpace sensorFilter;
  private final StateSpace actuatorFilter;

  /** The M for which y + M ξ is a stably invertible filter of y. */
  private final Matrix blend;

  private StandardForm(
      Problem problem,
      int padeOrder,
      GeneralizedPlant plant,
      StateSpace sensorFilter,
      StateSpace actuatorFilter,
      Matrix blend) {
    this.problem = problem;
    this.padeOrder = padeOrder;
    this.plant = plant.with(plant.system().balanced());
    this.sensorFilter = sensorFilter;
    this.actuatorFilter = actuatorFilter;
    this.blend = blend;
  }

  /** The form whose Padé approximation, if it needs one, holds up to the plant's last resonance. */
  public static StandardForm of(Problem problem) {
    Model plant = problem.loopPlant();
    if (plant.continuousDelay() == 0) {
      return of(problem, 0);
    }
    double resonance =
        Poles.of(plant.rational()).stream()
            .filter(pole -> pole.im() > 3 * Math.abs(pole.re()))
            .mapToDouble(Complex::im)
            .max()
            .orElse(0);
    return of(
        problem,
        Math.max(
            LEAST_PADE_ORDER,
            Math.min(MOST_PADE_ORDER, Pade.orderFor(plant.delay(), resonance, 1e-3))));
  }

  /** The form with a Padé approximation of a given order. */
  public static StandardForm of(Problem problem, int padeOrder) {
    return of(problem, padeOrder, false);
  }

  /**
   * This form for the problem's whole {@link Problem#family() family}. Its plant has the channels
   * of Δ first among w and z.
   */
  public StandardForm withUncertainty() {
    StandardForm open = of(problem, padeOrder, true);
    return heldStates() > open.heldStates() ? open.withIntegrators() : open;
  }

  private static StandardForm of(Problem problem, int padeOrder, boolean uncertain) {
    if (!(problem instanceof WeightedProblem weighted)) {
      GeneralizedPlant given = ((GeneralizedProblem) problem).plant();
      return new StandardForm(
          problem,
          0,
          given.with(
              InputException.within(
                  "A",
                  () ->
                      Bilinear.toContinuous(
                          uncertain ? problem.family().system() : given.system()))),
          StateSpace.identity(given.measurements()),
          StateSpace.identity(given.controls()),
          Matrix.zeros(given.measurements(), 0));
    }
    UncertainSystem stated =
        uncertain
            ? weighted.plant().familyWithPade(padeOrder)
            : new UncertainSystem(weighted.plant().withPade(padeOrder), List.of());
    UncertainSystem family =
        stated.with(InputException.within("plant", () -> Bilinear.toContinuous(stated.system())));
    StateSpace g = family.centre();
    if (weighted.isLoopShaping()) {
      StateSpace w1 = weighted.weightImage("W1").orElseThrow();
      StateSpace w2 = weighted.weightImage("W2").orElseThrow();
      return new StandardForm(
          problem,
          padeOrder,
          Wiring.fourBlock(family.after(w1).then(w2)),
          w2,
          w1,
          Matrix.zeros(g.outputs(), 0));
    }
    Wiring.Parts parts = Wiring.parts(weighted.weights().scheme(), family, weighted::weightImage);
    SpectralSplit w1 = SpectralSplit.of(parts.w1());
    StateSpace held = asPlainIntegrals(w1.persistent());
    int k = held.order();
    int p = g.outputs();
    StateSpace open =
        parts.inputs().append(StateSpace.identity(g.inputs())).then(parts.core().system());
    StateSpace system =
        open.then(
            StateSpace.identity(family.channels())
                .append(held.plus(w1.stable()))
                .append(parts.otherOutputs())
                .append(StateSpace.identity(p)));
    Matrix xi = Matrix.identity(system.order()).rowRange(open.order(), open.order() + k);
    StateSpace extended =
        new StateSpace(
            system.a(),
            system.b(),
            Matrix.above(system.c(), xi),
            Matrix.above(system.d(), Matrix.zeros(k, system.inputs())));

    return new StandardForm(
        problem,
        padeOrder,
        new GeneralizedPlant(extended, g.inputs(), p + k),
        exposing(held),
        StateSpace.identity(g.inputs()),
        blendFor(held, w1.stable().d()));
  }

  /** One integrator for each input gets the coordinates in which ξ is the integral of the input. */
  private static StateSpace asPlainIntegrals(StateSpace held) {
    boolean integrators =
        held.order() == held.inputs() && held.a().norm() <= 1e-12 * held.c().times(held.b()).norm();
    return integrators
        ? new StateSpace(
            held.a().times(0), Matrix.identity(held.order()), held.c().times(held.b()), held.d())
        : held;
  }

  /** The system from y to [y; ξ]. */
  private static StateSpace exposing(StateSpace held) {
    int k = held.order();
    int p = held.inputs();
    return new StateSpace(
        held.a(),
        held.b(),
        Matrix.above(Matrix.zeros(p, k), Matrix.identity(k)),
        Matrix.above(Matrix.identity(p), Matrix.zeros(k, p)));
  }

  /**
   * The form in which ξ is the integral of each measurement, for a structure with integral action.
   *
   * @throws InputException if W1 holds other states
   */
  public StandardForm withIntegrators() {
    int p = blend.rows();
    StateSpace integrators =
        exposing(
            new StateSpace(
                Matrix.zeros(p, p), Matrix.identity(p), Matrix.identity(p), Matrix.zeros(p, p)));
    if (heldStates() > 0 && !sensorFilter.equals(integrators)) {
      throw new InputException(
          "weights.W1",
          "with a structure that integrates, W1 must have one integrator in every channel or none");
    }
    return heldStates() > 0
        ? this
        : new StandardForm(
            problem,
            padeOrder,
            plant.wrapped(StateSpace.identity(plant.controls()), integrators),
            sensorFilter.then(integrators),
            actuatorFilter,
            Matrix.zeros(p, p));
  }

  /** The plant whose closed loop is a goal's map, with the same controls and measurements. */
  public GeneralizedPlant plantFor(Goal.Signal signal) {
    GeneralizedPlant whole =
        signal
            .channel()
            .map(
                channel ->
                    Wiring.channel(
                            Bilinear.toContinuous(problem.loopPlant().withPade(padeOrder)), channel)
                        .wrapped(actuatorFilter, sensorFilter))
            .orElse(plant);
    return signal.equals(Goal.Signal.WEIGHTED)
        ? plant
        : whole.with(
            whole
                .filtered(
                    StateSpace.gain(signal.columnsOf(whole.disturbances())),
                    StateSpace.gain(signal.rowsOf(whole.errors())))
                .system()
                .balanced());
  }

  /** The same form around the plant's data, for a weighted problem that has them. */
  public MeasuredForm measured() {
    WeightedProblem weighted = (WeightedProblem) problem;
    Map<String, FrequencyResponse> weights = new HashMap<>();
    for (String name : weighted.weights().scheme().weights()) {
      weighted
          .weightImage(name)
          .ifPresent(weight -> weights.put(name, FrequencyResponse.of(weight)));
    }
    return new MeasuredForm(
        weighted,
        FrequencyResponse.of(sensorFilter),
        FrequencyResponse.of(actuatorFilter),
        Map.copyOf(weights));
  }

  /** The map from the core's outputs to its inputs, without the weights' own modes. */
  public StateSpace loop() {
    return problem instanceof GeneralizedProblem
        ? plant.p22()
        : plantFor(Goal.Signal.of(FeedbackLoop.Channel.S)).p22();
  }

  /** The stable poles of the weights, which every closed loop from w to z has too. */
  public List<Complex> weightPoles() {
    return !(problem instanceof WeightedProblem weighted)
        ? List.of()
        : weighted.weights().scheme().weights().stream()
            .flatMap(name -> weighted.weightImage(name).stream())
            .flatMap(weight -> Poles.of(weight).stream())
            .filter(pole -> pole.re() < 0)
            .toList();
  }

  /** A regulator gain for the held states, which for W1 = d + c/s gives the filter W1/d. */
  private static Matrix blendFor(StateSpace held, Matrix feedthrough) {
    double[] sizes =
        IntStream.range(0, held.outputs())
            .mapToDouble(i -> feedthrough.rowRange(i, i + 1).norm())
            .map(size -> size > 0 ? 1 / size : 1)
            .toArray();
    Matrix cost = Matrix.diagonal(sizes).times(held.c()).transposed().timesOwnTranspose();
    return held.b()
        .transposed()
        .times(
            Riccati.stabilizingSolution(held.a(), held.b().timesOwnTranspose(), cost)
                .orElseThrow(
                    () ->
                        new InputException(
                            "weights.W1",
                            "W1 has an undamped mode that does not show in its response: cancel"
                                + " it")));
  }

  public Problem problem() {
    return problem;
  }

  /** The order of the Padé approximation; 0 if the problem needs none. */
  public int padeOrder() {
    return padeOrder;
  }

  /** The plant for the core controller, balanced. */
  public GeneralizedPlant plant() {
    return plant;
  }

  /** The states of the delivered controller that are not in the core. */
  public int fixedStates() {
    return sensorFilter.order() + actuatorFilter.order();
  }

  /** The number of states ξ among the core's measurements. */
  public int heldStates() {
    return blend.columns();
  }

  /** The controller for the original problem. */
  public StateSpace deliver(StateSpace core) {
    return Bilinear.toSampled(sensorFilter.then(core).then(actuatorFilter), problem.sampleTime());
  }

  /**
   * The core that {@link #deliver} would complete to a controller which it has delivered before, or
   * one near it if the weights have changed since; nothing if the sizes do not allow it.
   */
  public Optional<StateSpace> coreOf(StateSpace controller) {
    int first = sensorFilter.order();
    int order = controller.order() - fixedStates();
    if (order < 0
        || controller.sampleTime() != problem.sampleTime()
        || controller.inputs() != sensorFilter.inputs()
        || controller.outputs() != actuatorFilter.outputs()) {
      return Optional.empty();
    }
    try {
      Matrix packed = Bilinear.toContinuous(controller).packed();
      Matrix out = Matrix.above(actuatorFilter.b(), actuatorFilter.d()).transposed();
      Matrix rows =
          Matrix.above(
              packed.rowRange(first, first + order),
              out.timesOwnTranspose()
                  .solve(out.times(packed.rowRange(first + order, packed.rows()))));
      Matrix in = Matrix.beside(sensorFilter.c(), sensorFilter.d());
      Matrix driven =
          Matrix.beside(
              rows.columnRange(0, first), rows.columnRange(controller.order(), rows.columns()));
      return Optional.of(
          StateSpace.unpacked(
              Matrix.beside(
                  rows.columnRange(first, first + order),
                  in.timesOwnTranspose().solve(in.times(driven.transposed())).transposed()),
              order));
    } catch (NumericalException | InputException noInverse) {
      return Optional.empty();
    }
  }

  /**
   * The plant that measures y + M ξ alone. That loses nothing at full order, and unlike [y; ξ] it
   * has no measurement that is free of noise.
   */
  public GeneralizedPlant blendedPlant() {
    return plant.wrapped(StateSpace.identity(plant.controls()), blender());
  }

  /** The core that acts like a controller for the {@link #blendedPlant()}. */
  public StateSpace fromBlended(StateSpace controller) {
    return blender().then(controller);
  }

  private StateSpace blender() {
    return StateSpace.gain(Matrix.beside(Matrix.identity(blend.rows()), blend));
  }

  /** The equivalent core whose states are driven by y alone, in parallel with ξ. */
  public StateSpace inParallelForm(StateSpace core) {
    return drivenBy(core, blend.times(0));
  }

  /** The equivalent core whose states are driven by y + M ξ, in series with that filter. */
  public StateSpace inSeriesForm(StateSpace core) {
    return drivenBy(core, blend);
  }

  /** Adds X ξ to the core's state, with X chosen so that y + M ξ is its only input. */
  private StateSpace drivenBy(StateSpace core, Matrix m) {
    int p = m.rows();
    if (heldStates() == 0) {
      return core;
    }
    Matrix fromY = core.b().columnRange(0, p);
    Matrix x =
        Sylvester.solve(
            core.a().negated(),
            sensorFilter.a().minus(sensorFilter.b().times(m)),
            fromY.times(m).minus(core.b().columnRange(p, core.inputs())));
    Matrix b = fromY.plus(x.times(sensorFilter.b()));
    return new StateSpace(
        core.a(),
        Matrix.beside(b, b.times(m)),
        core.c(),
        core.d().minus(Matrix.beside(Matrix.zeros(core.outputs(), p), core.c().times(x))));
  }
}
