package org.loopwright.engine.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.NumericalException;

/**
 * A plant that maps (w, u) to (z, y), for a controller that closes u = K y.
 *
 * @param controls the size of u, the last inputs
 * @param measurements the size of y, the last outputs
 */
public record GeneralizedPlant(StateSpace system, int controls, int measurements) {
  /** The blocks' names, in the order in which files and editors list them. */
  public static final List<String> BLOCKS =
      List.of("A", "B1", "B2", "C1", "C2", "D11", "D12", "D21", "D22");

  /** Checks the partition. */
  public GeneralizedPlant {
    Objects.checkFromToIndex(0, controls, system.inputs());
    Objects.checkFromToIndex(0, measurements, system.outputs());
  }

  /**
   * Assembles a plant from its {@link #BLOCKS}. An absent or empty D block is zero.
   *
   * @throws InputException naming the block that is missing or does not fit
   */
  public static GeneralizedPlant of(Map<String, Matrix> blocks, double sampleTime) {
    Matrix a = required(blocks, "A");
    Checks.square("A", a);
    Matrix[] b = {required(blocks, "B1"), required(blocks, "B2")};
    Matrix[] c = {required(blocks, "C1"), required(blocks, "C2")};
    for (int i = 0; i < 2; i++) {
      Checks.size("B" + (i + 1), b[i], a.rows(), b[i].columns(), "with a row for each state of A");
      Checks.size("C" + (i + 1), c[i], c[i].rows(), a.rows(), "with a column for each state of A");
    }
    Matrix[] d = new Matrix[4];
    for (int i = 0; i < 2; i++) {
      for (int j = 0; j < 2; j++) {
        String name = "D" + (i + 1) + (j + 1);
        Matrix given = blocks.get(name);
        Matrix block =
            given == null || given.isEmpty() ? Matrix.zeros(c[i].rows(), b[j].columns()) : given;
        Checks.size(
            name,
            block,
            c[i].rows(),
            b[j].columns(),
            "with the rows of C" + (i + 1) + " and the columns of B" + (j + 1));
        d[2 * i + j] = block;
      }
    }
    StateSpace system =
        new StateSpace(
            a,
            Matrix.beside(b),
            Matrix.above(c),
            Matrix.blocks(d[0], d[1], d[2], d[3]),
            sampleTime);
    return new GeneralizedPlant(system, b[1].columns(), c[1].rows());
  }

  private static Matrix required(Map<String, Matrix> blocks, String name) {
    Matrix block = blocks.get(name);
    if (block == null || block.isEmpty()) {
      throw new InputException(name, "a generalized plant needs this matrix");
    }
    return block;
  }

  /** The {@link #BLOCKS} by name, in order. */
  public Map<String, Matrix> blocks() {
    List<Matrix> values = List.of(a(), b1(), b2(), c1(), c2(), d11(), d12(), d21(), d22());
    Map<String, Matrix> blocks = new LinkedHashMap<>();
    for (int i = 0; i < values.size(); i++) {
      blocks.put(BLOCKS.get(i), values.get(i));
    }
    return blocks;
  }

  public int order() {
    return system.order();
  }

  /** The size of w. */
  public int disturbances() {
    return system.inputs() - controls;
  }

  /** The size of z. */
  public int errors() {
    return system.outputs() - measurements;
  }

  public Matrix a() {
    return system.a();
  }

  public Matrix b1() {
    return system.b().columnRange(0, disturbances());
  }

  public Matrix b2() {
    return system.b().columnRange(disturbances(), system.inputs());
  }

  public Matrix c1() {
    return system.c().rowRange(0, errors());
  }

  public Matrix c2() {
    return system.c().rowRange(errors(), system.outputs());
  }

  public Matrix d11() {
    return system.d().block(0, errors(), 0, disturbances());
  }

  public Matrix d12() {
    return p12().d();
  }

  public Matrix d21() {
    return p21().d();
  }

  public Matrix d22() {
    return p22().d();
  }

  /** The map from u to z. */
  public StateSpace p12() {
    return system.block(0, errors(), disturbances(), system.inputs());
  }

  /** The map from w to y. */
  public StateSpace p21() {
    return system.block(errors(), system.outputs(), 0, disturbances());
  }

