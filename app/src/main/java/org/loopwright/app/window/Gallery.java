package org.loopwright.app.window;

import java.util.List;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.GridPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import javafx.stage.Stage;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.lessons.Lesson;
import org.loopwright.app.lessons.LessonPlayer;
import org.loopwright.app.state.Workbench;
import org.loopwright.plots.BodeCharts;
import org.loopwright.plots.Exhibit;
import org.loopwright.plots.FrequencyUnit;
import org.loopwright.plots.PlantCurves;
import org.loopwright.plots.canvas.ChartGroup;
import org.loopwright.plots.canvas.ChartView;

/** A dialog with a card for each example and each lesson. */
final class Gallery {
  private static final double CARD_WIDTH = 266;

  private final Dialog<ButtonType> dialog = new Dialog<>();

  private Gallery() {}

  static void show(
      Workbench workbench, FileActions files, LessonPlayer player, ChartGroup shared, Stage owner) {
    Gallery gallery = new Gallery();
    ChartGroup charts = new ChartGroup();
    charts.themeProperty().set(shared.themeProperty().get());
    // One further column holds the lessons, and all must fit on a small screen.
    int columns = owner.getWidth() < 4 * CARD_WIDTH + 80 ? 2 : 3;
    GridPane examples = Controls.styled(new GridPane(), "chips");
    for (Examples.Example example : Examples.all()) {
      ChartView preview = new ChartView(charts);
      preview.setMouseTransparent(true);
      preview.setFocusTraversable(false);
      preview.setPrefSize(250, 150);
      FrequencyUnit unit = workbench.unitProperty().get();
      workbench.compute(
          () ->
              BodeCharts.plantMagnitude(
                  new Exhibit(
                      new PlantCurves(example.load().problem()), List.of(), List.of(), unit, 0)),
          preview::show,
          fault -> {});
      int index = examples.getChildren().size();
      examples.add(
          gallery.card(example.title(), example.summary(), () -> files.open(example), preview),
          index % columns,
          index / columns);
    }
    VBox lessons = Controls.column();
    for (Lesson lesson : Lesson.all()) {
      lessons
          .getChildren()
          .add(
              gallery.card(
                  lesson.title(),
                  lesson.summary(),
                  () -> files.leaveFor(() -> player.start(lesson))));
    }
    ScrollPane content =
        new ScrollPane(
            new HBox(
                18,
                Controls.column(Controls.styled(new Label("EXAMPLES"), "heading"), examples),
                Controls.column(Controls.styled(new Label("LESSONS"), "heading"), lessons)));
    Dialog<ButtonType> dialog = gallery.dialog;
    dialog.setTitle("Examples and lessons");
    dialog.initOwner(owner);
    dialog.setResizable(true);
    content.setPrefViewportWidth((columns + 1) * CARD_WIDTH + 44);
    content.setPrefViewportHeight(Math.min(660, owner.getHeight() - 150));
    dialog.getDialogPane().setContent(content);
    dialog.getDialogPane().getButtonTypes().add(ButtonType.CLOSE);
    dialog.show();
  }

  private Button card(String title, String summary, Runnable open, Node... picture) {
    VBox content =
        new VBox(2, Controls.styled(new Label(title), "card-title"), Controls.hint(summary));
    content.getChildren().addAll(picture);

    Button card = Controls.styled(new Button("", content), "gallery-card");
    double height = picture.length == 0 ? 66 : 210;
    card.setMinSize(CARD_WIDTH, height);
    card.setPrefSize(CARD_WIDTH, height);
    card.setMaxSize(CARD_WIDTH, height);
    content.setPrefSize(CARD_WIDTH - 16, height - 12);
    content.setMinHeight(0);
    card.setAccessibleText(title + ". " + summary);
    card.setOnAction(
        event -> {
          dialog.close();
          Platform.runLater(open);
        });
    return card;
  }
}
