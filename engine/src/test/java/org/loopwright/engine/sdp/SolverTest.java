package org.loopwright.engine.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.RandomSystems;
import org.loopwright.engine.analysis.Gramians;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.SymmetricEigen;
import org.loopwright.engine.model.StateSpace;

/** The solver, on programs whose answers follow from linear algebra. */
class SolverTest {
  private static final BooleanSupplier NEVER = () -> false;

  static LongStream seeds() {
    return LongStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theLargestEigenvalueIsFoundWithItsVectorAsTheMultiplier(long seed) {
    RandomSystems random = new RandomSystems(seed);
    int n = random.between(1, 8);
    Matrix m = random.matrix(n, n).symmetrized().times(random.decades(-1, 3));
    Lmi lmi = new Lmi();
    Affine top = lmi.scalar();
    Constraint bound = lmi.require(top.scaling(Matrix.identity(n)).minus(m).positiveSemidefinite());
    lmi.minimize(top);
    LmiSolution solution = lmi.solve(NEVER);
    SymmetricEigen eigen = SymmetricEigen.of(m);
    assertThat(solution.status()).isEqualTo(SdpSolution.Status.OPTIMAL);
    assertThat(solution.number(top)).isCloseTo(eigen.value(n - 1), within(1e-6 * (1 + m.norm())));
    assertThat(
            solution
                .dual(bound)
                .minus(eigen.vectors().columnRange(n - 1, n).timesOwnTranspose())
                .norm())
        .isLessThan(1e-3);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theLeastSolutionOfLyapunovsInequalityIsTheGramian(long seed) {
    StateSpace system = new RandomSystems(seed).stable(5, 2, 2);
    Lmi lmi = new Lmi();
    Affine x = lmi.symmetric(5);
    lmi.require(
        x.premultipliedBy(system.a())
            .plusTranspose()
            .plus(system.b().timesOwnTranspose())
            .negativeSemidefinite());
    lmi.minimize(x.trace());
    Matrix gramian = Gramians.of(system).controllability();
    assertThat(lmi.solve(NEVER).value(x).minus(gramian).norm())
        .isLessThan(1e-5 * (1 + gramian.norm()));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aQuadraticObjectiveProjectsOntoTheCone(long seed) {
    Matrix m = new RandomSystems(seed).matrix(5, 5).symmetrized();
    Lmi lmi = new Lmi();
    Affine x = lmi.symmetric(5);
    lmi.require(x.positiveSemidefinite());
    lmi.penalize(2, x.minus(m));
    LmiSolution solution = lmi.solve(NEVER, 1e-10);
    Matrix nearest = SymmetricEigen.of(m).apply(value -> Math.max(0, value));
    assertThat(solution.value(x).minus(nearest).norm()).isLessThan(1e-4);
    assertThat(solution.details().value())
        .isCloseTo(Math.pow(nearest.minus(m).norm(), 2), within(1e-7));
  }

  /** The Lovász number of the pentagon is √5. Each equation is stated twice. */
  @Test
  void equationsHoldEvenIfTheyRepeat() {
    Lmi lmi = new Lmi();
    Affine x = lmi.symmetric(5);
    lmi.require(x.positiveSemidefinite());
    Constraint unit = lmi.require(x.trace().shifted(-1).zero());
    for (int i = 0; i < 5; i++) {
      int j = (i + 1) % 5;
      lmi.require(x.block(i, i + 1, j, j + 1).zero());
      lmi.require(x.block(j, j + 1, i, i + 1).zero());
    }
    lmi.minimize(x.dot(Matrix.build(5, 5, (i, j) -> -1)));
    LmiSolution solution = lmi.solve(NEVER);
    assertThat(solution.status()).isEqualTo(SdpSolution.Status.OPTIMAL);
    assertThat(solution.details().value()).isCloseTo(-Math.sqrt(5), within(1e-6));
    assertThat(solution.dual(unit).get(0, 0)).isCloseTo(-Math.sqrt(5), within(1e-6));
  }

  @Test
  void aLinearProgramEndsAtItsVertex() {
    Lmi lmi = new Lmi();
    Affine x = lmi.matrix(2, 1);
    lmi.require(x.nonnegativeEntries());
    Constraint rows =
        lmi.require(
            x.premultipliedBy(Fixtures.matrix("-1 -2; -3 -1"))
                .plus(Matrix.column(4, 6))
                .nonnegativeEntries());
    lmi.minimize(x.dot(Matrix.column(-1, -1)));
    LmiSolution solution = lmi.solve(NEVER);
    assertThat(solution.value(x).minus(Matrix.column(1.6, 1.2)).norm()).isLessThan(1e-6);
    assertThat(solution.dual(rows).minus(Matrix.column(0.4, 0.2)).norm()).isLessThan(1e-6);
  }

  @Test
  void aProgramWithoutBlocksIsLeastSquares() {
    Lmi lmi = new Lmi();
    Affine x = lmi.matrix(1, 2);
    lmi.require(x.dot(Matrix.row(1, 2)).shifted(-5).zero());
    lmi.penalize(1, x);
    assertThat(lmi.solve(NEVER).value(x).minus(Matrix.row(1, 2)).norm()).isLessThan(1e-7);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void lyapunovsInequalityIsFeasibleExactlyForAStableMatrix(long seed) {
    Matrix stable = new RandomSystems(seed).stable(4, 1, 1).a();
    double abscissa = Eigen.valuesOf(stable).stream().mapToDouble(Complex::re).max().orElseThrow();
    for (double share : new double[] {0.9, 1.1}) {
      Lmi lmi = new Lmi();
      Affine x = lmi.symmetric(4);
      lmi.require(x.shifted(-1).positiveSemidefinite());
      lmi.require(
          x.times(stable.shifted(-share * abscissa)).plusTranspose().negativeSemidefinite());
      assertThat(lmi.solve(NEVER).status())
          .isEqualTo(share < 1 ? SdpSolution.Status.OPTIMAL : SdpSolution.Status.INFEASIBLE);
    }
  }

  @Test
  void aFallingRayCountsOnlyIfThereIsAFeasiblePoint() {
    for (double bound : new double[] {1, -1}) {
      Lmi lmi = new Lmi();
      Affine free = lmi.scalar();
      Affine boxed = lmi.scalar();
      lmi.require(free.negativeSemidefinite());
      lmi.require(boxed.positiveSemidefinite());
      lmi.require(boxed.shifted(-bound).negativeSemidefinite());
      lmi.minimize(free);
      assertThat(lmi.solve(NEVER).status())
          .isEqualTo(bound > 0 ? SdpSolution.Status.UNBOUNDED : SdpSolution.Status.INFEASIBLE);
    }
  }

  /** The infimum 0 of a under a b ≥ 1 is not attained. */
  @Test
  void anAnswerThatMissesItsToleranceIsCalledInaccurate() {
    Lmi lmi = new Lmi();
    Affine a = lmi.scalar();
    Affine b = lmi.scalar();
    lmi.require(
        Affine.symmetricBlocks(Affine.row(a), Affine.row(Affine.of(1), b)).positiveSemidefinite());
    lmi.minimize(a);
    SdpSolution solution = lmi.solve(NEVER, 1e-200).details();
    assertThat(solution.status()).isEqualTo(SdpSolution.Status.INACCURATE);
    assertThat(solution.error()).isPositive();
    assertThat(solution.value()).isCloseTo(0, within(1e-6));
  }

  @Test
  void itStopsWhenAsked() {
    Lmi lmi = new Lmi();
    Affine x = lmi.symmetric(3);
    lmi.require(x.shifted(-1).positiveSemidefinite());
    lmi.minimize(x.trace());
    AtomicInteger calls = new AtomicInteger();
    SdpSolution stopped = lmi.solve(() -> calls.incrementAndGet() > 2).details();
    assertThat(stopped.status()).isEqualTo(SdpSolution.Status.STOPPED);
    assertThat(stopped.iterations()).isEqualTo(2);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theStructuredSchurComplementIsItsDefinition(long seed) {
    RandomSystems random = new RandomSystems(seed);
    int size = random.between(2, 11);
    Lmi lmi = new Lmi();
    List<Affine> variables =
        List.of(lmi.symmetric(3), lmi.scalar(), lmi.matrix(2, 3), lmi.skew(3), lmi.matrix(3, 3));
    Affine sum = variables.get(0).trace().scaling(random.matrix(size, size));
    for (Affine variable : variables) {
      Matrix shared = random.matrix(size, variable.rows());
      sum =
          sum.plus(variable.premultipliedBy(shared).times(random.matrix(variable.columns(), size)))
              .plus(
                  variable
                      .premultipliedBy(shared.times(2))
                      .times(random.matrix(variable.columns(), size))
                      .transposed())
              .plus(
                  variable
                      .transposed()
                      .premultipliedBy(random.matrix(size, variable.columns()))
                      .times(random.matrix(variable.rows(), size)));
    }
    Affine whole = sum;
    int m = lmi.program().unknowns();
    List<Matrix> f =
        IntStream.range(0, m)
            .mapToObj(i -> whole.value(Matrix.identity(m).toArray()[i]).symmetrized())
            .toList();
    Matrix w = random.matrix(size, size).timesOwnTranspose();
    double[] schur = new double[m * m];
    Block.of(whole).addSchur(w, schur, m);
    for (int i = 0; i < m; i++) {
      for (int j = 0; j <= i; j++) {
        assertThat(schur[i * m + j])
            .isCloseTo(
                f.get(i).dot(w.times(f.get(j)).times(w)),
                within(1e-11 * f.get(i).norm() * f.get(j).norm() * w.dot(w)));
      }
    }
  }
}
