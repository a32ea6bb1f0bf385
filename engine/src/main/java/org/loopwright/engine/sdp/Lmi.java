package org.loopwright.engine.sdp;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;

/**
 * A problem in linear matrix inequalities, which is built up and then solved.
 *
 * <pre>{@code
 * Lmi lmi = new Lmi();
 * Affine x = lmi.symmetric(n);
 * lmi.require(x.times(a).plusTranspose().plus(q).negativeSemidefinite());
 * lmi.minimize(x.trace());
 * Matrix gramian = lmi.solve(() -> false).value(x);
 * }</pre>
 *
 * <p>Inequalities are not strict, but the solver stays inside them, up to its residual. Not
 * thread-safe.
 */
public final class Lmi {
  private record Penalty(double weight, Affine matrix) {}

  private final List<Constraint> constraints = new ArrayList<>();
  private final List<Penalty> penalties = new ArrayList<>();
  private Affine objective = Affine.of(0);
  private int unknowns;

  public Affine scalar() {
    return matrix(1, 1);
  }

  public Affine matrix(int rows, int columns) {
    return variable(rows, columns, Variable.Symmetry.NONE);
  }

  public Affine symmetric(int size) {
    return variable(size, size, Variable.Symmetry.SYMMETRIC);
  }

  public Affine skew(int size) {
    return variable(size, size, Variable.Symmetry.SKEW);
  }

  private Affine variable(int rows, int columns, Variable.Symmetry symmetry) {
    Variable variable = new Variable(unknowns, rows, columns, symmetry);
    unknowns += variable.count();
    return Affine.of(variable);
  }

  /** Adds a constraint, and returns it. */
  public Constraint require(Constraint constraint) {
    constraints.add(constraint);
    return constraint;
  }

  /** Sets the linear part of the objective. Without an objective, any feasible point is optimal. */
  public void minimize(Affine scalar) {
    objective = scalar.scaling(Matrix.row(1));
  }

  /** Adds half the weight times the sum of the squares of a matrix's entries to the objective. */
  public void penalize(double weight, Affine matrix) {
    if (!(weight >= 0)) {
      throw new IllegalArgumentException("a negative penalty is not convex");
    }
    penalties.add(new Penalty(weight, matrix));
  }

  /**
   * Solves to the usual tolerance, unless {@code stop}, which is asked at each iteration, says to
   * end.
   */
  public LmiSolution solve(BooleanSupplier stop) {
    return solve(stop, Sdp.TOLERANCE);
  }

  /** Solves until the relative residuals and gap are within a tolerance. */
  public LmiSolution solve(BooleanSupplier stop, double tolerance) {
    Map<Constraint, Integer> positions = new HashMap<>();
    return new LmiSolution(program(positions).solve(stop, tolerance), positions);
  }

  /** The program as it stands. */
  public Sdp program() {
    return program(new HashMap<>());
  }

  /** Notes the first block or equation of each constraint. */
  private Sdp program(Map<Constraint, Integer> positions) {
    List<Block> blocks = new ArrayList<>();
    List<Equation> equations = new ArrayList<>();
    for (Constraint constraint : constraints) {
      Affine matrix = constraint.matrix;
      positions.put(
          constraint, constraint.kind == Constraint.Kind.ZERO ? equations.size() : blocks.size());
      if (constraint.kind == Constraint.Kind.SEMIDEFINITE) {
        if (matrix.rows() > 0) {
          blocks.add(Block.of(matrix));
        }
        continue;
      }
      for (int i = 0; i < matrix.rows(); i++) {
        for (int j = 0; j < matrix.columns(); j++) {
          if (constraint.kind == Constraint.Kind.ZERO) {
            equations.add(
                new Equation(matrix.gradient(i, j, unknowns), -matrix.constant().get(i, j)));
          } else {
            blocks.add(Block.of(matrix.block(i, i + 1, j, j + 1).trace()));
          }
        }
      }
    }
    return new Sdp(cost(), blocks, equations);
  }

  private Cost cost() {
    double[] linear = objective.gradient(0, 0, unknowns);
    double constant = objective.constant().get(0, 0);
    Matrix quadratic = penalties.isEmpty() ? Matrix.zeros(0, 0) : Matrix.zeros(unknowns, unknowns);
    for (Penalty penalty : penalties) {
      Affine matrix = penalty.matrix;
      Matrix jacobian =
          Matrix.of(
              IntStream.range(0, matrix.rows() * matrix.columns())
                  .mapToObj(
                      k -> matrix.gradient(k / matrix.columns(), k % matrix.columns(), unknowns))
                  .toArray(double[][]::new));
      if (!jacobian.isEmpty()) {
        quadratic = quadratic.plus(jacobian.transposed().times(penalty.weight).times(jacobian));
        matrix.addGradient(matrix.constant().times(penalty.weight), linear);
        constant += penalty.weight / 2 * matrix.constant().dot(matrix.constant());
      }
    }
    return new Cost(constant, linear, quadratic.toArray());
  }
}
