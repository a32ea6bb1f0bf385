package org.loopwright.engine.service;

import java.util.List;
import java.util.stream.Stream;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.bmi.AugmentedLagrangian;
import org.loopwright.engine.synthesis.bmi.ConeComplementarity;
import org.loopwright.engine.synthesis.bmi.ConvexConcave;
import org.loopwright.engine.synthesis.bmi.CurvedLineSearch;
import org.loopwright.engine.synthesis.bmi.VkIteration;
import org.loopwright.engine.synthesis.fullorder.GloverMcFarlane;
import org.loopwright.engine.synthesis.fullorder.LmiSynthesis;
import org.loopwright.engine.synthesis.fullorder.RiccatiSynthesis;
import org.loopwright.engine.synthesis.nonsmooth.MultidirectionalSearch;
import org.loopwright.engine.synthesis.nonsmooth.NonsmoothSynthesis;
import org.loopwright.engine.synthesis.reduction.ControllerReduction;
import org.loopwright.engine.synthesis.reduction.Reduction;
import org.loopwright.engine.synthesis.robust.WorstCaseTuning;
import org.loopwright.engine.synthesis.scalings.ScaledSynthesis;

/** The registry of design methods, from which the window and the command line list them. */
public final class Methods {
  private static final List<Solver> ALL =
      List.of(
          new GloverMcFarlane(),
          new RiccatiSynthesis(),
          new LmiSynthesis(),
          new NonsmoothSynthesis(),
          new MultidirectionalSearch(MultidirectionalSearch.Crisis.PREVENTION),
          new MultidirectionalSearch(MultidirectionalSearch.Crisis.INTERVENTION),
          new CurvedLineSearch(),
          new AugmentedLagrangian(),
          new ConvexConcave(),
          new ConeComplementarity(),
          new VkIteration(),
          new ControllerReduction(),
          new ControllerReduction(Reduction.Method.CLOSED_LOOP),
          new ControllerReduction(Reduction.Method.FREQUENCY_WEIGHTED),
          new ControllerReduction(Reduction.Method.BALANCED),
          new ControllerReduction(Reduction.Method.COPRIME));

  private static final List<Solver> ROBUST =
      List.of(
          new WorstCaseTuning(),
          new ScaledSynthesis(ScaledSynthesis.Method.FRANK_WOLFE),
          new ScaledSynthesis(ScaledSynthesis.Method.SIMPLICIAL),
          new ScaledSynthesis(ScaledSynthesis.Method.CONICAL),
          new ScaledSynthesis(ScaledSynthesis.Method.LAGRANGIAN));

  private Methods() {}

  /** The methods for uncertain plants, which are never the default. */
  public static List<Solver> robust() {
    return ROBUST;
  }

  /** The name of every method, robust ones too. */
  public static List<String> names() {
    return Stream.concat(ALL.stream(), ROBUST.stream()).map(Solver::name).toList();
  }

  /**
   * Every method for the nominal plant. The default for a task is the first that has no objection
   * to it.
   */
  public static List<Solver> all() {
    return ALL;
  }

  /**
   * The method of a name.
   *
   * @throws InputException if there is none
   */
  public static Solver named(String name) {
    return Stream.concat(ALL.stream(), ROBUST.stream())
        .filter(solver -> solver.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    "method", "\"" + name + "\" is none of " + String.join(", ", names())));
  }

  /** The named method, or the default if the name is empty. It may still object to the task. */
  static Solver choose(String name, Task task) {
    if (!name.isEmpty()) {
      return named(name);
    }
    Solver usual = named(task.order().isPresent() ? "nonsmooth" : "riccati");
    return ALL.stream()
        .filter(solver -> !solver.needsFullOrder() && solver.objection(task).isEmpty())
        .findFirst()
        .orElse(usual);
  }
}
