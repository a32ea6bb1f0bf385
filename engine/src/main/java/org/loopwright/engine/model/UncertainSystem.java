package org.loopwright.engine.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;

/**
 * A linear fractional model: a system whose first inputs w<sub>Δ</sub> and first outputs
 * z<sub>Δ</sub> are closed by w<sub>Δ</sub> = Δ z<sub>Δ</sub>, with Δ block diagonal.
 */
public record UncertainSystem(StateSpace system, List<Delta> deltas) {
  /** The most parameters and dynamic blocks. */
  public static final int MOST_DELTAS = 12;

  /** Checks that the blocks fit. */
  public UncertainSystem {
    deltas = List.copyOf(deltas);
    if (deltas.size() > MOST_DELTAS
        || deltas.stream().map(Delta::name).distinct().count() < deltas.size()) {
      throw new InputException(
          "", "there may be at most " + MOST_DELTAS + " uncertain blocks, each with its own name");
    }
    if (deltas.stream().mapToLong(Delta::size).sum()
        > Math.min(system.inputs(), system.outputs())) {
      throw new InputException("", "the uncertain blocks have more channels than the system");
    }
  }

  /** The size of Δ. */
  public int channels() {
    return deltas.stream().mapToInt(Delta::size).sum();
  }

  /** The first channel of a block. */
  public int offset(int block) {
    return deltas.subList(0, block).stream().mapToInt(Delta::size).sum();
  }

  /** The same uncertainty around another system. */
  public UncertainSystem with(StateSpace other) {
    return new UncertainSystem(other, deltas);
  }

  /** The system at Δ = 0. */
  public StateSpace centre() {
    return system.block(channels(), system.outputs(), channels(), system.inputs());
  }

  /** The map from w<sub>Δ</sub> to z<sub>Δ</sub> alone, which decides on stability. */
  public UncertainSystem loop() {
    return with(system.block(0, channels(), 0, channels()));
  }

  /** The diagonal matrix with each block's number along that block. */
  public Matrix diagonal(double... values) {
    return Matrix.diagonal(
        IntStream.range(0, deltas.size())
            .boxed()
            .flatMapToDouble(
                k -> DoubleStream.generate(() -> values[k]).limit(deltas.get(k).size()))
            .toArray());
  }

  /**
   * The system for one Δ.
   *
   * @throws NumericalException if that loop is algebraic and has no solution
   */
  public StateSpace at(StateSpace delta) {
    int q = channels();
    StateSpace reordered =
        StateSpace.gain(rotation(system.inputs(), q).transposed())
            .then(system)
            .then(StateSpace.gain(rotation(system.outputs(), q)));
    return new GeneralizedPlant(reordered, q, q).close(delta);
  }

  /** The system with δ I in each block. */
  public StateSpace at(double... values) {
    return at(StateSpace.gain(diagonal(values)));
  }

  /** The permutation that moves the first entries of a vector to its end. */
  private static Matrix rotation(int size, int first) {
    return Matrix.build(size, size, (i, j) -> (i + first) % size == j ? 1 : 0);
  }

  /**
   * The model of the part of the family in which each block is its centre times I plus its radius
   * times a new Δ.
   *
   * @throws NumericalException if the system at that centre is not well posed
   */
  public UncertainSystem within(double[] centres, double[] radii) {
    int q = channels();
    Matrix unit = Matrix.identity(q);
    Matrix roots = diagonal(Arrays.stream(radii).map(Math::sqrt).toArray());
    StateSpace doubled =
        StateSpace.gain(Matrix.beside(unit, roots))
            .append(StateSpace.identity(system.inputs() - q))
            .then(system)
            .then(
                StateSpace.gain(Matrix.above(unit, roots))
                    .append(StateSpace.identity(system.outputs() - q)));
    return new UncertainSystem(
        with(doubled).at(centres),
        IntStream.range(0, radii.length)
            .mapToObj(
                k -> {
                  Delta old = deltas.get(k);
                  return old.isReal()
                      ? Delta.real(
                          old.name(),
                          old.size(),
                          old.valueAt(centres[k] - radii[k]),
                          old.valueAt(centres[k] + radii[k]))
                      : old;
                })
            .toList());
  }

  /** This family with its other inputs passing through a system first. */
  public UncertainSystem after(StateSpace before) {
    return with(StateSpace.identity(channels()).append(before).then(system));
  }

  /** This family with its other outputs passing through a system. */
  public UncertainSystem then(StateSpace next) {
    return with(system.then(StateSpace.identity(channels()).append(next)));
  }

  /** This family and then another, whose blocks follow these. */
  public UncertainSystem then(UncertainSystem next) {
    int q = channels();
    int r = next.channels();
    StateSpace swapIn =
        StateSpace.gain(rotation(q + r, q)).append(StateSpace.identity(system.inputs() - q));
    StateSpace swapMiddle =
        StateSpace.gain(rotation(q + r, r)).append(StateSpace.identity(system.outputs() - q));
    return new UncertainSystem(
        swapIn
            .then(StateSpace.identity(r).append(system))
            .then(swapMiddle)
            .then(StateSpace.identity(q).append(next.system)),
        Stream.concat(deltas.stream(), next.deltas.stream()).toList());
  }
}
