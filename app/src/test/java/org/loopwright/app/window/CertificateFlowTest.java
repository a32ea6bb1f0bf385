package org.loopwright.app.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import org.junit.jupiter.api.Test;
import org.loopwright.app.state.Answerer;
import org.loopwright.app.state.Page;
import org.loopwright.app.state.ProofForm;
import org.loopwright.app.state.Slot;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.synthesis.certificate.Box;
import org.loopwright.engine.synthesis.certificate.Certificate;
import org.loopwright.engine.synthesis.certificate.Inquiry;
import org.loopwright.plots.canvas.Chart;
import org.loopwright.plots.canvas.ChartView;
import org.loopwright.plots.canvas.Series;

class CertificateFlowTest extends ChartFixture {
  private static final String PI =
      """
      {"plant": {"expression": "k/(s+1)^3 where k = 1"},
       "weights": {"scheme": "mixed-sensitivity", "W1": {"expression": "(0.5s+0.4)/s"}, "W2": 0.3},
       "settings": {"order": 1, "structure": {"form": "blocks", "blocks": ["pi"]}}}
      """;

  private Answerer.State<Inquiry, Certificate> proof() {
    return onFx(() -> workbench.prover().proof().stateProperty().get());
  }

  /** The lowest γ on a grid of PI controllers, from the loop's formulas alone. */
  private static double lowestOnAGrid(Box box) {
    double lowest = Double.POSITIVE_INFINITY;
    for (int point = 0; point < 41 * 41; point++) {
      double[] gains = box.at(point % 41 / 20.0 - 1, Math.floorDiv(point, 41) / 20.0 - 1);
      // Routh's test of s⁴ + 3s³ + 3s² + (1 + Kp)s + Ki.
      if (gains[1] > 0 && (8 - gains[0]) * (1 + gains[0]) > 9 * gains[1]) {
        double peak = 0;
        for (double w = 1e-3; w < 30; w *= 1.02) {
          Complex lag = new Complex(1, w);
          Complex cube = lag.times(lag).times(lag);
          Complex k = new Complex(gains[0], -gains[1] / w);
          peak =
              Math.max(
                  peak,
                  Math.hypot(Math.hypot(0.5, 0.4 / w), 0.3 * k.abs())
                      * cube.abs()
                      / cube.plus(k).abs());
        }
        lowest = Math.min(lowest, peak);
      }
    }
    return lowest;
  }

  @Test
  void fromADesignToItsCertificate() {
    show(PI);
    design();
    push(KeyCode.F8);
    settle();
    Certificate found = proof().answer().orElseThrow();
    double lowest = lowestOnAGrid(found.inquiry().box());
    assertThat(found.lowerBound().orElseThrow()).isBetween(0.97 * lowest, lowest);
    assertThat(label("#proof-sentence"))
        .startsWith("No PI controller in this range does better than γ = 1.1");
    assertThat(lookup("#chart-bounds").<ChartView>query().chartProperty().get().series())
        .extracting(Series::label)
        .contains("best found", "proved limit");
    Chart map = lookup("#chart-box").<ChartView>query().chartProperty().get();
    assertThat(map.relief()).isPresent();
    assertThat(map.series().get(0).values().count())
        .isPositive()
        .isEqualTo(2L * found.ruledOut().size());

    press("#keep-best");
    assertThat(selected().entry().pinned()).isTrue();
    assertThat(selected().measurement().orElseThrow().value()).isEqualTo(found.upperBound());
    assertThat(label("#proof-sentence")).isEqualTo(found.sentence());
    paste("#parameter-k", "2");
    assertThat(label("#proof-sentence")).isEmpty();
  }

  @Test
  void stopKeepsTheBoundsAndAnotherBoxDiscardsThem() {
    show(PI.replace("\"pi\"", "\"pid\""));
    design();
    open(Page.CERTIFICATE);
    clickOn("#box-varies-3");
    paste("#proof-gap", "0.01");
    interact(
        () -> {
          workbench
              .prover()
              .proof()
              .stateProperty()
              .subscribe(
                  state ->
                      state
                          .answer()
                          .filter(known -> known.lowerBound().isPresent())
                          .ifPresent(known -> workbench.stop()));
          workbench.prover().prove();
        });
    settle();
    assertThat(label("#proof-sentence")).startsWith("No PID controller");
    assertThat(proof().phase()).isEqualTo(Answerer.Phase.STOPPED);

    paste("#box-high-0", "-1");
    assertThat(label("#proof-sentence")).isEmpty();
    assertThat(label("#proof-fault")).contains("Kp", "the lower one first");
    press("#prove");
    assertThat(proof().question()).isEmpty();
  }

  @Test
  void whatCannotBeProvedIsRefusedWithItsCause() {
    open(Page.CERTIFICATE);
    assertThat(label("#proof-fault")).contains("choose a static gain, a PI or a PID");
    show(PI);
    interact(
        () -> {
          workbench.prover().edit(form -> form.with("1", form.relaxation(), "100", ""));
          workbench.prover().prove();
        });
    settle();
    assertThat(label("#proof-sentence")).isEqualTo("Not certified.");
    assertThat(label("#proof-detail")).containsPattern("\\d+ variables");
  }

  @Test
  void aHandTunedPiGetsABoxAroundItsGains() throws IOException {
    show(PI);
    Files.writeString(file(), "{\"expression\": \"0.61 + 0.212/s\"}");
    clickOn("File")
        .clickOn(
            lookup(".menu-item .label")
                .match(node -> ((Label) node).getText().contains("controller from a file"))
                .<Node>query());
    settle();
    open(Page.CERTIFICATE);
    assertThat(onFx(() -> workbench.prover().formProperty().get().ranges()))
        .containsExactly(
            new ProofForm.Range("Kp", true, "0", "1.3"),
            new ProofForm.Range("Ki", true, "0", "0.43"));
  }

  @Test
  void theMapOfAnEditedPlantShowsNoRunOnTheOldOne() {
    show(PI);
    design();
    open(Page.MAP);
    assertThat(onFx(() -> chart(Slot.MAP).chartProperty().get()).notes()).isNotEmpty();
    interact(() -> workbench.edits().setParameter("k", () -> 2));
    settle();
    Chart map = onFx(() -> chart(Slot.MAP).chartProperty().get());
    assertThat(map.relief()).isPresent();
    assertThat(map.notes()).isEmpty();
  }
}
