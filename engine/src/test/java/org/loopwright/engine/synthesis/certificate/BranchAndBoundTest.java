package org.loopwright.engine.synthesis.certificate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Bilinear;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.StopReason;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.Verifier;

class BranchAndBoundTest {
  private static Certificate run(Inquiry inquiry, int threads) {
    return BranchAndBound.run(inquiry, new Budget(Double.POSITIVE_INFINITY, threads), step -> {});
  }

  /** Runs to the usual gap, and holds every part's bound against the verifier's values in it. */
  private static Certificate audited(Inquiry inquiry) {
    Certificate found = run(inquiry, 2);
    assertThat(found.stopReason()).isEqualTo(StopReason.CONVERGED);
    assertThat(found.gap()).isLessThanOrEqualTo(inquiry.gap() + 1e-12);
    assertThat(found.history().stream().map(Certificate.Moment::lower)).isSorted();
    assertThat(found.history().stream().map(moment -> -moment.upper())).isSorted();
    double volume = 0;
    for (Certificate.Part part :
        Stream.concat(found.open().stream(), found.ruledOut().stream()).toList()) {
      assertThat(part.lowerBound())
          .isLessThanOrEqualTo(Inquiries.leastOnGrid(inquiry, part.box(), 2));
      volume += volumeOf(part.box());
    }
    assertThat(volume).isCloseTo(volumeOf(inquiry.box()), withinPercentage(1e-7));
    assertThat(found.open()).as("the part that holds the best controller").isNotEmpty();
    assertThat(found.ruledOut()).allMatch(part -> part.lowerBound() >= found.upperBound());
    assertThat(
            Verifier.measure(
                    inquiry.task().problem(),
                    found.best().orElseThrow().controller(),
                    Objective.HINF)
                .value())
        .isEqualTo(found.upperBound());
    return found;
  }

  private static double volumeOf(Box box) {
    return box.ranges().stream().mapToDouble(Box.Range::width).reduce(1, (a, b) -> a * b);
  }

  private static Task integrating(Model plant, Block block) {
    return Inquiries.task(
        Fixtures.weighted(plant, Scheme.MIXED_SENSITIVITY, "W1", "(0.5*s+0.3)/s", "W2", "0.1"),
        Structure.series(block));
  }

  @ParameterizedTest
  @ValueSource(strings = {"s-procedure", "partial-sos"})
  void theFourthOrderPlantGetsItsPublishedOptimum(String family) {
    Certificate found = audited(Inquiries.fourthOrder(5).withRelaxation(Relaxations.named(family)));
    assertThat(found.upperBound()).isBetween(0.18319, 0.1834);
    assertThat(found.lowerBound().orElseThrow()).isBetween(0.181, 0.18321);
  }

  @ParameterizedTest
  @CsvSource({"1, 6, 201", "2, 2, 21"})
  void onRandomPlantsNoPointOfAGridBeatsTheBound(int gains, int plants, int points) {
    for (int seed = 0; seed < plants; seed++) {
      Inquiry inquiry = Inquiries.random(seed, 4, gains, seed % 2 == 1);
      double least = Inquiries.leastOnGrid(inquiry, inquiry.box(), points);
      Certificate found = audited(inquiry);
      assertThat(found.lowerBound().orElseThrow())
          .as("seed " + seed)
          .isBetween(gains == 1 ? 0.9 * least : 0, least);
    }
  }

  @Test
  void theThreadsMakeNoDifference() {
    Inquiry inquiry = Inquiries.random(1, 4, 2, false);
    Certificate one = run(inquiry, 1);
    Certificate three = run(inquiry, 3);
    assertThat(one.examined()).isGreaterThan(8);
    assertThat(three.open()).isEqualTo(one.open());
    assertThat(three.ruledOut()).isEqualTo(one.ruledOut());
    assertThat(three.upperBound()).isEqualTo(one.upperBound());
  }

  @Test
  void aPiIsCertifiedOnABoxThatIsMostlyUnstable() {
    Certificate found =
        audited(Inquiries.of(integrating(Fixtures.model("1/(s+1)^3"), Block.PI), -4, 12, -2, 6));
    assertThat(found.ruledOut()).anyMatch(part -> Double.isInfinite(part.lowerBound()));
    assertThat(found.sentence()).startsWith("No PI controller in this range does better than γ = ");
  }

