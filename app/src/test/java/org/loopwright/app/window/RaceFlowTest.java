package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.loopwright.app.state.Examiner;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.service.Methods;
import org.loopwright.engine.service.Scoreboard;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Solver;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.plots.canvas.ChartView;
import org.loopwright.plots.canvas.Series;

class RaceFlowTest extends WindowFixture {
  private Scoreboard board() {
    return workbench.racing().boardProperty().get();
  }

  private Examiner.State verdicts() {
    return onFx(workbench.examiner().stateProperty()::get);
  }

  private void choose(String... methods) {
    open(Page.RACE);
    for (Solver solver : Methods.all()) {
      CheckBox box = lookup("#race-" + solver.name()).query();
      if (box.isSelected() != List.of(methods).contains(solver.name())) {
        interact(box::fire);
      }
    }
  }

  @Test
  void aResultGoesToTheChartsAndToAnotherMethod() {
    choose("nonsmooth", "reduction");
    assertThat(lookup("#race-glover-mcfarlane").query().isDisabled()).isTrue();
    assertThat(label("#objection-glover-mcfarlane")).contains("loop-shaping");
    clickOn("#race");
    settle();
    assertThat(label("#race-about")).startsWith("From the reduced full-order controller");
    assertThat(lookup("#chart-race").queryAs(ChartView.class).chartProperty().get().series())
        .extracting(Series::label)
        .contains("nonsmooth", "reduction");
    assertThat(
            new String(
                onFx(() -> lookup("#chart-race").queryAs(ChartView.class).picture()).svg(),
                StandardCharsets.UTF_8))
        .contains("nonsmooth", "reduction");
    Design winner = onFx(this::board).ranked().get(0).design().orElseThrow();
    assertThat(winner.method()).isEqualTo("nonsmooth");
    assertThat(verdicts().of(winner)).isPresent();

    clickOn(topmost(".keep"));
    clickOn(topmost(".hand-on"));
    open(Page.OPEN_LOOP);
    assertThat(chart(Slot.LOOP_MAGNITUDE).chartProperty().get().series())
        .extracting(Series::label)
        .contains("nonsmooth 4");
    assertThat(lookup("#designs").queryTableView().getItems()).hasSize(1);

    choose("mds-intervention");
    retype("#race-limit", "0.3\n");
    settle();
    assertThat(label("#race-about")).startsWith("From the result of nonsmooth");
    assertThat(onFx(this::board).start().orElseThrow().measurement().value())
        .isCloseTo(winner.value(), withinPercentage(1e-3));

    retype("#order", "3\n");
    settle();
    assertThat(label("#race-about")).startsWith("Out of date");
  }

  private Node topmost(String query) {
    return onFx(
        () ->
            lookup(query).queryAll().stream()
                .filter(Node::isVisible)
                .min(Comparator.comparingDouble(node -> node.localToScene(0, 0).getY()))
                .orElseThrow());
  }

  @Test
  void stopKeepsTheBestSoFarAndBadChoicesAreExplained() {
    choose();
    clickOn("#race");
    assertThat(label("#race-fault")).contains("at least one");
    choose("mds", "mds-intervention");
    retype("#order", "30\n");
    retype("#race-limit", "soon\n");
    assertThat(label("#race-fault")).contains("Time limit");
    retype("#race-limit", "100\n");
    await(() -> board().standings().stream().anyMatch(standing -> standing.design().isPresent()));
    clickOn("#stop");
    settle();
    assertThat(onFx(this::board).standings().get(0).design().orElseThrow().stopReason())
        .isEqualTo(StopReason.CANCELLED);
    assertThat(label("#status")).contains("stopped");
  }

  @Test
  void verdictsComeWhenAskedForAndGoWithAnEdit() {
    retype("#plant-expression", "1/(s+1)");
    retype("#order", "2\n");
    design();
    assertThat(verdicts().verdicts()).isEmpty();
    push(KeyCode.F7);
    settle();
    assertThat(lookup(".reason").queryAll()).hasSameSizeAs(project().designs());
    push(KeyCode.SHORTCUT, KeyCode.DIGIT1);
    settle();
    assertThat(verdicts().verdicts()).hasSameSizeAs(project().designs());
    retype("#plant-expression", "1/s^2");
    settle();
    assertThat(verdicts().verdicts()).isEmpty();
  }

  @Test
  void theShortcutsReachBothRowsOfTabs() {
    for (Map.Entry<KeyCode, Page> key :
        List.of(
            Map.entry(KeyCode.DIGIT8, Page.CONVERGENCE),
            Map.entry(KeyCode.K, Page.CONTROLLER),
            Map.entry(KeyCode.R, Page.RACE))) {
      push(KeyCode.SHORTCUT, key.getKey());
      settle();
      assertThat(lookup(".tab:selected .tab-label").queryAllAs(Label.class))
          .extracting(Label::getText)
          .contains(key.getValue().title());
    }
    open(Page.TIME);
    clickOn("Explore");
    assertThat(onFx(workbench.pageProperty()::get)).isEqualTo(Page.RACE);
  }

  @Test
  void aFullOrderMethodUnderAdvancedMakesThatDesignAlone() {
    interact(() -> lookup("#method").<String>queryComboBox().setValue("lmi"));
    design();
    assertThat(project().designs())
        .extracting(entry -> entry.design().method())
        .startsWith("lmi", "reduction", "nonsmooth");
  }

  @Test
  void aSlowMethodFollowsABurstOfEditsOnce() {
    interact(() -> lookup("#method").<String>queryComboBox().setValue("vk-iteration"));
    interact(() -> workbench.changeSettings("", settings -> settings.withTimeLimit(0.5)));
    design();
    AtomicInteger jobs = new AtomicInteger();
    interact(
        () -> {
          workbench.follower().enabledProperty().set(true);
          workbench.runs().runningProperty().subscribe(running -> jobs.addAndGet(running ? 1 : 0));
          Stream.of("3001", "3002")
              .forEach(
                  zero ->
                      lookup("#plant-expression")
                          .queryTextInputControl()
                          .setText("(s+" + zero + ")/(2s^2(s^2+s+3000))"));
        });
    settle();
    assertThat(jobs).hasValue(1);
    assertThat(project().designs())
        .anyMatch(entry -> entry.design().method().equals("vk-iteration") && !entry.outdated());
  }
}
