package org.loopwright.engine.model;

import org.loopwright.engine.linalg.Balancing;
import org.loopwright.engine.linalg.Matrix;

/** The system x' = A x + B u, y = C x + D u, where x' is the derivative or the next sample. */
public record StateSpace(Matrix a, Matrix b, Matrix c, Matrix d, double sampleTime)
    implements LinearSystem {
  /**
   * Checks the sizes.
   *
   * @throws InputException naming the matrix that does not fit
   */
  public StateSpace {
    Checks.square("A", a);
    Checks.size("B", b, a.rows(), b.columns(), "with a row for each state of A");
    Checks.size("C", c, c.rows(), a.rows(), "with a column for each state of A");
    Checks.size("D", d, c.rows(), b.columns(), "with the rows of C and the columns of B");
    Checks.sampleTime(sampleTime);
  }

  /** A continuous-time system. */
  public StateSpace(Matrix a, Matrix b, Matrix c, Matrix d) {
    this(a, b, c, d, 0);
  }

  /** A system without states. It connects to continuous and sampled systems alike. */
  public static StateSpace gain(Matrix d) {
    return new StateSpace(
        Matrix.zeros(0, 0), Matrix.zeros(0, d.columns()), Matrix.zeros(d.rows(), 0), d);
  }

  public static StateSpace gain(double value) {
    return gain(Matrix.row(value));
  }

  public static StateSpace identity(int size) {
    return gain(Matrix.identity(size));
  }

  @Override
  public int order() {
    return a.rows();
  }

  @Override
  public int inputs() {
    return d.columns();
  }

  @Override
  public int outputs() {
    return d.rows();
  }

  @Override
  public StateSpace toStateSpace() {
    return this;
  }

  public boolean isFinite() {
    return a.isFinite() && b.isFinite() && c.isFinite() && d.isFinite();
  }

  /** [A B; C D]. */
  public Matrix packed() {
    return Matrix.blocks(a, b, c, d);
  }

  /** The continuous system of a {@link #packed()} matrix with so many states. */
  public static StateSpace unpacked(Matrix packed, int order) {
    int rows = packed.rows();
    int columns = packed.columns();
    return new StateSpace(
        packed.block(0, order, 0, order),
        packed.block(0, order, order, columns),
        packed.block(order, rows, 0, order),
        packed.block(order, rows, order, columns));
  }

  /** The same matrices with another sample time. */
  public StateSpace withSampleTime(double seconds) {
    return new StateSpace(a, b, c, d, seconds);
  }

  public StateSpace withFeedthrough(Matrix newD) {
    return new StateSpace(a, b, c, newD, sampleTime);
  }

  /** This system followed by {@code next}; its states come first. */
  public StateSpace then(StateSpace next) {
    return new StateSpace(
        Matrix.blocks(a, Matrix.zeros(order(), next.order()), next.b.times(c), next.a),
        Matrix.above(b, next.b.times(d)),
        Matrix.beside(next.d.times(c), next.c),
        next.d.times(d),
        commonSampleTime(next));
  }

  /** The two systems side by side, with separate inputs and outputs. */
  public StateSpace append(StateSpace other) {
    return new StateSpace(
        Matrix.blockDiagonal(a, other.a),
        Matrix.blockDiagonal(b, other.b),
        Matrix.blockDiagonal(c, other.c),
        Matrix.blockDiagonal(d, other.d),
        commonSampleTime(other));
  }

  /** This system appended to itself, once for each of a number of channels. */
  public StateSpace repeated(int channels) {
    StateSpace result = identity(0);
    for (int i = 0; i < channels; i++) {
      result = result.append(this);
    }
    return result;
  }

  /** The parallel connection. */
  public StateSpace plus(StateSpace other) {
    return new StateSpace(
        Matrix.blockDiagonal(a, other.a),
        Matrix.above(b, other.b),
        Matrix.beside(c, other.c),
        d.plus(other.d),
        commonSampleTime(other));
  }

  public StateSpace times(double factor) {
    return new StateSpace(a, b, c.times(factor), d.times(factor), sampleTime);
  }

  /** The map from r to y under the negative feedback u = r − H y. */
  public StateSpace feedback(StateSpace h) {
    Matrix in = Matrix.identity(inputs());
    Matrix out = Matrix.identity(outputs());
    StateSpace open =
        gain(Matrix.beside(in, in)).then(this).then(gain(Matrix.above(out, out.negated())));
    return new GeneralizedPlant(open, inputs(), outputs()).close(h);
  }

  /**
   * The outputs {@code top} to {@code bottom} and inputs {@code left} to {@code right}, ends
   * excluded.
   */
  public StateSpace block(int top, int bottom, int left, int right) {
    return new StateSpace(
        a,
        b.columnRange(left, right),
        c.rowRange(top, bottom),
        d.block(top, bottom, left, right),
        sampleTime);
  }

  /** The dual system, whose response is the transpose. */
  public StateSpace transposed() {
    return new StateSpace(
        a.transposed(), c.transposed(), b.transposed(), d.transposed(), sampleTime);
  }

  /** The system in the state ξ = left · x with x = right · ξ: a similarity, or a projection. */
  public StateSpace transformed(Matrix left, Matrix right) {
    return new StateSpace(left.times(a).times(right), left.times(b), c.times(right), d, sampleTime);
  }

  /** The same system with its states scaled, without rounding, to even out the matrices. */
  public StateSpace balanced() {
    double[] scales = Balancing.scales(a, b, c);
    return new StateSpace(
        Balancing.apply(a, scales),
        Matrix.build(order(), inputs(), (i, j) -> b.get(i, j) / scales[i]),
        Matrix.build(outputs(), order(), (i, j) -> c.get(i, j) * scales[j]),
        d,
        sampleTime);
  }

  private double commonSampleTime(StateSpace other) {
    if (order() == 0 && !isSampled()) {
      return other.sampleTime;
    }
    if ((other.order() > 0 || other.isSampled()) && other.sampleTime != sampleTime) {
      throw new InputException(
          "Ts",
          "systems with sample times "
              + sampleTime
              + " and "
              + other.sampleTime
              + " cannot be connected");
    }
    return sampleTime;
  }
}
