package org.loopwright.engine.synthesis.nonsmooth;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.loopwright.engine.analysis.FeedbackLoop.Channel;
import org.loopwright.engine.analysis.FrequencyGrid.Band;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Layout;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.NoDesignException;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.nonsmooth.Merit.Part;

/**
 * A task's goals as terms on each of its plants. It holds what all starts share.
 *
 * <p>Margins become bounds on ‖S − ½‖∞, the inverse of the disk margin. A bandwidth needs |L| ≥ 1
 * below it, which is Re S ≤ ½; for a large R that is the bound |S + R| ≤ R + ½ on a gain.
 */
final class Criteria {
  /** Limits are aimed at from this far inside, so that rounding and curvature leave them met. */
  static final double SAFETY = 2e-5;

  /**
   * A decay rate or bandwidth is raised no further once it is this many times the plant's speed.
   */
  static final double CAP = 1e6;

  private static final Goal.Signal SENSITIVITY = Goal.Signal.of(Channel.S);
  private static final double MOST_GAIN_BEYOND_DATA = 0.5;
  private static final double FAR = 1e4;

  /** Makes a term for one thread. */
  private record Recipe(Supplier<Term> term, int group, Gauge gauge) {}

  final Task task;
  final Parametrization parametrization;
  final List<LoopDynamics> loops = new ArrayList<>();

  /** The magnitude of the fastest pole of the plant and its weights. */
  final double plantSpeed;

  private final List<Recipe> costs = new ArrayList<>();
  private final List<Recipe> limits = new ArrayList<>();

  private final Layout.Size size;
  private final double sampleTime;
  private final Matrix offset;
  private final Set<Integer> mustVanish = new HashSet<>();

  Criteria(Task task, Layout layout, StartingPoints scales) {
    this(task, task, layout, scales);
  }

  /**
   * The criteria of a task that stands in for another, whose data still bound the loop gain beyond
   * them.
   */
  Criteria(Task task, Task original, Layout layout, StartingPoints scales) {
    this.task = task;
    offset = scales.genericGain();
    plantSpeed = scales.speed();
    size = layout.size();
    sampleTime = task.problem().sampleTime();
    task.forms().forEach(form -> loops.add(new LoopDynamics(form.loop(), size.order())));
    requirePoles();
    int group = 0;
    for (Goal goal : task.goals()) {
      if (goal.kind().isSparsity()) {
        for (int k = 0; k < size.controls() * size.measurements(); k++) {
          Term entry =
              new LinearTerm(
                  (size.order() + k / size.measurements()) * size.columns()
                      + size.order()
                      + k % size.measurements());
          costs.add(new Recipe(() -> entry, group++, Gauge.linear(goal.weight(), 0)));
        }
      } else {
        add(goal, group);
        group += goal.isObjective() ? 1 : 0;
      }
    }
    original.forms().stream()
        .filter(form -> form.problem().restsOnData())
        .forEach(this::keepWithinData);
    if (task.structure().traits().contains(Structure.Trait.STABLE) && size.order() > 0) {
      loops.add(
          new LoopDynamics(
              StateSpace.gain(Matrix.zeros(size.measurements() + size.held(), size.controls())),
              size.order()));
    }
    parametrization =
        new Parametrization(
            layout,
            mustVanish::contains,
            scales.corners(),
            task.goals().stream().anyMatch(Criteria::raisesBandwidth));
  }

  /** Why a task has no criteria; nothing if it has. */
  static Optional<String> objection(Task task) {
    return task.fixedOrderObjection()
        .or(
            () ->
                task.goals().stream()
                    .filter(goal -> goal.kind() == Goal.Kind.PSEUDOSPECTRAL_DECAY)
                    .findAny()
                    .map(
                        goal ->
                            "it does not take the pseudospectral decay; convex-concave does, for"
                                + " the model of one continuous plant"));
  }

  /** Past the last point the phase is unknown, so only a small loop gain is safe. */
  private void keepWithinData(StandardForm form) {
    DataTerm.Samples loop =
        DataTerm.Samples.of(
                form.measured(), Goal.Signal.of(Channel.T), 0, Band.of(form.weightPoles()))
            .opened();
    PeakTerm.Range beyond =
        new PeakTerm.Range(
            new Band(loop.all()[loop.all().length - 1], Double.POSITIVE_INFINITY), false, 0);
    limits.add(
        new Recipe(
            () -> new DataTerm(loop, beyond, size.order()),
            0,
            Gauge.excessOver(MOST_GAIN_BEYOND_DATA)));
  }

  private void requirePoles() {
    if (size.order() == 0
        && task.forms().stream().allMatch(form -> form.loop().order() == 0)
        && (hasObjective(Goal.Kind.DECAY_RATE) || hasObjective(Goal.Kind.DAMPING))) {
      throw new NoDesignException(
          "",
          "a static plant under a static gain has no poles to place: raise the order, or choose"
              + " another objective");
    }
  }

  boolean hasObjective(Goal.Kind kind) {
    return task.goals().stream().anyMatch(goal -> goal.isObjective() && goal.kind() == kind);
  }

  /**
   * How fast a loop is. A direct loop gain counts like a pole that many times the plant's speed.
   */
  double speed(Candidate candidate) {
    LoopDynamics.Closed loop = candidate.around(loops.get(0));
    return Math.max(loop.speed(), plantSpeed * loop.directGain());
  }

  /** Whether an objective has passed the cap. A sampled loop has its own, in the sample time. */
  boolean isCapped(Candidate candidate) {
    double cap = CAP * plantSpeed;
    return sampleTime == 0
        && (Math.exp(candidate.level) > cap
            || (hasObjective(Goal.Kind.DECAY_RATE)
                && loops.stream()
                    .limit(task.forms().size())
                    .flatMap(loop -> candidate.around(loop).poles().stream())
                    .allMatch(pole -> pole.re() < -cap)));
  }