  @Test
  void aPidIsCertifiedWithItsFilterHeldOrSearched() {
    Task task = integrating(Fixtures.model("1/(s+1)^3"), Block.PID);
    Certificate held =
        audited(
            Inquiries.of(
                task.with(new Parameter("filter", "", 5, 0, Double.POSITIVE_INFINITY, true)),
                0,
                3,
                0,
                1,
                0,
                2));
    assertThat(held.sentence())
        .startsWith("No PID controller in this range, with filter held at 5,");
    Certificate searched = audited(Inquiries.of(task, 0.9, 1.2, 0.4, 0.5, 0.7, 0.9, 4, 6));
    assertThat(searched.lowerBound().orElseThrow()).isLessThan(held.upperBound());
  }

  @Test
  void aDelayIsExactAndASampledPlantGoesThroughItsImage() {
    StateSpace lag = Fixtures.system("1/((2*s+1)*(s+1))");
    audited(Inquiries.of(integrating(new Model(lag, 0.7, ""), Block.PI), 0, 3, 0, 1));
    StateSpace sampled = Bilinear.toSampled(lag, 0.2);
    audited(Inquiries.of(integrating(new Model(sampled, 0.4, ""), Block.PI), 0, 3, 0, 1));
    Task fourBlock =
        Inquiries.task(
            Fixtures.byRecipe(new Model(lag, 0.7, ""), Scheme.FOUR_BLOCK, 0.3),
            Structure.series(Block.PI));
    audited(Inquiries.of(fourBlock, 0, 3, 0, 1));
  }

  @Test
  void aSetOfPlantsIsBoundedByItsWorst() {
    Problem slow = integrating(Fixtures.model("0.5/(s+1)^3"), Block.PI).problem();
    Problem fast = integrating(Fixtures.model("2/(s+1)^3"), Block.PI).problem();
    Structure pi = Structure.series(Block.PI);
    double both =
        audited(Inquiries.of(Inquiries.task(slow.joinedBy(List.of(fast)), pi), 0, 1, 0, 0.5))
            .lowerBound()
            .orElseThrow();
    assertThat(both)
        .isGreaterThan(run(Inquiries.of(Inquiries.task(slow, pi), 0, 1, 0, 0.5), 1).upperBound());
  }

  /** By Routh's test, s (s + 1)³ + Kp s + Ki is unstable for Kp above 8. */
  @Test
  void aBoxWithoutAStableLoopIsProvedToHaveNone() {
    Certificate found =
        run(Inquiries.of(integrating(Fixtures.model("1/(s+1)^3"), Block.PI), 9, 30, 0.1, 10), 1);
    assertThat(found.stopReason()).isEqualTo(StopReason.NOT_STABILIZED);
    assertThat(found.best()).isEmpty();
    assertThat(found.sentence()).isEqualTo("No PI controller in this range stabilizes the loop.");
  }

  @Test
  void stoppingKeepsTheBoundsSoFar() {
    Inquiry inquiry = Inquiries.fourthOrder(30).withDegree(1);
    Budget budget = Budget.unlimited();
    List<Certificate> seen = new ArrayList<>();
    Certificate last =
        BranchAndBound.run(
            inquiry,
            budget,
            step -> {
              seen.add(step);
              if (step.lowerBound().isPresent()) {
                budget.cancel();
              }
            });
    assertThat(seen.get(0).sentence()).contains("not certified");
    assertThat(last.stopReason()).isEqualTo(StopReason.CANCELLED);
    assertThat(last.summary()).endsWith("The search was stopped.");
    assertThat(last.lowerBound().orElseThrow())
        .isBetween(seen.get(seen.size() - 1).lowerBound().orElseThrow(), 0.1832);
    assertThat(last.upperBound()).isLessThan(0.1834);
  }

