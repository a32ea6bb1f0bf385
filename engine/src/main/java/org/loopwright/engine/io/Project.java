package org.loopwright.engine.io;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.synthesis.Design;

/**
 * A problem with the work that has been done on it.
 *
 * @param recipe the sliders' positions, if they made the weights
 */
public record Project(
    String name,
    String source,
    Problem problem,
    Optional<WeightRecipe> recipe,
    Settings settings,
    List<Entry> designs) {
  /**
   * What the Design command does.
   *
   * @param method the method for the fixed order, or empty for the default
   * @param timeLimit in seconds; infinite for none
   */
  public record Settings(
      int order, String method, Objective objective, long seed, double timeLimit) {
    /** The highest order that may be asked for. */
    public static final int MOST_ORDER = 200;

    /** Checks the time limit. */
    public Settings {
      if (!(timeLimit > 0)) {
        throw new InputException("time limit", "it must be a positive number of seconds");
      }
    }

    public Settings withOrder(int other) {
      return new Settings(other, method, objective, seed, timeLimit);
    }

    public Settings withMethod(String other) {
      return new Settings(order, other, objective, seed, timeLimit);
    }

    public Settings withObjective(Objective other) {
      return new Settings(order, method, other, seed, timeLimit);
    }

    public Settings withSeed(long other) {
      return new Settings(order, method, objective, other, timeLimit);
    }

    public Settings withTimeLimit(double other) {
      return new Settings(order, method, objective, seed, other);
    }

    /** Half the order of a small plant, within what the weights allow. */
    public static Settings suggestedFor(Problem problem) {
      int fixed = problem instanceof WeightedProblem weighted ? weighted.fixedStates() : 0;
      return new Settings(
          fixed + Math.min(4, problem.loopPlant().rational().order() / 2),
          "",
          Objective.HINF,
          0,
          Double.POSITIVE_INFINITY);
    }
  }

  /**
   * A design in a project.
   *
   * @param colour its place in the charts' palette
   * @param outdated whether the problem has changed since it was designed
   */
  public record Entry(Design design, int colour, boolean visible, boolean outdated) {
    public Entry withDesign(Design other) {
      return new Entry(other, colour, visible, outdated);
    }

    public Entry withColour(int other) {
      return new Entry(design, other, visible, outdated);
    }

    public Entry withVisible(boolean shown) {
      return new Entry(design, colour, shown, outdated);
    }

    public Entry withOutdated(boolean stale) {
      return new Entry(design, colour, visible, stale);
    }
  }

  /** Copies the list. */
  public Project {
    designs = List.copyOf(designs);
  }

  /** A project without designs. */
  public static Project of(Problem problem) {
    return new Project(
        "", "", problem, Optional.empty(), Settings.suggestedFor(problem), List.of());
  }

  /** The project with another problem, which leaves its designs out of date. */
  public Project withProblem(Problem other, Optional<WeightRecipe> itsRecipe) {
    return new Project(
        name,
        source,
        other,
        itsRecipe,
        settings,
        other.equals(problem)
            ? designs
            : designs.stream().map(entry -> entry.withOutdated(true)).toList());
  }

  public Project withSettings(Settings other) {
    return new Project(name, source, problem, recipe, other, designs);
  }

  public Project withDesigns(List<Entry> others) {
    return new Project(name, source, problem, recipe, settings, others);
  }
}
