package org.loopwright.app.state;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.problem.Weights;

/**
 * Turns what the editors hold into the document's problem. Input that is refused changes nothing:
 * the last good problem and all designs stay, and a fault says why.
 */
public final class ProblemEdits {
  private final Document document;
  private final Faults faults;

  /** A good plant that the weights do not fit yet. It goes in with the next weights that do. */
  private @Nullable Model waitingPlant;

  ProblemEdits(Document document, Faults faults) {
    this.document = document;
    this.faults = faults;
    document.whenReplaced(
        () -> {
          waitingPlant = null;
          faults.clear("");
        });
  }

  /** The plant that weights are being made for. */
  public Model plant() {
    return waitingPlant == null ? document.project().problem().loopPlant() : waitingPlant;
  }

  /** The sliders' positions, or a suggestion if the weights are typed. */
  public WeightRecipe recipe() {
    Project project = document.project();
    return project
        .recipe()
        .orElseGet(
            () -> {
              WeightRecipe suggested = WeightRecipe.suggestedFor(plant());
              return project.problem() instanceof WeightedProblem weighted
                  ? new WeightRecipe(weighted.weights().scheme(), suggested.channels())
                  : suggested;
            })
        .fittedTo(plant());
  }

  public void setPlant(Supplier<Model> typed) {
    setPlant("plant", typed);
  }

  private void setPlant(String gesture, Supplier<Model> typed) {
    if (faults.attempt(
        Faults.PLANT, () -> waitingPlant = withData(typed.get().requireProper("the plant")))) {
      Project project = document.project();
      if (project.recipe().isEmpty() && project.problem() instanceof WeightedProblem weighted) {
        commit(gesture, weighted::weights, Optional.empty());
      } else {
        setRecipe(gesture, this::recipe);
      }
    }
  }

  /**
   * A model that is typed is held against the data that are there, for as long as it suits them.
   */
  private Model withData(Model typed) {
    Model old = document.project().problem().loopPlant();
    return typed
        .withMeasured(
            typed.measured().or(old::measured).filter(data -> data.suits(typed.rational())))
        .restingOnData(old.restsOnData());
  }

  /** Has designs tuned and judged on the plants' data, or on their models. */
  public void restOnData(boolean wanted) {
    document.edit(
        "",
        project -> project.withProblem(project.problem().restingOnData(wanted), project.recipe()));
  }

  public void removeData() {
    if (document.project().problem() instanceof WeightedProblem old) {
      Problem problem =
          new WeightedProblem(
                  old.plant().withMeasured(Optional.empty()), old.weights(), old.otherPlants())
              .restingOnData(false);
      document.edit("", project -> project.withProblem(problem, project.recipe()));
    }
  }

  /** Replaces the plant by one that was computed from it, and has the editors show it. */
  public void replacePlant(Model plant) {
    document.endGesture();
    setPlant(() -> plant);
    Model refused = waitingPlant;
    if (refused == null) {
      document.announceReplacement();
    }
  }

  public void setGeneralizedPlant(Supplier<GeneralizedPlant> typed) {
    faults.attempt(
        Faults.PLANT,
        () -> {
          Problem problem =
              new GeneralizedProblem(
                  typed.get(),
                  document.project().problem() instanceof GeneralizedProblem old
                      ? old.otherPlants()
                      : List.of());
          waitingPlant = null;
          faults.clear(Faults.WEIGHTS);
          document.edit("plant", project -> project.withProblem(problem, Optional.empty()));
        });
  }

  /** Makes the weights by a recipe. The gesture names the slider, so that a drag is one step. */
  public void setRecipe(String gesture, Supplier<WeightRecipe> typed) {
    faults.attempt(
        Faults.WEIGHTS,
        () -> {
          WeightRecipe recipe = typed.get();
          apply(gesture, recipe.weightsFor(plant()), Optional.of(recipe));
        });
  }

  public void setWeights(String gesture, Supplier<Weights> typed) {
    commit(gesture, () -> InputException.within(Faults.WEIGHTS, typed), Optional.empty());
  }

  private void commit(String gesture, Supplier<Weights> weights, Optional<WeightRecipe> recipe) {
    faults.attempt(Faults.WEIGHTS, () -> apply(gesture, weights.get(), recipe));
  }

  private void apply(String gesture, Weights weights, Optional<WeightRecipe> recipe) {
    Problem problem =
        new WeightedProblem(
            plant(),
            weights,
            document.project().problem() instanceof WeightedProblem old
                ? old.otherPlants()
                : List.of());
    waitingPlant = null;
    document.edit(gesture, project -> project.withProblem(problem, recipe));
  }

  /** Runs an edit of the weights that comes from a chart, and so leaves no text to correct. */
  void dragWeights(Runnable edit) {
    edit.run();
    faults.forgive(Faults.WEIGHTS);
  }

  /** Sets a named parameter of the plant's expression. */
  public void setParameter(String name, DoubleSupplier typed) {
    Model now = plant();
    setPlant(
        "parameter " + name,
        () ->
            ExpressionParser.parse(
                Formula.of(now.expression()).with(name, typed.getAsDouble()).text(),
                now.rational().sampleTime()));
  }
}