  /** The map from u to y. */
  public StateSpace p22() {
    return system.block(errors(), system.outputs(), disturbances(), system.inputs());
  }

  /** Another system with the same numbers of controls and measurements. */
  public GeneralizedPlant with(StateSpace other) {
    return new GeneralizedPlant(other, controls, measurements);
  }

  /** The dual plant, in which control and measurement change roles. */
  public GeneralizedPlant transposed() {
    return new GeneralizedPlant(system.transposed(), measurements, controls);
  }

  /**
   * The plant whose controls pass through {@code before} and measurements through {@code after}.
   */
  public GeneralizedPlant wrapped(StateSpace before, StateSpace after) {
    StateSpace wrapped =
        StateSpace.identity(disturbances())
            .append(before)
            .then(system)
            .then(StateSpace.identity(errors()).append(after));
    return new GeneralizedPlant(wrapped, before.inputs(), after.outputs());
  }

  /** The plant whose disturbances pass through {@code before} and errors through {@code after}. */
  public GeneralizedPlant filtered(StateSpace before, StateSpace after) {
    return with(
        before
            .append(StateSpace.identity(controls))
            .then(system)
            .then(after.append(StateSpace.identity(measurements))));
  }

  /**
   * The plant that holds a controller's states too, so that the packed controller is a static gain.
   */
  public GeneralizedPlant withStatesOf(int controllerOrder) {
    int k = controllerOrder;
    Matrix unit = Matrix.identity(k);
    Matrix b =
        Matrix.beside(
            Matrix.above(Matrix.zeros(k, disturbances()), b1()), Matrix.blockDiagonal(unit, b2()));
    Matrix c =
        Matrix.above(
            Matrix.beside(Matrix.zeros(errors(), k), c1()), Matrix.blockDiagonal(unit, c2()));
    Matrix d =
        Matrix.blocks(
            d11(),
            Matrix.beside(Matrix.zeros(errors(), k), d12()),
            Matrix.above(Matrix.zeros(k, disturbances()), d21()),
            Matrix.blockDiagonal(unit.times(0), d22()));
    return new GeneralizedPlant(
        new StateSpace(Matrix.blockDiagonal(unit.times(0), a()), b, c, d),
        controls + k,
        measurements + k);
  }

  /** The plant under u = K y + v for a static K, with v as its new control. */
  public GeneralizedPlant withFeedback(Matrix gain) {
    Matrix sum = Matrix.identity(controls);
    Matrix copy = Matrix.identity(measurements);
    StateSpace doubled =
        wrapped(StateSpace.gain(Matrix.beside(sum, sum)), StateSpace.gain(Matrix.above(copy, copy)))
            .system;
    return with(with(doubled).close(StateSpace.gain(gain)));
  }

  /**
   * The closed loop from w to z. The plant's states come first, then the controller's.
   *
   * @throws NumericalException if the loop is algebraic and has no solution
   */
  public StateSpace close(StateSpace controller) {
    if (controller.inputs() != measurements || controller.outputs() != controls) {
      throw new InputException(
          "controller", "it must have " + measurements + " inputs and " + controls + " outputs");
    }
    int n = order();
    int k = controller.order();
    StateSpace both = system.append(controller);
    // Each signal is written as a matrix on (x, controller state, w).
    Matrix freeY = Matrix.beside(c2(), Matrix.zeros(measurements, k), d21());
    Matrix freeU =
        Matrix.beside(
                Matrix.zeros(controls, n), controller.c(), Matrix.zeros(controls, disturbances()))
            .plus(controller.d().times(freeY));
    Matrix d22 = d22();
    Matrix u =
        d22.norm() == 0 ? freeU : controller.d().times(d22).negated().shifted(1).solve(freeU);
    Matrix y = freeY.plus(d22.times(u));
    Matrix rates =
        Matrix.beside(both.a(), Matrix.above(b1(), Matrix.zeros(k, disturbances())))
            .plus(Matrix.above(b2().times(u), controller.b().times(y)));
    Matrix z = Matrix.beside(c1(), Matrix.zeros(errors(), k), d11()).plus(d12().times(u));
    return new StateSpace(
        rates.columnRange(0, n + k),
        rates.columnRange(n + k, rates.columns()),
        z.columnRange(0, n + k),
        z.columnRange(n + k, z.columns()),
        both.sampleTime());
  }
}
