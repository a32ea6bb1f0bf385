package org.loopwright.engine.io;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.problem.WeightRecipe;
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
      int order,
      String method,
      List<Goal> goals,
      Structure structure,
      long seed,
      double timeLimit) {
    /** The highest order that may be asked for. */
    public static final int MOST_ORDER = 200;

    /** Checks the goals and the time limit. */
    public Settings {
      goals = List.copyOf(goals);
      if (goals.isEmpty()) {
        throw new InputException("goals", "there must be at least one");
      }
      if (!(timeLimit > 0)) {
        throw new InputException("time limit", "it must be a positive number of seconds");
      }
    }

    public Settings withOrder(int other) {
      return new Settings(other, method, goals, structure, seed, timeLimit);
    }

    public Settings withMethod(String other) {
      return new Settings(order, other, goals, structure, seed, timeLimit);
    }

    public Settings withGoals(List<Goal> other) {
      return new Settings(order, method, other, structure, seed, timeLimit);
    }

    public Settings withStructure(Structure other) {
      return new Settings(order, method, goals, other, seed, timeLimit);
    }

    public Settings withSeed(long other) {
      return new Settings(order, method, goals, structure, other, timeLimit);
    }

    public Settings withTimeLimit(double other) {
      return new Settings(order, method, goals, structure, seed, other);
    }

    /** The H∞ norm at half the order of a small plant, within what the weights allow. */
    public static Settings suggestedFor(Problem problem) {
      return new Settings(
          problem.fixedStates() + Math.min(4, problem.loopPlant().rational().order() / 2),
          "",
          List.of(Objective.HINF.goal()),
          Structure.FREE,
          0,
          Double.POSITIVE_INFINITY);
    }
  }

  /**
   * A design in a project.
   *
   * @param colour its place in the charts' palette
   * @param outdated whether the problem has changed since it was designed
   * @param name the user's name for it, or empty
   * @param pinned whether newer designs leave it in place
   * @param shape its factors, if it is tuned by hand
   */
  public record Entry(
      Design design,
      int colour,
      boolean visible,
      boolean outdated,
      String name,
      boolean pinned,
      Optional<Shape> shape) {
    /** An entry for a solver's design, without a name or a pin. */
    public Entry(Design design, int colour, boolean visible, boolean outdated) {
      this(design, colour, visible, outdated, "", false, Optional.empty());
    }

    public Entry withDesign(Design other) {
      return new Entry(other, colour, visible, outdated, name, pinned, shape);
    }

    public Entry withColour(int other) {
      return new Entry(design, other, visible, outdated, name, pinned, shape);
    }

    public Entry withVisible(boolean other) {
      return new Entry(design, colour, other, outdated, name, pinned, shape);
    }

    public Entry withOutdated(boolean other) {
      return new Entry(design, colour, visible, other, name, pinned, shape);
    }

    public Entry withName(String other) {
      return new Entry(design, colour, visible, outdated, other, pinned, shape);
    }

    public Entry withPinned(boolean other) {
      return new Entry(design, colour, visible, outdated, name, other, shape);
    }

    public Entry withShape(Shape other) {
      return new Entry(design, colour, visible, outdated, name, pinned, Optional.of(other));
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
        name, source, other, itsRecipe, settings, other.equals(problem) ? designs : outdated());
  }

  /** The project with other settings. Other goals leave its designs out of date. */
  public Project withSettings(Settings other) {
    return new Project(
        name,
        source,
        problem,
        recipe,
        other,
        other.goals.equals(settings.goals) ? designs : outdated());
  }

  /** A hand-tuned design was made for no problem in particular. */
  private List<Entry> outdated() {
    return designs.stream().map(entry -> entry.withOutdated(entry.shape.isEmpty())).toList();
  }

  public Project withDesigns(List<Entry> others) {
    return new Project(name, source, problem, recipe, settings, others);
  }
}