  static boolean raisesBandwidth(Goal goal) {
    return goal.kind() == Goal.Kind.BANDWIDTH && goal.isObjective();
  }

  private void add(Goal goal, int group) {
    if (raisesBandwidth(goal)) {
      costs.add(new Recipe(() -> LinearTerm.NEGATIVE_LEVEL, group, Gauge.linear(goal.weight(), 0)));
    }
    for (int member = 0; member < task.forms().size(); member++) {
      Supplier<Term> term = term(goal, task.forms().get(member), loops.get(member));
      if (goal.isObjective() && !raisesBandwidth(goal)) {
        costs.add(new Recipe(term, group, Gauge.cost(goal.kind()).then(goal.weight(), 0)));
      } else {
        limits.add(new Recipe(term, 0, Gauge.excess(goal).then(1, SAFETY)));
      }
    }
  }

  private Supplier<Term> term(Goal goal, StandardForm form, LoopDynamics loop) {
    double limit = Bilinear.warp(goal.limit().orElse(0), sampleTime);
    return switch (goal.kind()) {
      case HINF -> {
        Band band =
            new Band(
                Bilinear.warp(goal.band().low(), sampleTime),
                goal.band().high() * sampleTime < Math.PI || sampleTime == 0
                    ? Bilinear.warp(goal.band().high(), sampleTime)
                    : Double.POSITIVE_INFINITY);
        yield peak(form, goal.signal(), 0, loop, new PeakTerm.Range(band, false, 0));
      }
      case PEAK_SENSITIVITY -> peak(form, SENSITIVITY, 0, loop, PeakTerm.Range.ALL);
      case GAIN_MARGIN, PHASE_MARGIN -> peak(form, SENSITIVITY, -0.5, loop, PeakTerm.Range.ALL);
      case BANDWIDTH ->
          peak(
              form,
              SENSITIVITY,
              FAR,
              loop,
              new PeakTerm.Range(new Band(0, limit), goal.isObjective(), FAR - 1));
      case H2 -> energy(form.plantFor(goal.signal()));
      case DECAY_RATE -> () -> PoleTerm.abscissa(loop, sampleTime);
      case DAMPING -> () -> PoleTerm.lackOfDamping(loop, sampleTime);
      case PSEUDOSPECTRAL_DECAY ->
          throw new IllegalArgumentException("a pseudospectrum has no term");
      case SPARSITY, GAIN_COUNT ->
          throw new IllegalArgumentException("sparsity belongs to no plant");
    };
  }

  /** The peak gain of a map with a number added to its diagonal. */
  private Supplier<Term> peak(
      StandardForm form,
      Goal.Signal signal,
      double shift,
      LoopDynamics loop,
      PeakTerm.Range range) {
    List<Complex> fixedPoles = signal.channel().isEmpty() ? form.weightPoles() : List.of();
    if (form.problem().restsOnData()) {
      DataTerm.Samples samples =
          DataTerm.Samples.of(form.measured(), signal, shift, Band.of(fixedPoles));
      return () -> new DataTerm(samples, range, size.order());
    }
    GeneralizedPlant plant = form.plantFor(signal);
    ResponseCache cache =
        new ResponseCache(
            shift == 0
                ? plant
                : plant.with(
                    plant
                        .system()
                        .withFeedthrough(
                            Matrix.blocks(
                                plant.d11().shifted(shift),
                                plant.d12(),
                                plant.d21(),
                                plant.d22()))),
            offset);
    return () -> new PeakTerm(cache, loop, fixedPoles, range, size.order());
  }

  /** A sampled H2 norm is the continuous one of the image behind √(2k)/(s + k), with k = 2/Ts. */
  private Supplier<Term> energy(GeneralizedPlant given) {
    double k = 2 / sampleTime;
    GeneralizedPlant plant =
        sampleTime == 0
            ? given
            : given.filtered(
                StateSpace.identity(given.disturbances()),
                new StateSpace(
                        Matrix.row(-k), Matrix.row(1), Matrix.row(Math.sqrt(2 * k)), Matrix.row(0))
                    .repeated(given.errors()));
    if (plant.d11().norm() > 0) {
      throw new NoDesignException(
          "",
          "the H2 norm is infinite, because a disturbance reaches an error directly: make the"
              + " weights strictly proper, or D11 zero");
    }
    for (int i = 0; i < plant.controls(); i++) {
      for (int j = 0; j < plant.measurements(); j++) {
        if (plant.d12().columnRange(i, i + 1).norm() * plant.d21().rowRange(j, j + 1).norm() > 0) {
          mustVanish.add((size.order() + i) * size.columns() + size.order() + j);
        }
      }
    }
    return () -> new EnergyTerm(plant, size.order());
  }

  boolean restsOnData() {
    return task.problem().restsOnData();
  }

  boolean hasCosts() {
    return !costs.isEmpty();
  }

  boolean hasOnlyNorms() {
    return task.goals().stream().filter(Goal::isObjective).allMatch(goal -> goal.kind().isNorm());
  }

  boolean hasLimits() {
    return !limits.isEmpty();
  }

  /** New terms for the objectives, which serve one thread. */
  List<Part> costs() {
    return parts(costs);
  }

  /** Likewise for the limits. */
  List<Part> limits() {
    return parts(limits);
  }

  private static List<Part> parts(List<Recipe> recipes) {
    return recipes.stream()
        .map(recipe -> new Part(recipe.term.get(), recipe.group, recipe.gauge))
        .toList();
  }
}
