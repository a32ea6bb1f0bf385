package org.loopwright.engine.synthesis;

import static org.loopwright.engine.Fixtures.matrix;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.problem.GeneralizedProblem;
import org.loopwright.engine.problem.Goal;
import org.loopwright.engine.problem.Problem;

/** The two small examples of Tran Dinh et al. (2011), section V, and plants in their form. */
public final class StaticGainCases {
  public static final Problem MIXED =
      generalized(
          "-1.40 -0.49 -1.93; -1.73 -1.69 -1.25; 0.99 2.08 -2.49",
          "-0.16 -1.29; 0.81 0.96; 0.41 0.65",
          "0.25; 0.41; 0.65",
          "-0.41 0.44 0.68; -1.77 0.50 -0.40",
          "1 0 0; 0 1 0; 0 0 1",
          "1; 1");

  public static final Problem SPARSE =
      generalized(
          "-2.45 -0.90 1.53 -1.26 1.76; -0.12 -0.44 -0.01 0.69 0.90; 2.07 -1.20 -1.14 2.04 -0.76;"
              + " -0.59 0.07 2.91 -4.63 -1.15; -0.74 -0.23 -1.19 -0.06 -2.52",
          "0; 0; 0; 0; 0",
          "0.81 -0.79 0 0 -0.95; -0.34 -0.50 0.06 0.22 0.92; -1.32 1.55 -1.22 -0.77 -1.14;"
              + " -2.11 0.32 0 -0.83 0.59; 0.31 -0.19 -1.09 0 0",
          "0 0 0 0 0",
          "0 0 0.16 0 -1.78; 1.23 -0.38 0.75 -0.38 0; 0.46 0 -0.05 0 0; 0 -0.12 0.23 -0.12 1.14",
          "");

  private StaticGainCases() {}

  public static Problem generalized(
      String a, String b1, String b2, String c1, String c2, String d12) {
    return new GeneralizedProblem(
        GeneralizedPlant.of(
            Map.of(
                "A",
                matrix(a),
                "B1",
                matrix(b1),
                "B2",
                matrix(b2),
                "C1",
                matrix(c1),
                "C2",
                matrix(c2),
                "D12",
                matrix(d12)),
            0));
  }

  public static Goal.Signal output(int index) {
    return new Goal.Signal(Optional.empty(), List.of(index), List.of());
  }
}
