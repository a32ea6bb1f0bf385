package org.loopwright.engine.synthesis.bmi;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.bmi.Optimality.Verdict;

/**
 * One run of the tests. No computed controller meets the conditions exactly, so the steps of the
 * {@link LocalModel} are followed downhill until they either gain more than the tolerance or end at
 * a point where the conditions can be judged.
 */
final class Examination {
  /** The share of γ within which a design counts as optimal. */
  private static final double TOLERANCE = 1e-3;

  /** The search for a better controller ends with this share, so that it stays nearby. */
  private static final double ENOUGH = 1e-2;

  /** The first-order conditions hold if no step promises more than this share of γ. */
  private static final double STATIONARY = 1e-7;

  /** A curvature counts as positive from here on, if it also dwarfs the decrease that is left. */
  private static final double LEAST_CURVATURE = 1e-5;

  private static final double CURVATURE_TO_DECREASE = 1e4;
  private static final double LEAST_DAMPING = 1e-6;
  private static final double MOST_DAMPING = 1e8;
  private static final int MOST_STEPS = 150;
  private static final int STEPS_AFTER_REJECTION = 5;
  private static final int CORRECTIONS = 2;
  private static final int MOST_FURTHER_FREQUENCIES = 12;

  private final Task task;
  private final GeneralizedPlant plant;
  private final GainMap map;
  private final double given;
  private final Budget budget;

  /** Where rejected steps had their highest peaks. */
  private final Deque<Double> further = new ArrayDeque<>();

  private double damping = 1;
  private double verified;

  /** Prepares the tests of a design whose value the verifier has given. */
  Examination(Task task, double given, Budget budget) {
    this.task = task;
    this.given = given;
    this.budget = budget;
    plant = task.form().plantFor(task.goals().get(0).signal()).withStatesOf(task.coreOrder());
    map = GainMap.of(task.layout());
    verified = given;
  }

  Optimality run(double[] parameters) {
    if (map.size() == 0) {
      return new Optimality(
          Verdict.LOCAL_OPTIMUM,
          "Every parameter is locked, so the structure holds no other controller.");
    }
    LoopSample loop = LoopSample.of(plant, map, parameters).orElse(null);
    if (loop == null || Math.abs(loop.norm() - given) > TOLERANCE / 10 * given) {
      return undecided(
          "Rounding, or the approximation of a delay, keeps the tests from reproducing γ = %.5g"
              + " closely enough.",
          given);
    }
    for (Peak peak : loop.peaks()) {
      double floor = loop.floor(peak.frequency(), task.coreOrder());
      if (floor >= (1 - TOLERANCE) * given) {
        return verdict(
            Verdict.LOCAL_OPTIMUM,
            "γ = %.5g is even the global optimum, to within 0.1 %%: at one frequency no controller"
                + " of any order can bring the gain below %.5g.",
            given,
            floor);
      }
    }
    Optional<Optimality> found;
    try {
      found = descend(loop);
    } catch (NumericalException breakdown) {
      found = Optional.empty();
    }
    if (isRejected()) {
      return verdict(
          Verdict.NOT_OPTIMAL,
          "A controller of the same structure nearby has γ = %.5g, which is %.2g %% below this"
              + " one's %.5g.",
          verified,
          percentGained(),
          given);
    }
    return found.orElseGet(
        () ->
            budget.isSpent()
                ? undecided("The tests were stopped before they reached a verdict.")
                : undecided(
                    "No controller nearby was found to lower γ = %.5g by 0.1 %% (the best gains"
                        + " %.2g %%), but the first-order conditions could not be met either. γ may"
                        + " creep down as gains grow, or a pole may be at the edge of stability.",
                    given, percentGained()));
  }

  private boolean isRejected() {
    return verified < (1 - TOLERANCE) * given;
  }

  private double percentGained() {
    return 100 * (1 - verified / given);
  }

  /** Steps downhill. Nothing if that ends at no point that meets the first-order conditions. */
  private Optional<Optimality> descend(LoopSample start) {
    boolean free =
        task.structure().form() == Structure.Form.FREE && task.structure().settings().isEmpty();
    Matrix held = heldDynamics();
    LoopSample loop = start;
    int left = MOST_STEPS;
    while (left-- > 0
        && verified > (1 - ENOUGH) * given
        && damping < MOST_DAMPING
        && !budget.isSpent()) {
      LocalCoordinates coordinates =
          LocalCoordinates.at(loop, map, free ? task.coreOrder() : 0, held);
      Proposal proposal =
          propose(new LocalModel(loop, coordinates, further), coordinates.size(), damping)
              .orElse(null);
      if (proposal == null) {
        damping *= 10;
        continue;
      }
      Optional<LoopSample> next =
          attempt(loop, coordinates, proposal.step.change(), proposal.curvature);
      if (proposal.step.decrease() <= STATIONARY) {
        Proposal exact =
            propose(new LocalModel(loop, coordinates, List.of()), coordinates.size(), LEAST_DAMPING)
                .orElse(null);
        if (exact != null && exact.step.decrease() <= STATIONARY) {
          if (exact.curvature.least()
              >= Math.max(LEAST_CURVATURE, CURVATURE_TO_DECREASE * exact.step.decrease())) {
            return Optional.of(optimum(exact.curvature));
          }
          if (next.isEmpty() || proposal.step.decrease() < STATIONARY / 1000) {
            next = leaveSaddle(loop, coordinates, exact.curvature);
            if (next.isEmpty()) {
              return Optional.of(
                  undecided(
                      "γ = %.5g is within 0.1 %% of a point that meets the first-order conditions,"
                          + " and nothing nearby was found to be better. But γ is flat there in"
                          + " some direction (least curvature %.1e), as when gains run to infinity"
                          + " or a parameter is spare, so the second-order test cannot decide.",
                      given, exact.curvature.least()));
            }
          }
        }
      }
      damping = next.isPresent() ? Math.max(LEAST_DAMPING, damping / 5) : damping * 10;
      loop = next.orElse(loop);
      left = isRejected() ? Math.min(left, STEPS_AFTER_REJECTION) : left;
    }
    return Optional.empty();
  }

