package org.loopwright.engine.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.MeasuredResponse;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.model.ZeroPoleGain;

class MeasuredTest {
  private static final Model DRIVE =
      Fixtures.model("(s^2+2s+900)/(s^2(s^2+1.5s+2500)) exp(-0.004s)");

  private static Fit fit(MeasuredResponse data) {
    return Fit.of(data, OptionalInt.empty(), OptionalDouble.empty());
  }

  @Test
  void orderIntegratorsResonanceAndDelayComeOutOfNoise() {
    Fit fit = fit(Fixtures.measure(DRIVE, 1, 500, 3000, 0.02));
    assertThat(fit.order()).isEqualTo(4);
    assertThat(fit.model().delay()).isCloseTo(0.004, withinPercentage(2));
    List<Complex> poles = Poles.of(fit.model().rational());
    assertThat(poles.subList(0, 2)).containsOnly(Complex.ZERO);
    assertThat(poles.get(3).abs()).isCloseTo(50, withinPercentage(0.1));
    assertThat(poles.get(3).re()).isCloseTo(-0.75, withinPercentage(5));
  }

  @Test
  void aDelayOfManyTurnsAndASampledResponseAreFitted() {
    assertThat(
            fit(Fixtures.measure(Fixtures.model("2/((s+1)(s+3)) exp(-1.5s)"), 0.02, 40, 400, 0))
                .model()
                .delay())
        .isCloseTo(1.5, withinPercentage(0.1));
    Model sampled =
        fit(Fixtures.measure(
                ExpressionParser.parse("0.1(z+0.5)/((z-1)(z-0.8))", 0.1), 0.05, 30, 200, 0))
            .model();
    assertThat(Poles.of(sampled.rational()).stream().mapToDouble(Complex::re).toArray())
        .containsExactly(new double[] {0.8, 1}, within(1e-6));
  }

  @Test
  void anUnstablePoleIsKeptOnlyIfItIsDeclared() {
    MeasuredResponse data = Fixtures.measure(Fixtures.model("1/((s-1)(s+5))"), 0.02, 100, 200, 0);
    assertThat(Poles.abscissa(fit(data.assuming(0, 1)).model().rational()))
        .isCloseTo(1, within(1e-6));
    assertThat(Poles.areStable(fit(data).model().rational())).isTrue();
  }

  @Test
  void aPhaseOffsetIsNotExplainedByTurningThePlantsSign() {
    MeasuredResponse data =
        Fixtures.measure(Fixtures.model("(s-0.2)/(s^2(s+0.02))"), 1, 30, 200, 0.03);
    for (int order = 2; order <= 6; order++) {
      Model model = Fit.of(data, OptionalInt.of(order), OptionalDouble.empty()).model();
      assertThat(FrequencyResponse.of(model).at(0.01).get(0, 0).re())
          .as("order %d", order)
          .isNegative();
    }
  }

  @Property(tries = 12, seed = "1")
  void aSystemIsRecoveredFromItsResponseWithAsFewStates(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    StateSpace system =
        random.stable(random.between(1, 5), random.between(1, 3), random.between(1, 2));
    MeasuredResponse data = Fixtures.measure(Model.of(system), 1e-3, 1e3, 300, 0).assuming(0, 0);
    Model model = Fit.of(data, OptionalInt.of(system.order()), OptionalDouble.of(0)).model();
    assertThat(Fit.medianError(model)).isLessThan(1e-6);
    assertThat(model.rational().order()).isEqualTo(system.order());
  }

  @Property(tries = 150, seed = "2")
  void theCountOnDataIsThatOfThePolesUnlessItIsInDoubt(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    ZeroPoleGain loop = random.openLoop(1);
    boolean siso = random.chance(0.7);
    StateSpace plant =
        siso ? loop.toStateSpace() : random.stable(3, 2, 2).then(loop.toStateSpace().repeated(2));
    int size = plant.inputs();
    StateSpace controller =
        Fixtures.system(
                List.of("(s+0.3)/(s(0.1s+1))", "(s+1)/((s-0.2)(0.1s+1))").get(random.between(0, 1)))
            .repeated(size);
    MeasuredResponse data =
        Fixtures.measure(Model.of(plant), 1e-4, 1e4, 20_000, 0)
            .assuming(
                Collections.frequency(loop.poles(), Complex.ZERO),
                size * (int) loop.poles().stream().filter(pole -> pole.re() > 0).count());
    MeasuredLoop measured = new MeasuredLoop(data, controller);
    Assume.that(measured.doubts().isEmpty());
    assertThat(measured.unstablePoles())
        .isEqualTo(
            FeedbackLoop.of(Model.of(plant), controller).poles().stream()
                .filter(pole -> pole.re() > 0)
                .count());
  }

