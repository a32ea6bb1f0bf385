package org.loopwright.app.state;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.Uncertainty;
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

  /** Sets the plant. Unless it brings its own, it keeps the weight for unmodelled dynamics. */
  public void setPlant(Supplier<Model> typed) {
    Problem before = document.project().problem();
    setPlant(Faults.PLANT, "plant", () -> withWeight(typed.get()));
    reportLoss(before);
  }

  /** Sets the plant together with a linear fractional model that has been edited, or removed. */
  public void setFractionalPlant(Supplier<Model> typed) {
    setPlant(Faults.FRACTIONAL, Faults.FRACTIONAL, () -> withWeight(typed.get()));
  }

  /**
   * Sets the weight for unmodelled dynamics from its expression, or removes it if that is blank.
   * Unless it is in z, it stays continuous, and so suits any sample time.
   */
  public void setUnmodelled(String expression, boolean atOutput) {
    Model now = plant();
    setPlant(
        Faults.UNMODELLED,
        Faults.UNMODELLED,
        () ->
            now.withUncertainty(
                now.uncertainty()
                    .withWeight(
                        Optional.of(expression)
                            .filter(text -> !text.isBlank())
                            .map(
                                text ->
                                    ExpressionParser.parse(
                                        text,
                                        text.contains("z") ? now.rational().sampleTime() : 0)),
                        atOutput)));
  }

  /** Changes the range of a named parameter in the plant's formula. */
  public void setRange(String name, UnaryOperator<Formula> change) {
    changeFormula(Faults.rangeOf(name), "range " + name, change);
  }

  private void changeFormula(String part, String gesture, UnaryOperator<Formula> change) {
    Model now = plant();
    setPlant(
        part,
        gesture,
        () ->
            withWeight(
                ExpressionParser.parse(
                    change.apply(Formula.of(now.expression())).text(),
                    now.rational().sampleTime())));
  }

  private Model withWeight(Model typed) {
    Uncertainty old = plant().uncertainty();
    return typed.uncertainty().weight().isPresent()
        ? typed
        : typed.withUncertainty(typed.uncertainty().withWeight(old.weight(), old.atOutput()));
  }

  /**
   * Says so if an edit has taken away an uncertainty that the new form of the plant cannot hold.
   */
  private void reportLoss(Problem before) {
    Problem now = document.project().problem();
    boolean retyped =
        Stream.of(before, now).noneMatch(problem -> problem.loopPlant().expression().isEmpty());
    if (!retyped
        && ((hasBlocks(before) && !hasBlocks(now))
            || (before.isUncertain() && !now.isUncertain()))) {
      faults.report(
          Faults.GENERAL,
          "The new plant has lost the uncertain "
              + before.family().deltas().stream()
                  .map(Delta::name)
                  .filter(
                      name ->
                          now.family().deltas().stream()
                              .noneMatch(kept -> kept.name().equals(name)))
                  .collect(Collectors.joining(", "))
              + ". Undo brings the old one back.");
    }
  }

  private static boolean hasBlocks(Problem problem) {
    return problem instanceof WeightedProblem weighted
        ? weighted.plant().uncertainty().fractional().isPresent()
        : problem.isUncertain();
  }

  /** Returns whether the plant is in use now. */
  private boolean setPlant(String part, String gesture, Supplier<Model> typed) {
    Runnable edit =
        () -> {
          Model next = withData(typed.get().requireProper("the plant"));
          if (next.uncertainty().isPresent()) {
            // The blocks of the two kinds of uncertainty are checked only once they are joined.
            next.family();
          }
          waitingPlant = next;
        };
    if (!faults.attempt(part, edit)) {
      return false;
    }
    Project project = document.project();
    if (project.recipe().isEmpty() && project.problem() instanceof WeightedProblem weighted) {
      commit(gesture, weighted::weights, Optional.empty());
    } else {
      setRecipe(gesture, this::recipe);
    }
    return waitingPlant == null;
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
    Problem before = document.project().problem();
    document.endGesture();
    if (setPlant(Faults.PLANT, "plant", () -> withWeight(plant))) {
      document.announceReplacement();
      reportLoss(before);
    }
  }

  /** Sets the first plant of a generalized problem, with its uncertainty. */
  public void setGeneralizedPlant(Supplier<GeneralizedProblem> typed) {
    Problem before = document.project().problem();
    setGeneralized(Faults.PLANT, typed);
    reportLoss(before);
  }

  /** Does so after an edit of its linear fractional model. */
  public void setFractionalProblem(Supplier<GeneralizedProblem> typed) {
    setGeneralized(Faults.FRACTIONAL, typed);
  }

  private void setGeneralized(String part, Supplier<GeneralizedProblem> typed) {
    faults.attempt(
        part,
        () -> {
          GeneralizedProblem first = typed.get();
          Problem problem =
              new GeneralizedProblem(
                  first.plant(),
                  document.project().problem() instanceof GeneralizedProblem old
                      ? old.otherPlants()
                      : List.of(),
                  first.uncertainty());
          waitingPlant = null;
          faults.clear(Faults.WEIGHTS);
          document.edit(part, project -> project.withProblem(problem, Optional.empty()));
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
    changeFormula(Faults.PLANT, "parameter " + name, old -> old.with(name, typed.getAsDouble()));
  }
}
