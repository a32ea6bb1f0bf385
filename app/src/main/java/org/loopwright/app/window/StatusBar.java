package org.loopwright.app.window;

import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.binding.Bindings;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.Slider;
import javafx.scene.layout.HBox;
import javafx.util.Duration;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.loopwright.app.controls.Controls;
import org.loopwright.app.controls.Refill;
import org.loopwright.app.state.Replay;
import org.loopwright.app.state.Runs;
import org.loopwright.app.state.Workbench;

/** What the solvers are doing, and the slider that replays the selected design's run. */
final class StatusBar extends HBox {
  private static final Duration PLAYING_STEP = Duration.millis(90);

  StatusBar(Workbench workbench) {
    Runs runs = workbench.runs();
    Label status = Controls.named("status", new Label());
    status.textProperty().bind(runs.statusProperty());
    ProgressBar progress = new ProgressBar();
    progress.setAccessibleText("Progress");
    progress.setMinWidth(USE_PREF_SIZE);
    progress.progressProperty().bind(runs.doneProperty());
    getStyleClass().addAll("row", "status-bar");
    getChildren()
        .addAll(
            Controls.stretched(status),
            Controls.shownWhen(runs.runningProperty(), progress),
            Controls.shownWhen(
                runs.runningProperty().not(),
                Controls.styled(
                    new Label("Wheel: zoom · drag: pan · double click: reset · right click: more"),
                    "hint",
                    "chart-help")),
            replayer(workbench));
  }

  private static Node replayer(Workbench workbench) {
    Replay replay = workbench.replay();
    Refill refill = new Refill();
    Slider slider = Controls.named("replay", new Slider());
    slider.setAccessibleText("Iterate of the run");
    slider.setBlockIncrement(1);
    slider.setMinWidth(220);
    Label place = Controls.styled(new Label(), "hint", "replay-place");
    refill.onInput(
        slider.valueProperty(),
        position -> replay.moveTo((int) Math.round(position.doubleValue())));
    replay
        .stateProperty()
        .subscribe(
            state ->
                refill.quietly(
                    () -> {
                      int last = state.steps().size() - 1;
                      slider.setMax(Math.max(1, last));
                      if (!slider.isValueChanging()) {
                        slider.setValue(state.position());
                      }
                      place.setText(
                          state.position() == last
                              ? "Replay " + last + " iterations"
                              : "Iterate " + state.position() + " of " + last);
                    }));
    Timeline clock = new Timeline(new KeyFrame(PLAYING_STEP, event -> replay.advance()));
    clock.setCycleCount(Animation.INDEFINITE);
    Button play =
        Controls.named(
            "play",
            Controls.icon(
                "Play the run",
                Feather.PLAY,
                () -> {
                  if (replay.playingProperty().get()) {
                    replay.moveTo(replay.stateProperty().get().position());
                  } else {
                    replay.play();
                  }
                }));
    replay
        .playingProperty()
        .subscribe(
            playing -> {
              play.setGraphic(new FontIcon(playing ? Feather.PAUSE : Feather.PLAY));
              if (playing) {
                clock.play();
              } else {
                clock.stop();
              }
            });
    HBox controls = Controls.row(place, play, slider);
    controls.setMinWidth(USE_PREF_SIZE);
    controls
        .disableProperty()
        .bind(
            Bindings.createBooleanBinding(
                () ->
                    replay.stateProperty().get().steps().size() < 2
                        || !replay
                            .stateProperty()
                            .get()
                            .design()
                            .equals(workbench.selectedProperty().get()),
                replay.stateProperty(),
                workbench.selectedProperty()));
    place.visibleProperty().bind(controls.disableProperty().not());
    return controls;
  }
}
