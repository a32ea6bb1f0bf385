package org.loopwright.engine.problem;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.FrequencyResponse;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Factor.Kind;
import org.loopwright.engine.problem.Factor.Quantity;
import org.loopwright.engine.service.Request;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Verifier;

class ShapeTest {
  private static final double[] FREQUENCIES = {0.03, 0.7, 2.9, 31};

  private static Shape siso(Factor... factors) {
    return new Shape(Optional.empty(), List.of(List.of(factors)));
  }

  private static void assertSameResponse(StateSpace actual, StateSpace expected, double share) {
    for (double w : FREQUENCIES) {
      ComplexMatrix wanted = FrequencyResponse.of(expected).at(w);
      assertThat(FrequencyResponse.of(actual).at(w).minus(wanted).gain())
          .isLessThan(share * wanted.gain());
    }
  }

  private static Shape refined(Problem problem, Shape shape) {
    Design design = Fixtures.design(Request.refining(problem, shape));
    Shape tuned = shape.tunedTo(design.insight().parameters());
    assertSameResponse(tuned.controller(problem.sampleTime()), design.controller(), 1e-7);
    return tuned;
  }

  private static double gamma(Problem problem, Shape shape) {
    return Verifier.measure(problem, shape.controller(problem.sampleTime()), Objective.HINF)
        .value();
  }

  @Test
  void factorsMeanWhatTheirFormulasSay() {
    assertSameResponse(
        siso(
                Factor.of(Kind.GAIN, -3),
                Factor.of(Kind.INTEGRATOR),
                Factor.of(Kind.ZERO, -2),
                Factor.of(Kind.LEAD, 6, 9),
                Factor.of(Kind.NOTCH, 10, 0.1, 0.5),
                Factor.of(Kind.POLE_PAIR, 4, 1.25))
            .controller(0),
        Fixtures.system("-3/s*(1-s/2)*(1+s/2)/(1+s/18)*(s^2+s+100)/(s^2+10s+100)*16/(s^2+10s+16)"),
        1e-12);
  }

  @Property(tries = 60, seed = "1")
  void anyControllerIsCopiedWholeAndLaidOutAsItIs(@ForAll long seed) {
    RandomSystems random = new RandomSystems(seed);
    StateSpace controller = random.openLoop(1).toStateSpace();
    Shape shape = Shape.of(controller);
    assertSameResponse(shape.controller(0), controller, 1e-5);

    boolean integrates = shape.loops().get(0).contains(Factor.of(Kind.INTEGRATOR));
    StandardForm form =
        StandardForm.of(
            Fixtures.weighted(
                Fixtures.model("1/(s+1)"),
                Scheme.MIXED_SENSITIVITY,
                "W1",
                integrates ? "(s+1)/s" : "1"));
    Layout layout = shape.layoutFor(form);
    double[] values = layout.parameters().stream().mapToDouble(Parameter::value).toArray();
    assertSameResponse(
        form.deliver(StateSpace.unpacked(layout.packed(values), layout.size().order())),
        controller,
        1e-5);
  }

  @Test
  void aNotchIsRecognizedAndMoreZerosThanPolesAreRefused() {
    Shape shape = Shape.of(Fixtures.system("(s^2+s+100)/(s^2+10s+100)"));
    Factor notch = shape.get(new Shape.Place(0, 1));
    assertThat(notch.get(Quantity.DEPTH)).isCloseTo(0.1, within(1e-9));
    assertThat(notch.get(Quantity.WIDTH)).isCloseTo(0.5, within(1e-9));
    assertThatThrownBy(() -> shape.plus(0, List.of(Factor.of(Kind.ZERO, 1))))
        .hasMessageContaining("more zeros than poles");
  }

  private static Shape roughTwoMassController() {
    return siso(
        Factor.of(Kind.GAIN, 30),
        Factor.of(Kind.INTEGRATOR),
        Factor.of(Kind.ZERO_PAIR, 1.5, 0.9),
        Factor.of(Kind.POLE, 30),
        Factor.of(Kind.POLE_PAIR, 35, 0.7));
  }

  @Test
  void aRoughControllerIsRefinedToThePublishedValue() {
    // Hol (2006), Example 7.20: 1.7781 at full order, and 1.80 at order 4.
    assertThat(gamma(Fixtures.twoMasses(), refined(Fixtures.twoMasses(), roughTwoMassController())))
        .isBetween(1.778, 1.80);
  }

  @Test
  void lockedQuantitiesStay() {
    Shape.Place pole = new Shape.Place(0, 3);
    Shape start = roughTwoMassController();
    start = start.with(pole, Factor.of(Kind.POLE, 60).withLock(Quantity.FREQUENCY, true));
    Shape tuned = refined(Fixtures.twoMasses(), start);
    assertThat(tuned.get(pole)).isEqualTo(start.get(pole));
    assertThat(gamma(Fixtures.twoMasses(), tuned)).isLessThan(gamma(Fixtures.twoMasses(), start));
  }

  @Test
  void aShapeWithoutTheWeightsIntegratorIsRefusedByCause() {
    assertThatThrownBy(
            () ->
                Fixtures.run(Request.refining(Fixtures.twoMasses(), siso(Factor.of(Kind.GAIN, 1)))))
        .hasMessageContaining("add an integrator");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2/(s^2-19.62) | 0 | LOOP_SHAPING | 12 | 5",
        "0.004837(z+0.9672)/((z-1)(z-0.9048)) | 0.1 | FOUR_BLOCK | 1.5 | 3",
        "50/(s(s+5)) exp(-0.02s) | 0 | MIXED_SENSITIVITY | 10 | 3",
        "[2/(10s+1), 1/(4s+1); 0.8/(3s+1), 2/(12s+1)] | 0 | FOUR_BLOCK | 0.5 | 3",
        "[2/(10s+1), 1/(4s+1); 0.8/(3s+1), 2/(12s+1)] | 0 | LOOP_SHAPING | 0.5 | 7"
      })
  void aDetunedCopyOfAnOptimumReturnsToIt(
      String plant, double sampleTime, Scheme scheme, double bandwidth, int order) {
    Problem problem =
        Fixtures.byRecipe(ExpressionParser.parse(plant, sampleTime), scheme, bandwidth);
    Design optimum = Fixtures.design(Request.fixedOrder(problem, order));
    Shape detuned = Shape.of(optimum.controller()).times(0, 0.8);
    assertThat(gamma(problem, detuned)).isGreaterThan(1.01 * optimum.value());
    assertThat(gamma(problem, refined(problem, detuned))).isLessThan(1.005 * optimum.value());
  }

  @Test
  void anIntegratorThatTheWeightsDoNotAskForIsTunedToo() {
    // With K = k/s on a unit plant, |W1 S| and |W2 KS| are s/(s+k) and k/(s+k) under these weights.
    Problem problem =
        Fixtures.weighted(
            Fixtures.model("1"),
            Scheme.MIXED_SENSITIVITY,
            "W1",
            "1/(s+0.01)",
            "W2",
            "s/(0.001s+1)");
    Shape start = siso(Factor.of(Kind.GAIN, 0.1), Factor.of(Kind.INTEGRATOR));
    double least =
        IntStream.rangeClosed(50, 150)
            .mapToDouble(k -> gamma(problem, start.times(0, k / 10.0)))
            .min()
            .orElseThrow();
    assertThat(gamma(problem, refined(problem, start))).isLessThan(1.001 * least);
  }
}
