package org.loopwright.app.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.io.ExpressionParser;
import org.loopwright.engine.problem.Block;
import org.loopwright.engine.problem.Factor;
import org.loopwright.engine.problem.Shape;

class ReadingsTest {
  private static Shape shape(String expression) {
    return Shape.of(ExpressionParser.parse(expression, 0).finitePart());
  }

  @Test
  void aHandTunedSeriesIsReadAsItsBlocks() {
    assertThat(SeriesValues.of(shape("2 + 0.5/s"), List.of(Block.PI)).orElseThrow())
        .containsExactly(new double[] {2, 0.5}, within(1e-9));
    Shape notched =
        shape("2 + 0.5/s + 3s/(1 + s/40)")
            .plus(0, List.of(Factor.of(Factor.Kind.NOTCH, 30, 0.1, 0.3)));
    assertThat(SeriesValues.of(notched, List.of(Block.PID, Block.NOTCH)).orElseThrow())
        .containsExactly(new double[] {2, 0.5, 3, 40, 30, 0.1, 0.3}, within(1e-7));
    assertThat(SeriesValues.of(shape("5 (1 + s/2)/(1 + s/8)"), List.of(Block.PI))).isEmpty();
    Shape lead = shape("5").plus(0, List.of(Factor.of(Factor.Kind.LEAD, 4, 4)));
    assertThat(SeriesValues.of(lead, List.of(Block.GAIN, Block.LEAD)).orElseThrow())
        .containsExactly(new double[] {5, 8, 4}, within(1e-9));
    assertThat(SeriesValues.of(notched, List.of(Block.PID))).isEmpty();
  }

  @Test
  void aSentenceKeepsTheCaseOfASymbol() {
    assertThat(Faults.sentence("γ is unbounded")).isEqualTo("γ is unbounded.");
    assertThat(Faults.sentence("k: is it a product?")).isEqualTo("k: is it a product?");
    assertThat(Faults.sentence("a proof needs a box")).isEqualTo("A proof needs a box.");
  }
}