  @Test
  void rootsFarBelowTheDataAreCounted() {
    MeasuredResponse data = Fixtures.measure(Fixtures.model("1/s^2"), 1, 100, 50, 0);
    assertThat(
            new MeasuredLoop(data, Fixtures.system("10(s^2+4e-4s+1e-6)/(s(0.001s+1))"))
                .unstablePoles())
        .isZero();
    // s³ + k has two roots on the right, however small k is.
    assertThat(new MeasuredLoop(data, Fixtures.system("1e-18/s")).unstablePoles()).isEqualTo(2);
  }

  @Test
  void marginsOnDataAreThoseOfTheTextbookLoop() {
    // 2/(s+1)³ has a gain margin of 4, and crosses over where 1 + ω² = ∛4.
    Model plant = Fixtures.model("1/(s+1)^3");
    Robustness figures =
        Robustness.of(
            plant
                .withMeasured(Optional.of(Fixtures.measure(plant, 0.01, 100, 400, 0)))
                .restingOnData(true),
            StateSpace.gain(2));
    assertThat(figures.gainMargin()).isCloseTo(20 * Math.log10(4), within(0.01));
    assertThat(figures.phaseMargin())
        .isCloseTo(180 - 3 * Math.toDegrees(Math.atan(Math.sqrt(Math.cbrt(4) - 1))), within(0.02));
  }

  private static List<String> warnings(String model, MeasuredResponse data, String controller) {
    return DataCheck.warnings(
        List.of(Fixtures.model(model).withMeasured(Optional.of(data))),
        Fixtures.system(controller));
  }

  @Test
  void disagreementAndLackOfDataAreNamed() {
    String flexible = "900/(s^2(s^2+0.6s+900))";
    String lead = "8(1+s/2)/(1+s/40)";
    String gentle = "0.2(1+s/0.3)/(1+s/3)";
    MeasuredResponse ample = Fixtures.measure(Fixtures.model(flexible), 0.05, 300, 2000, 0);
    assertThat(warnings(flexible, ample, gentle)).isEmpty();
    assertThat(warnings("1/s^2", ample, lead))
        .containsExactly("It is stable on the model, but unstable on the data.");
    assertThat(warnings("3/s^2 exp(-0.3s)", ample, gentle))
        .singleElement()
        .asString()
        .startsWith("The peak of S");
    assertThat(
            warnings(flexible, Fixtures.measure(Fixtures.model(flexible), 2, 300, 2000, 0), gentle))
        .anyMatch(text -> text.contains("below their first"));
    assertThat(
            warnings(flexible, Fixtures.measure(Fixtures.model(flexible), 0.05, 2, 200, 0), lead))
        .anyMatch(text -> text.contains("their last"));
    assertThat(
            warnings(flexible, Fixtures.measure(Fixtures.model(flexible), 0.05, 300, 40, 0), lead))
        .anyMatch(text -> text.contains("too sparse"));
  }

  @Test
  void anOutlineKeepsANarrowPeak() {
    MeasuredResponse data =
        Fixtures.measure(Fixtures.model("1/(s^2+0.002s+1)"), 0.01, 100, 100_000, 0);
    assertThat(data.outline()).hasSizeLessThanOrEqualTo(400);
    assertThat(
            Arrays.stream(data.outline())
                .mapToDouble(k -> data.value(k).gain())
                .max()
                .orElseThrow())
        .isCloseTo(500, withinPercentage(1.5));
  }

  @Test
  void anIntegratorThatTheControllerCancelsIsNotStable() {
    MeasuredResponse integrator =
        MeasuredResponse.of(
            IntStream.rangeClosed(1, 50)
                .mapToObj(
                    w ->
                        new MeasuredResponse.Point(
                            w, ComplexMatrix.build(1, 1, (i, j) -> new Complex(0, -1.0 / w)), 1))
                .toList(),
            0);
    for (String controller : List.of("0", "s/(s+1)", "s/(s+1)^2", "-0.5s/(s+1)")) {
      assertThat(
              new MeasuredLoop(integrator, ExpressionParser.parse(controller, 0).finitePart())
                  .unstablePoles())
          .as(controller)
          .isEqualTo(1);
    }
  }
}
