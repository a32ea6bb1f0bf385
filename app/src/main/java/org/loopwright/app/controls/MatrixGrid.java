package org.loopwright.app.controls;

import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import javafx.geometry.HPos;
import javafx.geometry.Orientation;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollBar;
import javafx.scene.control.TextField;
import javafx.scene.input.Clipboard;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Priority;
import javafx.scene.layout.VBox;
import org.loopwright.engine.io.MatrixText;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.linalg.Matrix;

/**
 * A matrix as a grid of cells, which takes cells pasted from a spreadsheet and text such as {@code
 * [1 2; 3 4]}. A fixed set of fields scrolls over the entries, so any size is as quick as a small
 * one.
 */
public final class MatrixGrid extends VBox {
  private static final int ROWS = 6;
  private static final int COLUMNS = 4;

  private final TextField[][] cells = new TextField[ROWS][COLUMNS];
  private final Label[] rowLabels = new Label[ROWS];
  private final Label[] columnLabels = new Label[COLUMNS];
  private final ScrollBar down = new ScrollBar();
  private final ScrollBar across = new ScrollBar();
  private final TextField line = new TextField();
  private final Refill refill = new Refill();
  private final Consumer<Supplier<Matrix>> onInput;
  private Matrix matrix = Matrix.zeros(0, 0);

  /**
   * Makes the grid.
   *
   * @param onInput gets the new matrix, whose supplier throws if the input is not one
   */
  public MatrixGrid(Consumer<Supplier<Matrix>> onInput) {
    this.onInput = onInput;
    GridPane grid = Controls.styled(new GridPane(), "matrix-grid");
    for (int i = 0; i < ROWS; i++) {
      rowLabels[i] = Controls.styled(new Label(), "hint");
      rowLabels[i].setMinWidth(USE_PREF_SIZE);
      grid.add(rowLabels[i], 0, i + 1);
      for (int j = 0; j < COLUMNS; j++) {
        cells[i][j] = cell(i, j);
        grid.add(cells[i][j], j + 1, i + 1);
      }
    }
    for (int j = 0; j < COLUMNS; j++) {
      columnLabels[j] = Controls.styled(new Label(), "hint");
      GridPane.setHalignment(columnLabels[j], HPos.CENTER);
      grid.add(columnLabels[j], j + 1, 0);
    }
    down.setOrientation(Orientation.VERTICAL);
    refill.onInput(down.valueProperty(), offset -> fill());
    refill.onInput(across.valueProperty(), offset -> fill());
    line.setId("matrix-text");
    line.setPromptText("Paste cells into the grid, or type [1 2; 3 4]");
    line.setAccessibleText("The whole matrix as text");
    refill.onInput(
        line.textProperty(),
        text -> {
          if (!text.isBlank()) {
            change(() -> MatrixText.parse(text), true);
          }
        });
    getStyleClass().add("column");
    getChildren().addAll(new HBox(Controls.stretched(grid), down), across, line);
  }

  private TextField cell(int i, int j) {
    TextField cell =
        new TextField() {
          @Override
          public void paste() {
            String text =
                Objects.requireNonNullElse(Clipboard.getSystemClipboard().getString(), "");
            if (text.strip().matches("[^\\s;\\[]*")) {
              super.paste();
            } else {
              change(() -> overlaid(MatrixText.parse(text), top() + i, left() + j), true);
            }
          }
        };
    cell.setId("cell-" + i + "-" + j);
    cell.setPrefColumnCount(5);
    GridPane.setHgrow(cell, Priority.ALWAYS);
    refill.onInput(
        cell.textProperty(),
        text ->
            change(
                () -> {
                  double value =
                      Numbers.parse(
                          text, "row " + (top() + i + 1) + ", column " + (left() + j + 1));
                  return Matrix.build(
                      matrix.rows(),
                      matrix.columns(),
                      (row, column) ->
                          row == top() + i && column == left() + j
                              ? value
                              : matrix.get(row, column));
                },
                false));
    return cell;
  }

  /**
   * A block pasted into the first cell replaces the matrix; elsewhere it overwrites and extends it.
   */
  private Matrix overlaid(Matrix block, int top, int left) {
    if (top == 0 && left == 0) {
      return block;
    }
    Matrix grown =
        resized(
            matrix,
            Math.max(matrix.rows(), top + block.rows()),
            Math.max(matrix.columns(), left + block.columns()));
    return Matrix.build(
        grown.rows(),
        grown.columns(),
        (i, j) ->
            i >= top && i < top + block.rows() && j >= left && j < left + block.columns()
                ? block.get(i - top, j - left)
                : grown.get(i, j));
  }

  /** The matrix cut, or extended with zeros, to a size. */
  public static Matrix resized(Matrix source, int rows, int columns) {
    return Matrix.build(
        rows, columns, (i, j) -> i < source.rows() && j < source.columns() ? source.get(i, j) : 0);
  }

  private void change(Supplier<Matrix> next, boolean redraw) {
    onInput.accept(
        () -> {
          matrix = next.get();
          if (redraw) {
            fill();
          }
          return matrix;
        });
  }

  public void show(Matrix shown) {
    matrix = shown;
    refill.quietly(
        () -> {
          line.clear();
          down.setValue(0);
          across.setValue(0);
        });
    fill();
  }

  private int top() {
    return (int) Math.round(down.getValue());
  }

  private int left() {
    return (int) Math.round(across.getValue());
  }

  private void fill() {
    refill.quietly(
        () -> {
          fit(down, matrix.rows(), ROWS);
          fit(across, matrix.columns(), COLUMNS);
          for (int i = 0; i < ROWS; i++) {
            int row = top() + i;
            rowLabels[i].setText(String.valueOf(row + 1));
            setShown(rowLabels[i], row < matrix.rows() || i == 0);
            for (int j = 0; j < COLUMNS; j++) {
              int column = left() + j;
              boolean inside = row < matrix.rows() && column < matrix.columns();
              cells[i][j].setText(inside ? Numbers.format(matrix.get(row, column), 6) : "");
              cells[i][j].setAccessibleText("Row " + (row + 1) + ", column " + (column + 1));
              setShown(cells[i][j], inside || i + j == 0);
              columnLabels[j].setText(String.valueOf(column + 1));
              setShown(columnLabels[j], column < matrix.columns() || j == 0);
            }
          }
        });
  }

  private static void fit(ScrollBar bar, int size, int visible) {
    bar.setMax(Math.max(0, size - visible));
    bar.setValue(Math.min(bar.getValue(), bar.getMax()));
    bar.setVisibleAmount(bar.getMax() * visible / Math.max(1, size));
    bar.setBlockIncrement(visible);
    setShown(bar, size > visible);
  }

  private static void setShown(Node node, boolean shown) {
    node.setVisible(shown);
    node.setManaged(shown);
  }
}
