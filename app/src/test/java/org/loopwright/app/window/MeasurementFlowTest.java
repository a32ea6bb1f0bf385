package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.loopwright.app.examples.Examples;
import org.loopwright.app.export.Format;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.Slot;
import org.loopwright.app.state.Workbench;
import org.loopwright.engine.analysis.Poles;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Structure;
import org.w3c.dom.Element;

class MeasurementFlowTest extends ChartFixture {
  /**
   * A drive with a resonance at 50 rad/s, as a German analyser would save it, with no unit for the
   * phase.
   */
  private Path measure() throws IOException {
    StringBuilder text = new StringBuilder("Messung 7\r\nFrequenz (Hz);Betrag (dB);Phase\r\n");
    SplittableRandom random = new SplittableRandom(1);
    for (double w = 0.4; w < 400; w *= 1.02) {
      Complex value =
          new Complex(900 - w * w, 2 * w)
              .dividedBy(new Complex(2500 - w * w, 3 * w))
              .times(-1 / (w * w));
      text.append(
          String.format(
              Locale.GERMANY,
              "%.5f;%.3f;%.2f\r\n",
              w / (2 * Math.PI),
              20 * Math.log10(value.abs()) + 0.1 * random.nextGaussian(),
              Math.toDegrees(value.arg())));
    }
    return Files.writeString(folder.resolve("<drive>.csv"), text, StandardCharsets.UTF_16);
  }

  private void awaitFile(String name) {
    await(() -> Files.exists(folder.resolve(name)));
  }

  @Test
  void fromAMeasurementToCodeAndAReopenedProject() throws Exception {
    Path measurement = measure();
    byte[] original = Files.readAllBytes(measurement);
    chosen = List.of(measurement);
    push(KeyCode.SHORTCUT, KeyCode.O);
    await(
        () ->
            lookup("#import-fault")
                .tryQueryAs(Label.class)
                .filter(label -> label.getText().contains("degrees or radians"))
                .isPresent());
    assertThat(lookup("#import-apply").<Node>query().isDisabled()).isTrue();
    clickOn("#import-column-3").clickOn("Phase, degrees");
    await(() -> !lookup("#import-apply").<Node>query().isDisabled());
    assertThat(label("#import-remark")).contains("4 states", "2 integrators");
    press("#import-apply");
    assertThat(Poles.of(project().problem().loopPlant().rational()).get(3).abs())
        .isCloseTo(50, withinPercentage(0.2));
    assertThat(chart(Slot.LOOP_MAGNITUDE).chartProperty().get().series())
        .anyMatch(series -> series.label().equals("On the data"));

    press("The data");
    interact(
        () ->
            workbench.changeSettings(
                "",
                settings -> settings.withStructure(Structure.series(Block.PID, Block.LOW_PASS))));
    design();
    assertThat(selected().design().succeeded()).isTrue();
    assertThat(selected().warnings()).isEmpty();

    open(Page.EXPORT);
    await(() -> !lookup("#export-C").<Node>query().isDisabled());
    retype("#sample-rate", "3");
    await(
        () -> lookup("#export-warnings").queryAs(Label.class).getText().contains("raise the rate"));
    retype("#sample-rate", "500");
    retype("#computation-delay", "0.001");
    await(
        () ->
            lookup("#export-warnings").queryAs(Label.class).getText().isEmpty()
                && !lookup("#export-C").<Node>query().isDisabled());
    for (Format format : Format.values()) {
      clickOn("#export-" + format);
      awaitFile(format.usualFileName());
    }
    assertThat(folder.resolve("controller.h"))
        .content()
        .contains("CONTROLLER_PERIOD 0.002", "CONTROLLER_DELAY 0.001");
    assertThat(folder.resolve("report.html"))
        .content()
        .contains("&lt;drive&gt;")
        .doesNotContain("<drive>", "<script", "http:");

    push(KeyCode.SHORTCUT, KeyCode.S);
    assertThat(measurement).hasBinaryContent(original);
    Files.delete(measurement);
    assertThat(ProjectFile.read(file())).isEqualTo(project());
  }

  @Test
  void aChartIsSavedWithItsNamesAsText() throws Exception {
    design();
    String name = "</text><script>\u0001&";
    interact(
        () -> workbench.selection().rename(workbench.selectedProperty().get().orElseThrow(), name));
    settle();
    for (String kind : List.of("SVG", "PNG")) {
      openMenu(Slot.LOOP_PHASE, onScreen(Slot.LOOP_PHASE, 1, -400));
      clickOn("Save as " + kind + "…");
      awaitFile("chart." + kind.toLowerCase(Locale.ROOT));
    }
    Element svg =
        DocumentBuilderFactory.newDefaultInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("chart.svg").toFile())
            .getDocumentElement();
    assertThat(svg.getElementsByTagName("script").getLength()).isZero();
    assertThat(svg.getTextContent()).contains("</text><script>&");
    assertThat(ImageIO.read(folder.resolve("chart.png").toFile()).getWidth()).isEqualTo(1280);
  }

  @Test
  void unsavedWorkComesBackAfterACrashButNotAfterAGoodEnd() throws IOException {
    Path copies = folder.resolve("recovery");
    Recovery first = onFx(() -> new Recovery(workbench, copies));
    push(KeyCode.SHORTCUT, KeyCode.S);
    retype("#plant-expression", "7/(s+3)");
    Project edited = project();
    Path[] copy = new Path[1];
    await(
        () -> {
          try (Stream<Path> files =
              Files.isDirectory(copies) ? Files.list(copies) : Stream.empty()) {
            files
                .filter(file -> file.toString().endsWith(".json.origin"))
                .forEach(file -> copy[0] = Path.of(file.toString().replace(".origin", "")));
          }
          return copy[0] != null && ProjectFile.read(copy[0]).equals(edited);
        });
    assertThat(onFx(() -> new Recovery(workbench, copies).restore()))
        .as("the copy of a running process is left alone")
        .isFalse();

    // What a process that has gone would have left.
    Files.copy(copy[0], copies.resolve("1-0.json"));
    Files.copy(Path.of(copy[0] + ".origin"), copies.resolve("1-0.json.origin"));
    interact(first::close);
    Workbench next = onFx(() -> new Workbench(service, Platform::runLater, Examples.first()));
    Recovery second = onFx(() -> new Recovery(next, copies));
    assertThat(onFx(second::restore)).isTrue();
    assertThat(next.document().project()).isEqualTo(edited);
    assertThat(next.document().isModified()).isTrue();
    assertThat(next.document().fileProperty().get()).contains(file());
    interact(second::close);
    interact(next::close);
    assertThat(copies).isEmptyDirectory();
  }
}
