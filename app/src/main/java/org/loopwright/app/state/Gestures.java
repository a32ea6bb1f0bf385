package org.loopwright.app.state;

import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import org.loopwright.engine.problem.Shape;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.problem.WeightedProblem;
import org.loopwright.engine.problem.Weights;
import org.loopwright.plots.Editor;

/** Where the charts' handles send what the user does. */
record Gestures(
    Editor<Shape> shape,
    Editor<WeightRecipe> recipe,
    Editor<Weights> weights,
    IntConsumer order,
    Surveyor surveyor) {
  static Gestures of(
      Document document,
      ProblemEdits edits,
      HandTuning hand,
      Selection selection,
      Surveyor surveyor) {
    return new Gestures(
        hand,
        new Editor<>() {
          @Override
          public void change(String gesture, UnaryOperator<WeightRecipe> change) {
            edits.dragWeights(() -> edits.setRecipe(gesture, () -> change.apply(edits.recipe())));
          }

          @Override
          public void release() {
            document.endGesture();
          }
        },
        new Editor<>() {
          @Override
          public void change(String gesture, UnaryOperator<Weights> change) {
            if (document.project().problem() instanceof WeightedProblem weighted) {
              edits.dragWeights(
                  () -> edits.setWeights(gesture, () -> change.apply(weighted.weights())));
            }
          }

          @Override
          public void release() {
            document.endGesture();
          }
        },
        selection::showOrder,
        surveyor);
  }
}
