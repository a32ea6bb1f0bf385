package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Labeled;
import javafx.scene.control.Menu;
import javafx.scene.control.MenuBar;
import javafx.scene.control.Spinner;
import javafx.scene.input.KeyCode;
import javafx.stage.Stage;
import org.junit.jupiter.api.Test;
import org.loopwright.app.controls.Fold;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.app.state.Workbench;
import org.loopwright.plots.FrequencyUnit;

class HabitsTest extends ChartFixture {
  private Stage reopen(Workbench other) {
    return onFx(
        () -> {
          Stage stage = new Stage();
          WorkbenchWindow.show(stage, other, this, UserSettings.in(folder.resolve("settings")));
          return stage;
        });
  }

  @Test
  void theLayoutAndTheRecentFilesComeBack() throws IOException {
    Files.writeString(
        Files.createDirectory(folder.resolve("settings")).resolve("window.properties"),
        "width=wide\npage=\\uZZ");
    Stage first = reopen(workbench);
    interact(
        () -> {
          workbench.unitProperty().set(FrequencyUnit.HERTZ);
          workbench.pageProperty().set(Page.TIME);
          ((Fold)
                  first.getScene().getRoot().lookupAll(".section").stream()
                      .filter(node -> ((Fold) node).title().equals("GOALS"))
                      .findFirst()
                      .orElseThrow())
              .openProperty()
              .set(false);
          first.setWidth(1111);
          workbench.save(file());
          first.hide();
        });

    Workbench other =
        onFx(() -> new Workbench(service, Platform::runLater, Examples.all().get(3).load()));
    Stage second = reopen(other);
    assertThat(second.getWidth()).isEqualTo(1111);
    assertThat(other.unitProperty().get()).isEqualTo(FrequencyUnit.HERTZ);
    assertThat(other.pageProperty().get()).isEqualTo(Page.TIME);
    assertThat(second.getScene().getRoot().lookupAll(".section"))
        .filteredOn(node -> !((Fold) node).openProperty().get())
        .hasSize(1);
    MenuBar menus = (MenuBar) second.getScene().lookup(".menu-bar");
    interact(() -> ((Menu) menus.getMenus().get(0).getItems().get(1)).getItems().get(0).fire());
    assertThat(other.document().fileProperty().get()).contains(file());
    interact(other::close);
    interact(second::hide);
  }

  @Test
  void everyControlOnEveryPageHasAName() {
    design();
    press("#by-hand");
    for (Page page : Page.values()) {
      open(page);
      assertThat(
              onFx(
                  () ->
                      lookup(
                              (Node node) ->
                                  node.isFocusTraversable()
                                      && !(node.getParent() instanceof Spinner)
                                      && isShown(node)
                                      && nameOf(node).isBlank())
                          .queryAll()))
          .as("%s", page)
          .isEmpty();
    }
  }

  private static boolean isShown(Node node) {
    return node == null || (node.isVisible() && isShown(node.getParent()));
  }

  private static String nameOf(Node node) {
    String own = node instanceof Labeled labeled ? labeled.getText() : "";
    return Objects.requireNonNullElse(
        node.getAccessibleText(), Objects.requireNonNullElse(own, ""));
  }

  @Test
  void handlesStillWorkInPresentationMode() {
    settle();
    type(KeyCode.F11);
    assertThat(onFx(() -> lookup("#status").queryAs(Label.class).getFont().getSize()))
        .isGreaterThan(16);
    pull(Slot.HEADLINE, "Bandwidth", 2, 0);
    assertThat(recipe().bandwidth()).isCloseTo(16.4, withinPercentage(6));
  }

  @Test
  void aProjectProposesItsNameForItsFile() {
    assertThat(FileActions.usualName("Prüfstand 2: x/y")).isEqualTo("Prüfstand 2 x y.loopwright");
    assertThat(FileActions.usualName("")).isEqualTo("project.loopwright");
  }

  @Test
  void severalTablesAreFittedWhileTheWindowStaysAlive() throws IOException {
    List<Path> files = new ArrayList<>();
    for (int gain = 1; gain <= 2; gain++) {
      StringBuilder table = new StringBuilder("frequency (rad/s),real,imaginary\n");
      for (double w = 0.01; w < 100; w *= 1.2) {
        table.append(w + "," + gain / (1 + w * w) + "," + -gain * w / (1 + w * w) + "\n");
      }
      files.add(Files.writeString(folder.resolve(gain + ".csv"), table));
    }
    assertThat(
            onFx(
                () -> {
                  workbench.open(files);
                  return workbench.runs().statusProperty().get();
                }))
        .isEqualTo("Reading 1.csv");
    await(() -> workbench.document().project().problem().members().size() == 2);
    assertThat(onFx(workbench.document().fileProperty()::get)).isEmpty();
  }
}