  @ParameterizedTest
  @CsvSource({"1.42999, 1.429", "0.1832, 0.1832", "0.3, 0.2999", "12345678, 1.234e7", "2, 2"})
  void theBoundIsRoundedDown(double bound, String text) {
    Certificate certificate =
        new Certificate(
            Inquiries.fourthOrder(1),
            Optional.empty(),
            OptionalDouble.of(bound),
            List.of(),
            List.of(),
            List.of(),
            StopReason.RUNNING,
            0,
            0);
    assertThat(certificate.sentence())
        .isEqualTo("No static gain in this range does better than γ = " + text + ".");
  }

  @Test
  void theSuggestedBoxHoldsTheDesignAndLeavesTheFilter() {
    Task task = integrating(Fixtures.model("1/(s+1)^3"), Block.PID);
    double[] values = {1.06, -0.45, 0, 4.7};
    List<Parameter> all = task.layout().parameters();
    Inquiry inquiry =
        Inquiry.around(
            task, IntStream.range(0, 4).mapToObj(i -> all.get(i).withValue(values[i])).toList());
    assertThat(inquiry.box())
        .isEqualTo(
            Box.of(
                new Box.Range("Kp", 0, 2.2),
                new Box.Range("Ki", -0.9, 0),
                new Box.Range("Kd", -1, 1)));
    assertThat(inquiry.held()).containsExactly(all.get(3).withValue(4.7));
    assertThat(inquiry.objection()).isEmpty();
  }

  @Test
  void whatCannotBeCertifiedIsRefusedWithItsCause() {
    Task pid = integrating(Fixtures.model("1/(s+1)^3"), Block.PID);
    assertThat(Inquiries.of(pid, 0, 1, 0, 1, 0, 1).objection())
        .hasValue("filter needs a range, or a value to be held at");
    assertThat(Inquiries.of(pid, 0, 1, 0, 1, 0, 1, 0, 9).objection())
        .hasValue("the range of filter must be positive");
    assertThat(Inquiry.of(pid, Box.of(new Box.Range("Td", 0, 1))).objection().orElseThrow())
        .contains("no parameter Td");
    Task h2 = Task.of(pid.problem(), List.of(Objective.H2.goal()), pid.structure());
    assertThat(Inquiry.objection(h2).orElseThrow()).contains("H∞ norm");
    Inquiry delayed =
        Inquiries.of(
                integrating(new Model(Fixtures.system("1/(s+1)"), 1, ""), Block.PI), 0, 1, 0, 1)
            .withRelaxation(new PartialSos());
    assertThatThrownBy(() -> run(delayed, 1))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("without delay");
    assertThatThrownBy(() -> new Box.Range("k", 1, 1)).isInstanceOf(InputException.class);
  }

  @Test
  void loopShapingAndSeveralLoopsAreBoundedFromBelow() {
    Problem shaped =
        Fixtures.weighted(Fixtures.model("1/((s+1)(s+2))"), Scheme.LOOP_SHAPING, "W1", "(2s+3)/s");
    audited(Inquiries.of(Inquiries.task(shaped, Structure.of(Structure.Form.GAIN)), -1, 3));
    StateSpace coupled =
        new StateSpace(
            Fixtures.matrix("-1 0 0; 0 -2 1; 1 0 -3"),
            Fixtures.matrix("1 0.3; 0.2 2; 0 1"),
            Fixtures.matrix("1 0.2 0; 0 1 0.5"),
            Fixtures.matrix("0.1 0; 0.05 0.1"));
    audited(Inquiries.of(integrating(Model.of(coupled), Block.PI), 0.5, 1, 0.5, 1, 0.5, 1, 0.5, 1));
  }

  /** The centre has its pole at s = 2/Ts, which is no sampled controller at all. */
  @Test
  void aPointWithoutASampledControllerIsPassedOver() {
    Model plant =
        Model.of(new StateSpace(Matrix.row(0.5), Matrix.row(1), Matrix.row(1), Matrix.row(0), 1));
    Task task =
        Inquiries.task(
                Fixtures.weighted(plant, Scheme.MIXED_SENSITIVITY, "W1", "1"),
                Structure.of(Structure.Form.STATE_SPACE))
            .atOrder(1);
    Inquiry inquiry = Inquiries.of(task, 1.9, 2.1, 0.01, 0.02, 0, 0.1);
    assertThat(run(inquiry, 1).stopReason()).isEqualTo(StopReason.NOT_STABILIZED);
  }
}