  /** [B A] of the states that the standard form puts before the core. */
  private Matrix heldDynamics() {
    StandardForm form = task.form();
    int count = form.heldStates();
    Matrix idle = Matrix.zeros(form.plant().controls(), form.plant().measurements());
    StateSpace filter = Bilinear.toContinuous(form.deliver(StateSpace.gain(idle)));
    return count == 0 ? idle.rowRange(0, 0) : Matrix.beside(filter.b(), filter.a());
  }

  private record Proposal(LocalModel.Step step, LocalModel.Curvature curvature) {}

  /** The multipliers depend on the Hessian and the Hessian on them, so both are found in turns. */
  private Optional<Proposal> propose(LocalModel model, int size, double weight) {
    Optional<LocalModel.Step> step = model.step(Matrix.zeros(size, 0), Math.max(1, weight), budget);
    for (int turn = 0; turn < 2; turn++) {
      step =
          step.flatMap(
              last -> model.step(model.curvature(last.multipliers()).factor(), weight, budget));
    }
    return step.map(last -> new Proposal(last, model.curvature(last.multipliers())));
  }

  /** Takes a step, and corrects it if the peaks have drifted apart. Nothing unless γ falls. */
  private Optional<LoopSample> attempt(
      LoopSample from, LocalCoordinates coordinates, Matrix step, LocalModel.Curvature curvature) {
    Optional<LoopSample> trial =
        LoopSample.of(plant, map, coordinates.moved(from.parameters(), step));
    for (int i = 0; trial.isPresent() && !budget.isSpent(); i++) {
      LoopSample reached = trial.get();
      if (reached.norm() < from.norm() * (1 - 1e-12)) {
        return trial.filter(this::verify);
      }
      if (i == CORRECTIONS || reached.norm() > 2 * from.norm()) {
        further.addFirst(reached.peaks().get(0).frequency());
        if (further.size() > MOST_FURTHER_FREQUENCIES) {
          further.removeLast();
        }
        break;
      }
      trial =
          new LocalModel(reached, coordinates, further)
              .step(curvature.factor(), Math.max(0.1, 10 * damping), budget)
              .flatMap(
                  back ->
                      LoopSample.of(
                          plant, map, coordinates.moved(reached.parameters(), back.change())));
    }
    return Optional.empty();
  }

  /** Tries both ways along the direction of least curvature, for a gain that is more than noise. */
  private Optional<LoopSample> leaveSaddle(
      LoopSample from, LocalCoordinates coordinates, LocalModel.Curvature curvature) {
    return DoubleStream.of(1, -1, 0.2, -0.2, 0.03, -0.03, 3e-3, -3e-3)
        .mapToObj(
            length -> attempt(from, coordinates, curvature.weakest().times(length), curvature))
        .flatMap(Optional::stream)
        .filter(reached -> reached.norm() < from.norm() * (1 - STATIONARY))
        .findFirst();
  }

  /** Whether the structure allows a controller and the verifier finds its loop stable. */
  private boolean verify(LoopSample loop) {
    StateSpace core = StateSpace.unpacked(map.at(loop.parameters()), task.coreOrder());
    if (task.structure().traits().contains(Structure.Trait.STABLE) && !Poles.areStable(core)) {
      return false;
    }
    Measurement measured = task.measure(core);
    verified = measured.isAcceptable() ? Math.min(verified, measured.value()) : verified;
    return measured.isAcceptable();
  }

  private Optimality optimum(LocalModel.Curvature curvature) {
    String active =
        counted(curvature.peaks(), "peak")
            + (curvature.bounds() == 0 ? "" : " and " + counted(curvature.bounds(), "bound"));
    return verdict(
        Verdict.LOCAL_OPTIMUM,
        "γ = %.5g is within 0.1 %% of a strict local minimum, %.5g. There the first-order"
            + " conditions hold, with %s active, and %s.",
        given,
        verified,
        active,
        Double.isInfinite(curvature.least())
            ? "every change of the controller raises γ at once"
            : String.format(
                Locale.ROOT,
                "γ curves upwards in every direction that they leave open (least curvature %.2g)",
                curvature.least()));
  }

  private static String counted(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  private static Optimality undecided(String format, Object... figures) {
    return verdict(Verdict.UNDECIDED, format, figures);
  }

  private static Optimality verdict(Verdict verdict, String format, Object... figures) {
    return new Optimality(verdict, String.format(Locale.ROOT, format, figures));
  }
}
