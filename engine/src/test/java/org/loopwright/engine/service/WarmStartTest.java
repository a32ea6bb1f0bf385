package org.loopwright.engine.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;
import org.loopwright.engine.problem.Problem;
import org.loopwright.engine.problem.Scheme;
import org.loopwright.engine.problem.StandardForm;
import org.loopwright.engine.synthesis.Design;

class WarmStartTest {
  private static Design optimized(Outcome outcome) {
    return outcome.designs().stream()
        .filter(design -> design.role() == Design.Role.OPTIMIZED)
        .reduce((a, b) -> b)
        .orElseThrow();
  }

  @ParameterizedTest
  @EnumSource(Scheme.class)
  void followingAnEditComesAsLowAsAFreshSearch(Scheme scheme) {
    Model plant = Fixtures.twoMasses().plant();
    Problem before = Fixtures.byRecipe(plant, scheme, 8);
    Problem after = Fixtures.byRecipe(plant, scheme, 8.8);
    List<Design> known = Fixtures.run(Request.comparison(before, 4, 4)).designs();
    Outcome followed = Fixtures.run(Request.comparison(after, 4, 4).near(known));
    Outcome fresh = Fixtures.run(Request.comparison(after, 4, 4));
    assertThat(followed.designs().get(0).value())
        .isCloseTo(fresh.designs().get(0).value(), withinPercentage(0.3));
    assertThat(optimized(followed).value()).isLessThan(1.01 * optimized(fresh).value());
  }

  @ParameterizedTest
  @EnumSource(Scheme.class)
  void theCoreOfADeliveredControllerIsRecovered(Scheme scheme) {
    StandardForm form =
        StandardForm.of(
            Fixtures.byRecipe(
                ExpressionParser.parse("[1/(z-0.5), 1/z; 0, 1/(z-0.9)]", 0.1), scheme, 2));
    StateSpace core = new RandomSystems(3).stable(3, 2, form.plant().measurements());
    assertThat(form.coreOf(form.deliver(core)).orElseThrow().packed().minus(core.packed()).norm())
        .isLessThan(1e-9 * core.packed().norm());
  }

  @Test
  void theLowestOrderWithinAShareEndsTheComparison() {
    // Hol (2006), Example 7.20: order 4 is within 1.3 % of the full order.
    Outcome outcome = Fixtures.run(Request.lowestOrderWithin(Fixtures.twoMasses(), 0.013));
    Design last = optimized(outcome);
    assertThat(last.order()).isLessThanOrEqualTo(4);
    assertThat(last.aboveFullOrder()).isLessThanOrEqualTo(0.013);
    assertThat(outcome.designs())
        .filteredOn(
            design -> design.role() == Design.Role.OPTIMIZED && design.order() < last.order())
        .hasSize(last.order() - 1)
        .noneMatch(design -> design.aboveFullOrder() <= 0.013);
  }
}
