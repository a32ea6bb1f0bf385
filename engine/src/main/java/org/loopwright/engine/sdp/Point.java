package org.loopwright.engine.sdp;

import java.util.List;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Vectors;

/**
 * An iterate of the interior-point method, with its residuals. S and Z are positive definite, but
 * no equation need hold.
 */
final class Point {
  final double[] x;
  final double[] multipliers;
  final List<Matrix> slacks;
  final List<Matrix> duals;

  /** F₀ + 𝒜(x) − S for each block. */
  final List<Matrix> slackResiduals;

  /** b − E x. */
  final double[] equationResiduals;

  /** 𝒜*(Z) + Eᵀλ. */
  final double[] support;

  /** Q x. */
  final double[] curvature;

  /** The support minus the gradient of the cost. */
  final double[] dualResidual;

  /** bᵀλ − ⟨F₀, Z⟩. */
  final double bound;

  /** ⟨S, Z⟩. */
  final double complementarity;

  Point(Sdp program, double[] x, double[] multipliers, List<Matrix> slacks, List<Matrix> duals) {
    this.x = x;
    this.multipliers = multipliers;
    this.slacks = slacks;
    this.duals = duals;
    int blocks = slacks.size();
    slackResiduals =
        IntStream.range(0, blocks)
            .mapToObj(k -> program.blockAt(k, x).minus(slacks.get(k)))
            .toList();
    equationResiduals =
        program.equations.stream().mapToDouble(equation -> equation.residual(x)).toArray();
    support = support(program, duals, multipliers);
    curvature = program.cost.curvature(x);
    dualResidual = Vectors.sum(Vectors.sum(support, -1, curvature), -1, program.cost.linear());
    bound =
        IntStream.range(0, multipliers.length)
                .mapToDouble(i -> program.equations.get(i).b() * multipliers[i])
                .sum()
            - IntStream.range(0, blocks)
                .mapToDouble(k -> program.blocks.get(k).constant().dot(duals.get(k)))
                .sum();
    complementarity =
        IntStream.range(0, blocks).mapToDouble(k -> slacks.get(k).dot(duals.get(k))).sum();
  }

  /** 𝒜*(Z) + Eᵀλ. */
  static double[] support(Sdp program, List<Matrix> duals, double[] multipliers) {
    double[] sum = new double[program.unknowns()];
    for (int k = 0; k < duals.size(); k++) {
      program.blocks.get(k).addAdjoint(duals.get(k), sum);
    }
    for (int i = 0; i < multipliers.length; i++) {
      Vectors.addMultiple(multipliers[i], program.equations.get(i).a(), sum);
    }
    return sum;
  }

  /** The size of all primal residuals together. */
  double infeasibility() {
    return Math.sqrt(
        slackResiduals.stream().mapToDouble(residual -> residual.dot(residual)).sum()
            + Vectors.dot(equationResiduals, equationResiduals));
  }
}
