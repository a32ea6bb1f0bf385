package org.loopwright.app.window;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.io.table.Column;
import org.loopwright.engine.io.table.Table;
import org.loopwright.engine.model.InputException;

/** The first rows of a table under what each column is taken for, which the user can correct. */
final class TableForm extends VBox {
  private static final int ROWS = 3;
  private static final int MOST_SHOWN_COLUMNS = 200;

  private final String text;
  private final Workbench workbench;
  private final Runnable changed;
  private final GridPane grid = Controls.styled(new GridPane(), "preview");
  private final ComboBox<String> decimal =
      Controls.named(
          "import-decimal",
          Controls.choice(List.of("as detected", "point", "comma"), mark -> mark));
  private final TextField outputs =
      Controls.named("import-outputs", Controls.styled(new TextField(), "number"));
  private final List<Column> columns = new ArrayList<>();
  private Supplier<Table> table =
      () -> {
        throw new InputException("", "the table is being read");
      };

  TableForm(String text, Workbench workbench, Runnable changed) {
    this.text = text;
    this.workbench = workbench;
    this.changed = changed;
    ScrollPane preview = new ScrollPane(grid);
    preview.setVbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
    preview.setMinHeight(112);
    preview.setMaxHeight(112);
    outputs.setPromptText("auto");
    outputs.setAccessibleText("Outputs");
    outputs.setTooltip(new Tooltip("How many outputs the channels make, row by row"));
    decimal.setAccessibleText("Decimal mark");
    outputs.textProperty().subscribe((before, now) -> changed.run());
    decimal.valueProperty().subscribe(mark -> read());
    VBox choices =
        Controls.column(
            Controls.row(Controls.stretched(new Label("Decimal mark")), decimal),
            Controls.row(Controls.stretched(new Label("Outputs")), outputs));
    choices.setMinWidth(USE_PREF_SIZE);
    getChildren().add(new HBox(14, Controls.stretched(preview), choices));
  }

  private void read() {
    Optional<Character> mark =
        Optional.of(decimal.getValue())
            .filter(name -> !name.contains(" "))
            .map(name -> name.equals("point") ? '.' : ',');
    workbench.compute(
        () -> Table.parse(text, mark),
        this::show,
        fault -> {
          grid.getChildren().clear();
          table =
              () -> {
                throw new InputException("", fault);
              };
          changed.run();
        });
  }

  private void show(Table read) {
    table = () -> read;
    columns.clear();
    columns.addAll(read.detected());
    grid.getChildren().clear();
    for (int index = 0; index < Math.min(MOST_SHOWN_COLUMNS, columns.size()); index++) {
      int column = index;
      ComboBox<Column> kind =
          Controls.named(
              "import-column-" + (column + 1),
              Controls.choice(List.of(Column.values()), Column::label));
      kind.setValue(columns.get(column));
      kind.setAccessibleText("Column " + (column + 1));
      kind.valueProperty()
          .subscribe(
              (before, now) -> {
                columns.set(column, now);
                changed.run();
              });
      grid.addColumn(
          column, Controls.styled(new Label(read.headings().get(column)), "heading"), kind);
      for (int row = 0; row < Math.min(ROWS, read.size()); row++) {
        grid.addColumn(
            column,
            Controls.styled(new Label(Numbers.format(read.get(row, column), 7)), "formula"));
      }
    }
    changed.run();
  }

  /** Reads the controls, and returns the work that is left. */
  Supplier<Content> content() {
    Supplier<Table> source = table;
    List<Column> kinds = List.copyOf(columns);
    String count = outputs.getText();
    return () ->
        new Content.Measured(
            "", source.get().response(kinds, ImportDialog.whole(count, "outputs")));
  }
}
