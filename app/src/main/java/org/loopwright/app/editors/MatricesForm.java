package org.loopwright.app.editors;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.scene.control.Spinner;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.MatrixGrid;
import org.loopwright.app.controls.Refill;
import org.loopwright.engine.linalg.Matrix;

/**
 * Edits a set of named matrices, one at a time, with a counter for each dimension. While their
 * sizes do not fit they are kept here, so that they can be pasted one after another.
 */
final class MatricesForm extends VBox {
  private static final int MOST_SIZE = 2000;

  /** A matrix, with the dimensions that count its rows and its columns. */
  record Block(String name, String rows, String columns) {}

  private final List<Block> blocks;
  private final Map<String, Matrix> matrices = new HashMap<>();
  private final Map<String, Spinner<Integer>> counters = new LinkedHashMap<>();
  private final ObjectProperty<Block> shown;
  private final MatrixGrid grid;
  private final Refill refill = new Refill();
  private final Consumer<Supplier<Map<String, Matrix>>> onInput;

  MatricesForm(List<Block> blocks, Consumer<Supplier<Map<String, Matrix>>> onInput) {
    this.blocks = blocks;
    this.onInput = onInput;
    shown = new SimpleObjectProperty<>(blocks.get(0));
    grid =
        new MatrixGrid(
            typed ->
                onInput.accept(
                    () -> {
                      matrices.put(shown.get().name, typed.get());
                      count(shown.get());
                      return matrices;
                    }));
    HBox sizes = Controls.row();
    blocks.stream()
        .flatMap(block -> Stream.of(block.rows, block.columns))
        .distinct()
        .forEach(
            dimension -> {
              Spinner<Integer> counter =
                  Controls.counter(dimension.equals(blocks.get(0).rows) ? 0 : 1, MOST_SIZE, 1);
              counter.setAccessibleText(dimension);
              counter.setMaxWidth(Double.MAX_VALUE);
              counters.put(dimension, counter);
              refill.onInput(counter.valueProperty(), size -> resize());
              sizes
                  .getChildren()
                  .add(Controls.stretched(new VBox(Controls.hint(dimension), counter)));
            });
    shown.subscribe((before, block) -> grid.show(matrix(block)));
    getStyleClass().add("column");
    getChildren().addAll(sizes, Controls.segments(blocks, Block::name, shown), grid);
  }

  private Matrix matrix(Block block) {
    return matrices.getOrDefault(block.name, Matrix.zeros(0, 0));
  }

  private Spinner<Integer> counter(String dimension) {
    return Objects.requireNonNull(counters.get(dimension));
  }

  private void count(Block block) {
    refill.quietly(
        () -> {
          counter(block.columns).getValueFactory().setValue(matrix(block).columns());
          counter(block.rows).getValueFactory().setValue(matrix(block).rows());
        });
    // A feedthrough of zeros follows the other matrices' sizes without being asked to.
    blocks.stream()
        .filter(
            other ->
                other.name.startsWith("D") && !other.equals(block) && matrix(other).norm() == 0)
        .forEach(this::fit);
  }

  private void fit(Block block) {
    matrices.put(
        block.name,
        MatrixGrid.resized(
            matrix(block), counter(block.rows).getValue(), counter(block.columns).getValue()));
  }

  private void resize() {
    blocks.forEach(this::fit);
    grid.show(matrix(shown.get()));
    submit();
  }

  Map<String, Matrix> matrices() {
    return matrices;
  }

  void submit() {
    onInput.accept(() -> matrices);
  }

  void show(Map<String, Matrix> given) {
    matrices.putAll(given);
    refill.quietly(
        () ->
            blocks.forEach(
                block -> {
                  counter(block.rows).getValueFactory().setValue(matrix(block).rows());
                  counter(block.columns).getValueFactory().setValue(matrix(block).columns());
                }));
    grid.show(matrix(shown.get()));
  }
}
