package org.loopwright.app.editors;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.MatrixGrid;
import org.loopwright.app.controls.Refill;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.UncertainSystem;

/**
 * Edits what a linear fractional model adds to the plant's matrices: the blocks of Δ, and how they
 * are wired in. Its matrices follow the sizes of the plant and of the blocks.
 */
final class FractionalForm extends VBox {
  private static final List<String> NAMES = List.of("Bd", "Cd", "Ddd", "Ddu", "Dyd");

  private final TextField blocks = Controls.styled(new TextField(), "formula");
  private final ObjectProperty<String> shown = new SimpleObjectProperty<>(NAMES.get(0));
  private final BooleanProperty present = new SimpleBooleanProperty();
  private final Map<String, Matrix> matrices = new HashMap<>();
  private final Refill refill = new Refill();
  private final MatrixGrid grid;
  private List<Delta> deltas = List.of();

  /** How many of the last columns of Ddu belong to u, and of the last rows of Dyd to y. */
  private int controls;

  private int measurements;

  /**
   * Makes the form.
   *
   * @param onInput gets the reading of an input, which it must run before it asks for {@link
   *     #around}
   */
  FractionalForm(Consumer<Runnable> onInput, ObservableValue<String> fault) {
    grid = new MatrixGrid(typed -> onInput.accept(() -> put(typed.get())));
    blocks.setId("delta-blocks");
    blocks.setPromptText("k = 1..2, c[2] = 0..1, D[2]");
    refill.onInput(
        blocks.textProperty(), text -> onInput.accept(() -> deltas = DeltaText.parse(text)));
    shown.subscribe((before, name) -> grid.show(matrix(name)));
    getStyleClass().add("column");
    getChildren()
        .addAll(
            Controls.labelled("Blocks of Δ", blocks),
            Controls.hint("A block without a range is dynamic. Its size goes in brackets."),
            Controls.attachedWhen(
                present,
                Controls.column(
                    Controls.hint(
                        "x′ gains Bd p and the outputs Dyd p, where p = Δ (Cd x + Ddd p + Ddu"
                            + " inputs). Each range is scaled to −1..1."),
                    Controls.segments(NAMES, name -> name, shown),
                    Controls.named("delta-matrix", grid))),
            Controls.named("delta-fault", Controls.fault(fault, blocks)));
  }

  private Matrix matrix(String name) {
    return matrices.getOrDefault(name, Matrix.zeros(0, 0));
  }

  private void put(Matrix typed) {
    Matrix old = matrix(shown.get());
    if (typed.rows() != old.rows() || typed.columns() != old.columns()) {
      throw new InputException(shown.get(), "it must be " + old.rows() + "×" + old.columns());
    }
    matrices.put(shown.get(), typed);
  }

  /** Shows the family of a plant, whose last inputs are u and whose last outputs are y. */
  void show(UncertainSystem family, int controlCount, int measurementCount) {
    StateSpace system = family.system();
    int q = family.channels();
    deltas = family.deltas();
    controls = controlCount;
    measurements = measurementCount;
    matrices.put("Bd", system.b().columnRange(0, q));
    matrices.put("Cd", system.c().rowRange(0, q));
    matrices.put("Ddd", system.d().block(0, q, 0, q));
    matrices.put("Ddu", system.d().block(0, q, q, system.inputs()));
    matrices.put("Dyd", system.d().block(q, system.outputs(), 0, q));
    refill.quietly(() -> blocks.setText(DeltaText.format(deltas)));
    present.set(q > 0);
    grid.show(matrix(shown.get()));
  }

  /** The family with a plant at Δ = 0; nothing if there is no block. */
  Optional<UncertainSystem> around(StateSpace centre, int controlCount, int measurementCount) {
    present.set(!deltas.isEmpty());
    if (deltas.isEmpty()) {
      return Optional.empty();
    }
    int q = deltas.stream().mapToInt(Delta::size).sum();
    Matrix before = matrix(shown.get());
    matrices.put("Bd", MatrixGrid.resized(matrix("Bd"), centre.order(), q));
    matrices.put("Cd", MatrixGrid.resized(matrix("Cd"), q, centre.order()));
    matrices.put("Ddd", MatrixGrid.resized(matrix("Ddd"), q, q));
    matrices.put("Ddu", inParts(matrix("Ddu"), controls, q, centre.inputs(), controlCount));
    matrices.put(
        "Dyd",
        inParts(matrix("Dyd").transposed(), measurements, q, centre.outputs(), measurementCount)
            .transposed());
    controls = controlCount;
    measurements = measurementCount;
    if (!before.equals(matrix(shown.get()))) {
      grid.show(matrix(shown.get()));
    }
    return Optional.of(
        new UncertainSystem(
            new StateSpace(
                centre.a(),
                Matrix.beside(matrix("Bd"), centre.b()),
                Matrix.above(matrix("Cd"), centre.c()),
                Matrix.blocks(matrix("Ddd"), matrix("Ddu"), matrix("Dyd"), centre.d()),
                centre.sampleTime()),
            deltas));
  }

  /** Resizes the last columns apart from the first, so that those of u stay with u as w grows. */
  private static Matrix inParts(Matrix old, int oldLast, int rows, int columns, int last) {
    int split = old.columns() - oldLast;
    return Matrix.beside(
        MatrixGrid.resized(old.columnRange(0, split), rows, columns - last),
        MatrixGrid.resized(old.columnRange(split, old.columns()), rows, last));
  }
}
