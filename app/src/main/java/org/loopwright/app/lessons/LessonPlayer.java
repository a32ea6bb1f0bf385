package org.loopwright.app.lessons;

import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.property.ReadOnlyBooleanProperty;
import javafx.beans.property.ReadOnlyBooleanWrapper;
import javafx.beans.property.ReadOnlyObjectProperty;
import javafx.beans.property.ReadOnlyObjectWrapper;
import org.loopwright.app.state.Replay;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.io.Project;

/** Leads through a lesson. Opening another project ends it. */
public final class LessonPlayer {
  /**
   * A step of a lesson.
   *
   * @param before the project as the step found it
   * @param run likewise, what there was to replay
   */
  public record Position(Lesson lesson, int index, Project before, Replay.State run) {
    public Lesson.Step step() {
      return lesson.steps().get(index);
    }

    public boolean isLast() {
      return index == lesson.steps().size() - 1;
    }
  }

  private final Workbench workbench;
  private final ReadOnlyObjectWrapper<Optional<Position>> position =
      new ReadOnlyObjectWrapper<>(Optional.empty());
  private final ReadOnlyBooleanWrapper passed = new ReadOnlyBooleanWrapper();
  private boolean settingUp;
  private boolean followedBefore;

  public LessonPlayer(Workbench workbench) {
    this.workbench = workbench;
    workbench.presenter().busyProperty().subscribe(busy -> check());
    workbench.runs().runningProperty().subscribe(running -> check());
    Stream.of(workbench.study().analysis(), workbench.prover().proof())
        .forEach(answerer -> answerer.stateProperty().subscribe(state -> check()));
    workbench
        .document()
        .whenLoaded(
            () -> {
              if (!settingUp) {
                leave();
              }
            });
  }

  public ReadOnlyObjectProperty<Optional<Position>> positionProperty() {
    return position.getReadOnlyProperty();
  }

  /** Whether the step's task is done. */
  public ReadOnlyBooleanProperty passedProperty() {
    return passed.getReadOnlyProperty();
  }

  public void start(Lesson lesson) {
    leave();
    followedBefore = workbench.follower().enabledProperty().get();
    enter(
        new Position(
            lesson, 0, workbench.document().project(), workbench.replay().stateProperty().get()),
        false);
  }

  /** Goes on to the next step, or ends the lesson. */
  public void next() {
    position
        .get()
        .ifPresent(
            now -> {
              if (now.isLast()) {
                leave();
              } else {
                enter(
                    new Position(
                        now.lesson,
                        now.index + 1,
                        workbench.document().project(),
                        workbench.replay().stateProperty().get()),
                    false);
              }
            });
  }

  /** Begins the step anew. */
  public void again() {
    position.get().ifPresent(now -> enter(now, true));
  }

  public void leave() {
    if (position.get().isPresent()) {
      position.set(Optional.empty());
      workbench.follower().enabledProperty().set(followedBefore);
    }
  }

  private void enter(Position step, boolean restore) {
    settingUp = true;
    if (restore) {
      workbench.show(step.before);
      workbench.replay().restore(step.run);
    }
    step.step().setup().applyTo(workbench);
    settingUp = false;
    passed.set(false);
    position.set(Optional.of(step));
    check();
  }

  /** Figures count only while the table is up to date and no solver is changing them. */
  private void check() {
    if (!settingUp
        && !workbench.presenter().busyProperty().get()
        && !workbench.runs().runningProperty().get()) {
      passed.set(
          position
              .get()
              .filter(
                  now -> now.step().checks().stream().allMatch(check -> check.holdsOn(workbench)))
              .isPresent());
    }
  }
}
