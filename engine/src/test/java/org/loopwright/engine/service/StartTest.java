package org.loopwright.engine.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Objective;
import org.loopwright.engine.problem.Parameter;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.problem.Structure;
import org.loopwright.engine.synthesis.Budget;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Start;
import org.loopwright.engine.synthesis.Task;
import org.loopwright.engine.synthesis.Verifier;
import org.loopwright.engine.synthesis.bmi.Optimality;

class StartTest {
  private static final Problem TWO_MASSES = Fixtures.twoMasses();

  private static Task task(Structure structure, int order) {
    return Task.of(TWO_MASSES, List.of(Objective.HINF.goal()), structure).atOrder(order);
  }

  private static Placing place(Task task, StateSpace controller) {
    return Placing.of(task, new Start("typed", controller, List.of()), Budget.unlimited());
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "2, 0", "3, 0.1", "4, 0.1"})
  void aControllerInAnyCoordinatesKeepsItsResponse(long seed, double sampleTime) {
    Model plant =
        ExpressionParser.parse(
            sampleTime > 0 ? "[1/(z-0.5), 1/z; 0, 1/(z-0.9)]" : "[1/(s+1), 1/(s+2); 0, 1/(s+3)]",
            sampleTime);
    StandardForm form = StandardForm.of(Fixtures.byRecipe(plant, Scheme.FOUR_BLOCK, 2));
    StateSpace delivered =
        form.deliver(new RandomSystems(seed).stable(3, 2, form.plant().measurements()));
    SplittableRandom random = new SplittableRandom(seed);
    Matrix mix = Matrix.build(5, 5, (i, j) -> random.nextGaussian());

    StateSpace again = form.deliver(Cores.of(delivered.transformed(mix, mix.inverse()), form));

    // The Markov parameters do not depend on the coordinates.
    Matrix wanted = delivered.b();
    Matrix found = again.b();
    for (int power = 0; power < 10; power++) {
      assertThat(again.c().times(found).minus(delivered.c().times(wanted)).norm())
          .isLessThan(1e-6 * delivered.c().norm() * wanted.norm());
      wanted = delivered.a().times(wanted);
      found = again.a().times(found);
    }
  }

  @Test
  void aTypedControllerIsPlacedWithItsOwnValue() {
    StateSpace typed = Fixtures.system("0.5(s+0.05)(s+0.2)/(s(s/3+1)(s/20+1)(s/30+1))");
    double own = Verifier.measure(TWO_MASSES, typed, Objective.HINF).value();
    assertThat(own).isFinite();
    for (Structure.Form form :
        List.of(
            Structure.Form.FREE, Structure.Form.TRANSFER_FUNCTION, Structure.Form.STATE_SPACE)) {
      Placing placed = place(task(Structure.of(form), 4), typed);
      assertThat(placed.task().isLocal()).isTrue();
      assertThat(placed.task().measure(placed.core()).value())
          .as("%s", form)
          .isCloseTo(own, withinPercentage(0.01));
    }
  }

  @Test
  void aStartThatCannotServeIsRefusedWithTheCause() {
    Task free = task(Structure.FREE, 4);
    assertThatThrownBy(() -> place(free, Fixtures.system("(s+1)/(s+30)")))
        .hasMessageContaining("integral action");
    assertThatThrownBy(() -> place(free, StateSpace.identity(2))).hasMessageContaining("2 × 2");
    assertThatThrownBy(() -> place(free, Fixtures.system("1/s").withSampleTime(1)))
        .hasMessageContaining("sample time");
    assertThatThrownBy(() -> place(task(Structure.series(Block.PID), 2), Fixtures.system("1/s")))
        .hasMessageContaining("same blocks");
    assertThatThrownBy(
            () ->
                Fixtures.run(
                    Request.fullOrder(TWO_MASSES)
                        .startingFrom(new Start("", Fixtures.system("1/s"), List.of()))))
        .hasMessageContaining("takes none");
  }

  @Test
  void aFullOrderStartIsReducedAndThenOptimized() {
    Start full = Start.of("full", Fixtures.design(Request.fullOrder(TWO_MASSES)));
    assertThat(Placing.of(task(Structure.FREE, 4), full, Budget.unlimited()).name())
        .isEqualTo("full, reduced to order 4");
    Design design = Fixtures.design(Request.fixedOrder(TWO_MASSES, 4).startingFrom(full));
    assertThat(design.order()).isEqualTo(4);
    // Hol (2006), Example 7.20, reaches 1.80.
    assertThat(design.value()).isLessThan(1.805);
  }

  @Test
  void aDesignWithTheSameBlocksHandsOnItsParametersButNotOverALock() {
    List<Parameter> values =
        task(Structure.series(Block.PID), 2).layout().parameters().stream()
            .map(parameter -> parameter.withValue(3))
            .toList();
    Parameter locked =
        new Parameter(
            values.get(0).name(), "", 7, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, true);
    Placing placed =
        Placing.of(
            task(Structure.series(Block.PID).with(locked), 2),
            new Start("", StateSpace.gain(0), values),
            Budget.unlimited());
    List<Double> found =
        placed.task().layout().parameters().stream().map(Parameter::value).toList();
    assertThat(found.get(0)).isEqualTo(7);
    assertThat(found.subList(1, found.size())).containsOnly(3.0);
  }

  @Test
  void aVerdictDoesNotDependOnTheControllersCoordinates() {
    Design best = Fixtures.design(Request.fixedOrder(TWO_MASSES, 4));
    SplittableRandom random = new SplittableRandom(1);
    Matrix mix = Matrix.build(4, 4, (i, j) -> random.nextGaussian());
    Function<StateSpace, Optimality> verdict =
        controller ->
            Verdicts.of(
                TWO_MASSES,
                best.measurement().goals(),
                Structure.FREE,
                best.with(controller),
                Budget.unlimited());
    StateSpace own = best.controller().balanced();
    assertThat(verdict.apply(own.transformed(mix, mix.inverse())).verdict())
        .isEqualTo(Optimality.Verdict.LOCAL_OPTIMUM);
    assertThat(verdict.apply(own.times(1.05)).verdict()).isEqualTo(Optimality.Verdict.NOT_OPTIMAL);
    assertThat(verdict.apply(Fixtures.system("(s+1)/(s+30)")).reason()).contains("integral action");
  }
}
