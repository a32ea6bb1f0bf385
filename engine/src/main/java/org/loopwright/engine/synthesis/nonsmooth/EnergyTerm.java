package org.loopwright.engine.synthesis.nonsmooth;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Schur;
import org.loopwright.engine.linalg.Sylvester;
import org.loopwright.engine.model.GeneralizedPlant;

/**
 * The H2 norm of a stable closed loop without feedthrough, and its gradient from the two Gramians
 * (Levine and Athans 1970), in O(n³).
 */
final class EnergyTerm implements Term {
  private final GeneralizedPlant plant;
  private final Matrix b1;
  private final Matrix b2;
  private final Matrix c1;
  private final Matrix c2;
  private final Matrix d12;
  private final Matrix d21;
  private final Matrix d22;
  private @Nullable Solved last;

  /** A closed loop in the coordinates x = scales · ξ that balance it. */
  private record Solved(
      Candidate candidate,
      Matrix up,
      Matrix down,
      Schur schur,
      Matrix b,
      Matrix c,
      Matrix reach,
      double norm) {}

  EnergyTerm(GeneralizedPlant given, int order) {
    plant = given.withStatesOf(order);
    b1 = plant.b1();
    b2 = plant.b2();
    c1 = plant.c1();
    c2 = plant.c2();
    d12 = plant.d12();
    d21 = plant.d21();
    d22 = plant.d22();
  }

  private Matrix sensitivityAtInput(Matrix packed) {
    return d22.norm() == 0
        ? Matrix.identity(packed.rows())
        : packed.times(d22).negated().shifted(1).inverse();
  }

  private Solved solve(Candidate candidate) {
    if (last == null || last.candidate != candidate) {
      Matrix gain = sensitivityAtInput(candidate.packed).times(candidate.packed);
      Matrix a = plant.a().plus(b2.times(gain).times(c2));
      double[] scales = Balancing.scales(a);
      Matrix up = Matrix.diagonal(scales);
      Matrix down = Matrix.diagonal(Arrays.stream(scales).map(scale -> 1 / scale).toArray());
      Matrix b = down.times(b1.plus(b2.times(gain).times(d21)));
      Matrix c = c1.plus(d12.times(gain).times(c2)).times(up);
      Schur schur = Schur.of(Balancing.apply(a, scales));
      Matrix reach = Sylvester.lyapunov(schur, b.timesOwnTranspose());
      last =
          new Solved(
              candidate,
              up,
              down,
              schur,
              b,
              c,
              reach,
              Math.sqrt(Math.max(0, c.times(reach).times(c.transposed()).trace())));
    }
    return last;
  }

  @Override
  public List<Site> read(Candidate candidate) {
    return List.of(Site.numbered(0, solve(candidate).norm));
  }

  @Override
  public double screen(Candidate candidate, Site known) {
    return 0;
  }

  @Override
  public Slope slope(Candidate candidate, Site site) {
    Solved loop = solve(candidate);
    Matrix costate =
        loop.down
            .times(b2)
            .transposed()
            .times(Sylvester.dualLyapunov(loop.schur, loop.c.transposed().timesOwnTranspose()));
    Matrix byGain =
        costate
            .plus(d12.transposed().times(loop.c))
            .times(loop.reach)
            .times(c2.times(loop.up).transposed())
            .plus(costate.times(loop.b).times(d21.transposed()));
    Matrix left = sensitivityAtInput(candidate.packed);
    Matrix right = d22.times(left).times(candidate.packed).shifted(1);
    Matrix gradient =
        left.transposed()
            .times(byGain)
            .times(right.transposed())
            .times(loop.norm > 0 ? 1 / loop.norm : 0);
    return new Slope(
        loop.norm, Arrays.stream(gradient.toArray()).flatMapToDouble(Arrays::stream).toArray(), 0);
  }
}
