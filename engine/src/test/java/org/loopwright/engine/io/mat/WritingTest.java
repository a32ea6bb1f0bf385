package org.loopwright.engine.io.mat;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;

class WritingTest {
  @Test
  void writesVersion5ThatReadsBackExactly() {
    StateSpace system =
        StateSpace.unpacked(Matrix.build(43, 42, (i, j) -> Math.sin(i + 0.3 * j)), 40);
    byte[] bytes =
        MatFiles.write(Map.of("A", system.a(), "B", system.b(), "C", system.c(), "D", system.d()));
    assertThat(new String(bytes, 0, 19, StandardCharsets.US_ASCII))
        .isEqualTo("MATLAB 5.0 MAT-file");
    assertThat(Saved.model(Saved.byName(bytes).get("matrices")).rational()).isEqualTo(system);
  }

  @Test
  void keepsTheSizesOfEmptyMatrices() {
    Map<String, Matrix> matrices =
        new TreeMap<>(Map.of("B", Matrix.zeros(0, 2), "C", Matrix.zeros(1, 0)));
    assertThatThrownBy(() -> MatFiles.read(MatFiles.write(matrices)))
        .hasMessageContaining("B (0×2), C (1×0)");
    matrices.putAll(Map.of("A", Matrix.zeros(0, 0), "D", Matrix.row(3, 4)));
    Saved.assertIs(Saved.byName(MatFiles.write(matrices)).get("matrices"), "[3, 4]", 0, 0);
  }

  @Test
  void refusesANameThatMatlabCannotLoad() {
    assertThatThrownBy(() -> MatFiles.write(Map.of("2 K", Matrix.row(1))))
        .isInstanceOf(InputException.class);
  }
}
