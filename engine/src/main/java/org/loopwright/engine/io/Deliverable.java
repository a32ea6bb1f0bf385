package org.loopwright.engine.io;

import java.util.ArrayList;
import java.util.List;
import org.loopwright.engine.analysis.DataCheck;
import org.loopwright.engine.analysis.Robustness;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Implementation;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Verifier;

/**
 * A design as it leaves the workbench, with what sampling and single precision do to its loop.
 *
 * @param design measured on the project's problem as it is
 * @param designed the figures of the design itself, on the worst plant
 * @param sampled those under the implementation
 * @param single those with the coefficients rounded to single precision too
 */
public record Deliverable(
    Project project,
    String name,
    Design design,
    Implementation implementation,
    DigitalController digital,
    Robustness designed,
    Robustness sampled,
    Robustness single) {
  /**
   * Prepares a design, under the project's implementation or else a suggested one.
   *
   * @throws InputException if it does not fit the plant, or cannot be sampled so
   */
  public static Deliverable of(Project project, Project.Entry entry) {
    Problem problem = project.problem();
    StateSpace controller = entry.design().controller();
    if (!problem.isFittedBy(controller)) {
      throw new InputException(
          "", "the design \"" + entry.label() + "\" does not fit the present plant");
    }
    Implementation implementation = project.implementationFor(controller);
    DigitalController digital = DigitalController.of(implementation.sampled(controller));
    List<Model> seen = problem.plants().stream().map(implementation::seen).toList();
    return new Deliverable(
        project,
        entry.label(),
        entry.standing().with(Verifier.measure(problem, controller, project.settings().goals())),
        implementation,
        digital,
        worst(problem.plants(), controller),
        worst(seen, digital.conditioned()),
        worst(seen, digital.inSinglePrecision().conditioned()));
  }

  private static Robustness worst(List<Model> plants, StateSpace controller) {
    return plants.stream()
        .map(plant -> Robustness.of(plant, controller))
        .reduce(Robustness::and)
        .orElseThrow();
  }

  /** What should make an engineer think again; empty if there is nothing. */
  public List<String> warnings() {
    List<String> warnings =
        new ArrayList<>(DataCheck.warnings(project.problem().plants(), design.controller()));
    if (!designed.stable()) {
      warnings.add("The loop is unstable.");
    } else if (!sampled.stable() || sampled.peakDecibels() > designed.peakDecibels() + 1) {
      warnings.add(
          (sampled.stable()
                  ? "Sampling raises the peak of S by over 1 dB"
                  : "The sampled loop is unstable")
              + ": raise the rate, shorten the delay, or design with the delay in the plant.");
    }
    if (sampled.stable()
        && !(single.stable() && Math.abs(single.peakDecibels() - sampled.peakDecibels()) < 0.1)) {
      warnings.add(
          "Single precision "
              + (single.stable()
                  ? "changes the peak of S by over 0.1 dB"
                  : "makes the loop unstable")
              + ": use double, or a lower rate.");
    }
    return warnings;
  }

  /**
   * The anti-windup gain, with which a wound-up integrator recovers at half the crossover
   * frequency.
   */
  public Matrix trackingGain() {
    double pace = Implementation.pace(project.problem(), design.controller());
    return digital.trackingGain(Math.max(0.3, Math.exp(-pace * digital.system().sampleTime() / 4)));
  }

  /** How the controller closes the loop. */
  public String law() {
    return project.problem() instanceof GeneralizedProblem ? "u = K y" : "u = K (r - y)";
  }
}
