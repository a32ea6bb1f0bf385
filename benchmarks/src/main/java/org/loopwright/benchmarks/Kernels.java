package org.loopwright.benchmarks;

import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_ZDRM;
import org.loopwright.engine.analysis.HinfNorm;
import org.loopwright.engine.analysis.Peak;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexKernels;
import org.loopwright.engine.linalg.Eigen;
import org.loopwright.engine.linalg.LargestSingularValue;
import org.loopwright.engine.linalg.Resolvent;
import org.loopwright.engine.model.StateSpace;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The inner loops of a fixed-order search, for a plant of 50 states. Add {@code -prof gc} for
 * allocation.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@org.openjdk.jmh.annotations.Measurement(iterations = 3, time = 1)
public class Kernels {
  private final StateSpace system = Chain.withStates(50).system();
  private final Resolvent.Workspace resolvent =
      new Resolvent(system.a(), system.b(), system.c(), system.d()).workspace();
  private final ZMatrixRMaj response = new ZMatrixRMaj(3, 3);
  private final ZMatrixRMaj map = RandomMatrices_ZDRM.rectangle(6, 6, new Random(1));
  private final ZMatrixRMaj factors = map.createLike();
  private final ZMatrixRMaj solution = map.createLike();
  private final LargestSingularValue singularValue = new LargestSingularValue(6, 6);

  @Benchmark
  public ZMatrixRMaj responseAtANewFrequency() {
    resolvent.evaluate(0, 0.7, response);
    return response;
  }

  @Benchmark
  public ZMatrixRMaj sixBySixSolve() {
    factors.setTo(map);
    solution.setTo(map);
    ComplexKernels.solveInPlace(factors, solution);
    return solution;
  }

  @Benchmark
  public double sixBySixGain() {
    return singularValue.of(map);
  }

  @Benchmark
  public List<Complex> poles() {
    return Eigen.valuesOf(system.a());
  }

  @Benchmark
  public Peak hamiltonianNorm() {
    return HinfNorm.of(system);
  }
}
