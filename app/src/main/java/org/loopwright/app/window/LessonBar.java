package org.loopwright.app.window;

import atlantafx.base.theme.Styles;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.lessons.LessonPlayer;

/** The step of a lesson, above the editors. */
final class LessonBar extends VBox {
  LessonBar(LessonPlayer player) {
    ObservableValue<Optional<LessonPlayer.Position>> position = player.positionProperty();
    Function<Function<LessonPlayer.Position, String>, ObservableValue<String>> text =
        part -> position.map(now -> now.map(part).orElse(""));
    Label title =
        Controls.text(
            text.apply(
                now ->
                    now.lesson().title()
                        + " · "
                        + (now.index() + 1)
                        + " of "
                        + now.lesson().steps().size()),
            "lesson-title");
    Label task =
        Controls.named(
            "lesson-task", Controls.text(text.apply(now -> now.step().task()), "lesson-task"));
    Label before = Controls.text(text.apply(now -> now.step().text()), "lesson-text");
    Label after = Controls.text(text.apply(now -> now.step().outcome()), "lesson-outcome");
    // Both take their room at all times, so that the sliders do not jump under a drag.
    before.visibleProperty().bind(player.passedProperty().not());
    after.visibleProperty().bind(player.passedProperty());
    StackPane story = new StackPane(before, after);
    story.setAlignment(Pos.TOP_LEFT);
    player
        .passedProperty()
        .subscribe(
            passed ->
                task.setGraphic(
                    new FontIcon(passed ? Feather.CHECK_CIRCLE : Feather.ARROW_RIGHT_CIRCLE)));
    Button next =
        Controls.named(
            "lesson-next",
            Controls.styled(
                Controls.button("Next", Feather.ARROW_RIGHT, player::next), Styles.ACCENT));
    next.textProperty().bind(text.apply(now -> now.isLast() ? "Finish" : "Next"));
    next.disableProperty().bind(player.passedProperty().not());
    getStyleClass().add("lesson");
    getChildren()
        .addAll(
            Controls.row(
                Controls.stretched(title),
                Controls.named(
                    "lesson-again",
                    Controls.icon("Begin this step again", Feather.ROTATE_CCW, player::again)),
                Controls.named(
                    "lesson-leave", Controls.icon("Leave the lesson", Feather.X, player::leave))),
            story,
            Controls.row(Controls.stretched(task), next));
    setMinHeight(USE_PREF_SIZE);
    Controls.shownWhen(position.map(Optional::isPresent), this);
  }
}
