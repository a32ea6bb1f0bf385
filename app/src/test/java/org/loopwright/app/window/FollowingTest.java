package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Executors;
import javafx.application.Platform;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Row;
import org.loopwright.app.state.Slot;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.analysis.Sampling;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.io.Formula;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.problem.WeightRecipe;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Measurement;
import org.loopwright.engine.synthesis.Verifier;
import org.loopwright.plots.canvas.Chart;

class FollowingTest extends ChartFixture {
  private void follow() {
    design();
    clickOn("#follow");
  }

  private void setBandwidth(double value) {
    WeightRecipe old = workbench.edits().recipe();
    workbench
        .edits()
        .setRecipe(
            "",
            () ->
                new WeightRecipe(
                    old.scheme(), List.of(old.channels().get(0).withBandwidth(value))));
  }

  @Test
  void designsFollowANamedParameterAndAPinnedOneStays() {
    follow();
    retype("#plant-expression", "k/(m s^2(s^2+s+k))");
    retype("#parameter-k", "3000");
    settle();
    push(KeyCode.SHORTCUT, KeyCode.P);
    Design pinned = selected().design();
    drag("#parameter-k-slider .thumb").dropBy(-15, 0);
    settle();

    double k = Formula.of(project().problem().loopPlant().expression()).values().get("k");
    assertThat(Poles.of(project().problem().loopPlant().rational()).get(3).abs())
        .isCloseTo(Math.sqrt(k), within(1e-9))
        .isLessThan(50);
    assertThat(project().designs())
        .filteredOn(Project.Entry::visible)
        .hasSize(4)
        .allMatch(
            entry ->
                entry.outdated() == entry.design().equals(pinned)
                    && entry.pinned() == entry.outdated());
    double fresh = service.run(Request.fixedOrder(project().problem(), 4)).designs().get(0).value();
    assertThat(project().designs())
        .filteredOn(entry -> !entry.pinned() && entry.design().role() == Design.Role.OPTIMIZED)
        .singleElement()
        .matches(entry -> entry.design().value() <= 1.002 * fresh);
    assertThat(project().designs())
        .filteredOn(Project.Entry::visible)
        .extracting(Project.Entry::colour)
        .doesNotHaveDuplicates();
  }

  @Test
  void withoutFollowingDesignsFadeUntilItIsSwitchedOn() {
    design();
    interact(() -> setBandwidth(10));
    settle();
    assertThat(selected().ink().faded()).isTrue();
    press("#follow");
    assertThat(selected().ink().faded()).isFalse();
  }

  @Test
  void designsAreRenamedHiddenChosenByOrderReplayedAndDeleted() {
    design();
    doubleClickOn("Reduced 4");
    retype("#design-name", "Cut");
    type(KeyCode.ENTER);
    settle();
    assertThat(selected().name()).isEqualTo("Cut");
    assertThat(selected().entry().pinned()).isTrue();
    clickOn("Cut").type(KeyCode.SPACE);
    settle();
    assertThat(chart(Slot.LOOP_MAGNITUDE).chartProperty().get().series())
        .noneMatch(series -> series.label().equals("Cut"));
    type(KeyCode.DELETE);
    assertThat(project().designs()).hasSize(2);

    settle();
    double last = selected().measurement().orElseThrow().value();
    drag("#replay .thumb").dropBy(-300, 0);
    settle();
    assertThat(selected().measurement().orElseThrow().value()).isGreaterThan(1.001 * last);
    press("#play");
    assertThat(selected().measurement().orElseThrow().value()).isEqualTo(last);

    open(Page.COMPARE_ORDERS);
    press("#compare");
    clickOn(onScreen(Slot.AGAINST_ORDER, "Optimized 6"));
    open(Page.OPEN_LOOP);
    assertThat(chart(Slot.LOOP_MAGNITUDE).chartProperty().get().series())
        .extracting(series -> series.label().replace(" (unstable)", ""))
        .filteredOn(label -> !label.isEmpty())
        .containsExactlyInAnyOrder("Plant", "Full order", "Reduced 6", "Optimized 6");
  }

