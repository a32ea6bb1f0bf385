package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.loopwright.app.lessons.Lesson;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.problem.Shape;

/** Each lesson, played to its end by the actions that it asks for. */
class LessonTest extends ChartFixture {
  private void play(int number, Runnable... actions) {
    Lesson lesson = Lesson.all().get(number);
    assertThat(actions).hasSameSizeAs(lesson.steps());
    clickOn("Help").clickOn("Lessons").moveTo(Lesson.all().get(0).title()).clickOn(lesson.title());
    for (int step = 0; step < actions.length; step++) {
      settle();
      Node next = lookup("#lesson-next").query();
      assertThat(label("#lesson-task")).isEqualTo(lesson.steps().get(step).task());
      assertThat(next.isDisabled()).as("step %d before its action", step + 1).isTrue();
      actions[step].run();
      settle();
      assertThat(next.isDisabled())
          .as(
              "step %d after its action: %s",
              step + 1,
              onFx(workbench::selectedRow).map(row -> row.measurement() + " " + row.figures()))
          .isFalse();
      clickOn(next);
    }
    assertThat(lookup(".lesson").<Node>query().isVisible()).isFalse();
  }

  @Test
  void margins() {
    play(
        0,
        () -> pull(Slot.LOOP_MAGNITUDE, "Gain", 1, 19),
        () -> dragTo(Slot.ROOT_LOCUS, poleNear(0, 3), -0.45, 0.4),
        () -> press("#add-LEAD"),
        () -> pull(Slot.LOOP_MAGNITUDE, "Gain", 1, 10));
  }

  @Test
  void weights() {
    play(
        1,
        () -> pull(Slot.S, "Bandwidth", 1.6, 0),
        () -> pull(Slot.T, "Corner", 0.55, 0),
        () -> pull(Slot.T, "Slope", 1, 12),
        () -> pull(Slot.S, "Slope", 1, 12));
  }

  @Test
  void waterbed() {
    play(
        2,
        () -> pull(Slot.HEADLINE, "Bandwidth", 6, 0),
        () -> pull(Slot.HEADLINE, "Bandwidth", 5, 0),
        () -> retype("#parameter-a", "200"));
  }

  @Test
  void reduction() {
    play(
        3,
        () -> press("#design"),
        () -> press("#compare"),
        () -> clickOn(onScreen(Slot.AGAINST_ORDER, "Optimized 3")),
        () -> press("#find-order"));
  }

  @Test
  void notch() {
    play(
        4,
        () -> press("#add-NOTCH"),
        () -> drag("#parameter-w-slider .thumb").dropBy(10, 0),
        () -> dragTo(Slot.LOOP_MAGNITUDE, "Notch", 50, handle(Slot.LOOP_MAGNITUDE, "Notch").y()),
        () -> press("#optimize"));
  }

  @Test
  void valleys() {
    play(
        5,
        () -> clickOn(onScreen(Slot.MAP, 24, 1.5)),
        () -> clickOn(onScreen(Slot.MAP, 5, 0.5)),
        () -> drag("#replay .thumb").dropBy(-300, 0));
  }

  @Test
  void satellite() {
    play(
        6,
        () -> open(Page.ROBUSTNESS),
        this::designRobustly,
        () -> {
          clickOn("#robust-method").clickOn("frank-wolfe");
          designRobustly();
        });
  }

  /** Stops the analysis once the step is done, since its further bounds take long. */
  private void designRobustly() {
    clickOn("#design-robustly");
    await(() -> workbench.isIdle() || !lookup("#lesson-next").<Node>query().isDisabled());
    clickOn("#stop");
  }

  @Test
  void proof() {
    play(
        7,
        () -> press("#prove"),
        () -> {
          retype("#box-low-0", "0");
          press("#prove");
        },
        () -> press("#keep-best"));
  }

  @Test
  void theGalleryOpensExamplesAndAStepCanBeBegunAgain() {
    push(KeyCode.SHORTCUT, KeyCode.G);
    clickOn(Lesson.all().get(0).title());
    await(() -> workbench.hand().shapeProperty().get().isPresent());
    settle();
    Shape first = shape();
    press("#add-LEAD");
    press("#lesson-again");
    assertThat(project().designs())
        .singleElement()
        .matches(entry -> entry.shape().equals(Optional.of(first)));

    push(KeyCode.SHORTCUT, KeyCode.G);
    clickOn("Balancing a rod");
    await(() -> workbench.document().project().name().equals("Balancing a rod"));
    assertThat(lookup(".lesson").<Node>query().isVisible()).isFalse();
  }
}
