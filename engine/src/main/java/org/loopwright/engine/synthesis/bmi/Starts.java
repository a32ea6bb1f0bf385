package org.loopwright.engine.synthesis.bmi;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Solver;

/** Where the methods begin. */
final class Starts {
  private Starts() {}

  /**
   * The gains that came with the task: its parameters' values, if any is set, then its controllers.
   */
  static List<Matrix> given(StaticForm form) {
    return Stream.concat(
            typed(form).stream(),
            form.task().starts().stream().flatMap(core -> form.gainOf(core).stream()))
        .toList();
  }

  /** The start that the user chose, as against those that earlier stages of a job suggest. */
  static Optional<Matrix> chosen(StaticForm form) {
    return form.task().isLocal() ? given(form).stream().findFirst() : typed(form);
  }

  private static Optional<Matrix> typed(StaticForm form) {
    List<Parameter> tuned = form.tunedParameters();
    return tuned.stream().allMatch(parameter -> Double.isNaN(parameter.value()))
        ? Optional.empty()
        : Optional.of(
            form.gain(
                tuned.stream()
                    .mapToDouble(p -> Double.isNaN(p.value()) ? p.clamp(0) : p.value())
                    .toArray()));
  }

  /** The best of the given gains, if one stabilizes. */
  static Optional<Matrix> bestGiven(StaticForm form) {
    Incumbent best = new Incumbent(form, Solver.Listener.NONE);
    given(form).stream().filter(form::allows).forEach(best::offer);
    return best.stabilizing();
  }

  /** That gain, or else the open loop if it is stable, or else one found by matrix inequalities. */
  static Optional<Matrix> stabilizing(StaticForm form, Budget budget) {
    return bestGiven(form)
        .or(() -> idle(form).filter(gain -> form.allows(gain) && Poles.areStable(form.close(gain))))
        .or(() -> Stabilization.find(form, budget));
  }

  /** The gain nearest to no feedback at all. */
  static Optional<Matrix> idle(StaticForm form) {
    GeneralizedPlant plant = form.task().form().plant();
    return form.gainOf(StateSpace.gain(Matrix.zeros(plant.controls(), plant.measurements())));
  }
}