  @Test
  void aThousandRandomEditsLeaveWhatAFreshWindowComputes() {
    follow();
    open(Page.OVERVIEW);
    SplittableRandom random = new SplittableRandom(5);
    for (int i = 0; i < 1000; i++) {
      onFx(Executors.callable(() -> act(random)));
      sleep(random.nextInt(20) == 0 ? 60 : 1);
    }
    interact(() -> setBandwidth(9));
    settle();
    Project last = project();
    assertThat(last.designs())
        .filteredOn(Project.Entry::visible)
        .noneMatch(entry -> entry.outdated() && !entry.pinned());
    for (Row row : onFx(workbench.presenter().rowsProperty()::get)) {
      Measurement measured =
          Verifier.measure(last.problem(), row.design().controller(), last.settings().goals());
      assertThat(row.measurement()).contains(measured);
      assertThat(
              row.entry().outdated()
                  || row.entry().shape().isPresent()
                  || measured.equals(row.design().measurement()))
          .isTrue();
    }

    Workbench fresh = onFx(() -> new Workbench(service, Platform::runLater, last));
    interact(
        () -> {
          fresh.pageProperty().set(Page.OVERVIEW);
          fresh.selectedProperty().set(workbench.selectedProperty().get());
        });
    await(fresh::isIdle);
    assertThat(onFx(workbench.presenter().rowsProperty()::get))
        .isEqualTo(onFx(fresh.presenter().rowsProperty()::get));
    for (Slot slot : Page.OVERVIEW.columns().stream().flatMap(List::stream).toList()) {
      assertThat(curves(chart(slot).chartProperty().get()))
          .as("%s", slot)
          .isEqualTo(curves(onFx(fresh.presenter().chart(slot)::get).orElseThrow()));
    }
    interact(fresh::close);
    await(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(thread -> thread.getName().matches("loopwright-(job|worker)")));
  }

  private static List<List<Double>> curves(Chart chart) {
    return chart.series().stream().map(series -> series.values().boxed().toList()).toList();
  }

  private void act(SplittableRandom random) {
    switch (random.nextInt(12)) {
      case 0, 1 -> workbench.undo();
      case 2 -> workbench.redo();
      case 3 -> workbench.runs().stop();
      case 4 -> workbench.runs().design();
      case 5 ->
          workbench
              .edits()
              .setPlant(
                  () ->
                      ExpressionParser.parse(
                          "k/(2s^2(s^2+s+k)) where k = " + random.nextInt(1000, 5000), 0));
      case 6 -> workbench.changeSettings("", settings -> settings.withOrder(random.nextInt(3, 6)));
      case 7 -> {
        if (workbench.document().project().designs().size() < 6) {
          workbench.hand().copySelected();
        }
        workbench.hand().change("", shape -> shape.times(0, random.nextDouble(0.8, 1.2)));
      }
      case 8 -> workbench.hand().optimize();
      default -> setBandwidth(random.nextDouble(4, 14));
    }
  }

  @Test
  void changingTheOrderBackAndForthLeavesOneRowOfEach() {
    follow();
    for (int order : new int[] {5, 4, 4}) {
      interact(
          () -> {
            workbench.changeSettings("", settings -> settings.withOrder(order));
            setBandwidth(1.05 * workbench.edits().recipe().channels().get(0).bandwidth());
          });
      settle();
      assertThat(selected().name()).isEqualTo("Optimized " + order);
    }
    assertThat(project().designs()).extracting(Project.Entry::label).doesNotHaveDuplicates();
  }

  @Test
  void aHandTunedDesignOutlivesChangesOfThePlant() {
    retype("#plant-expression", "-2/(s+a) where a = 1");
    retype("#parameter-a", "3");
    assertThat(lookup("#plant-expression").queryTextInputControl().getText()).isEqualTo("-2/(s+a)");
    press("#by-hand");
    assertThat(selected().measurement().orElseThrow().stable())
        .as("it starts with the right sign")
        .isTrue();
    interact(
        () ->
            workbench
                .edits()
                .replacePlant(Sampling.zeroOrderHold(workbench.edits().plant(), 0.01)));
    settle();
    assertThat(selected().figures()).isPresent();
    interact(
        () ->
            workbench.edits().setPlant(() -> ExpressionParser.parse("diag(1/(s+1), 2/(s+2))", 0)));
    press("#add-POLE");
    assertThat(label("#hand-fault")).contains("does not fit");
  }
}
