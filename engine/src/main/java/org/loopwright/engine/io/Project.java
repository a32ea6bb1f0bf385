package org.loopwright.engine.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Implementation;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Insight;

/**
 * A problem with the work that has been done on it.
 *
 * @param recipe the sliders' positions, if they made the weights
 * @param implementation how the controller is to run, if that has been chosen
 */
public record Project(
    String name,
    String source,
    Problem problem,
    Optional<WeightRecipe> recipe,
    Settings settings,
    List<Entry> designs,
    Optional<Implementation> implementation) {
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

    /** Factors hold for any sample time, unless a pole lies where Tustin's method has no image. */
    private Entry sampledAt(double sampleTime) {
      try {
        return shape
            .filter(unused -> design.controller().sampleTime() != sampleTime)
            .map(factors -> withDesign(design.with(factors.controller(sampleTime))))
            .orElse(this);
      } catch (InputException noImage) {
        return this;
      }
    }

    /** Its name in tables and on charts. */
    public String label() {
      return !name.isEmpty()
          ? name
          : design.role().label()
              + switch (design.role()) {
                case FULL_ORDER -> "";
                case HAND_TUNED -> " " + design.variant();
                default -> " " + design.order();
              };
    }

    /** The design, without the notes, figures and guarantees of an earlier problem. */
    public Design standing() {
      return outdated
          ? new Design(
              design.role(),
              design.method(),
              design.variant(),
              design.controller(),
              design.measurement(),
              design.stopReason(),
              List.of(
                  "It was made for an earlier problem"
                      + (design.insight().robust().isPresent()
                          ? ", and has no guarantee on this one."
                          : ".")),
              design.seconds(),
              Insight.NONE.withParameters(design.insight().parameters()))
          : design;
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

  /** A project whose implementation has not been chosen. */
  public Project(
      String name,
      String source,
      Problem problem,
      Optional<WeightRecipe> recipe,
      Settings settings,
      List<Entry> designs) {
    this(name, source, problem, recipe, settings, designs, Optional.empty());
  }

  /** A project around a plant, with suggested weights. */
  public static Project around(Model plant) {
    WeightRecipe recipe = WeightRecipe.suggestedFor(plant.requireProper("the plant"));
    Problem problem = new WeightedProblem(plant, recipe.weightsFor(plant));
    // The suggested weights ask for a lead and a roll-off, whatever the plant's own order.
    Settings settings = Settings.suggestedFor(problem).withOrder(problem.fixedStates() + 4);
    return new Project("", "", problem, Optional.of(recipe), settings, List.of());
  }

  /** This project under the name of the file, and of the part of it, that its plant came from. */
  Project namedAfter(Path file, String part) {
    String origin = String.valueOf(file.getFileName());
    return new Project(
        origin.replaceFirst("(?<=.)\\.[^.]*$", ""),
        part.isEmpty() ? origin : origin + ": " + part,
        problem,
        recipe,
        settings,
        designs,
        implementation);
  }

  public Project withImplementation(Implementation other) {
    return new Project(name, source, problem, recipe, settings, designs, Optional.of(other));
  }

  /**
   * The chosen implementation, unless it is at odds with a sampled plant, or else a suggestion for
   * a controller.
   */
  public Implementation implementationFor(StateSpace controller) {
    return implementation
        .filter(chosen -> problem.sampleTime() == 0 || chosen.sampleTime() == problem.sampleTime())
        .orElseGet(() -> Implementation.suggestedFor(problem, controller));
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
            : outdated().stream().map(entry -> entry.sampledAt(other.sampleTime())).toList(),
        implementation);
  }

  /** The project with other settings. Other goals leave its designs out of date. */
  public Project withSettings(Settings other) {
    return new Project(
        name,
        source,
        problem,
        recipe,
        other,
        other.goals.equals(settings.goals) ? designs : outdated(),
        implementation);
  }

  /** A hand-tuned design was made for no problem in particular. */
  private List<Entry> outdated() {
    return designs.stream().map(entry -> entry.withOutdated(entry.shape.isEmpty())).toList();
  }

  public Project withDesigns(List<Entry> others) {
    return new Project(name, source, problem, recipe, settings, others, implementation);
  }
}
