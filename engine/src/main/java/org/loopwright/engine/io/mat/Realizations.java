package org.loopwright.engine.io.mat;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Svd;
import org.loopwright.engine.model.GeneralizedPlant;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.Model;
import org.loopwright.engine.model.StateSpace;

/** Makes plants of state-space matrices. */
final class Realizations {
  /** The least ratio of the singular values of E, once its rows and columns are scaled. */
  private static final double SINGULAR = 1e-12;

  private Realizations() {}

  /** From the fields A, B, C and the optional D and E. */
  static Model model(Fields fields, Timing timing, Delays delays) {
    Matrix a = stateMatrix(fields);
    Matrix b = fields.matrix("B");
    Matrix c = fields.matrix("C");
    Matrix d = fields.matrix("D");
    makeRoom(
        fields.allowance(),
        a.rows() + Math.max(c.rows(), d.rows()),
        a.rows() + Math.max(b.columns(), d.columns()));
    if (!a.isEmpty() && (d.isEmpty() || d.equals(Matrix.row(0)))) {
      d = Matrix.zeros(c.rows(), b.columns());
    }
    StateSpace stored =
        a.isEmpty() && b.isEmpty() && c.isEmpty() ? StateSpace.gain(d) : new StateSpace(a, b, c, d);
    int internal = delays.internalCount();
    if (Math.min(stored.inputs(), stored.outputs()) <= internal) {
      throw new InputException("", "it has no inputs or no outputs");
    }
    StateSpace system = explicit(stored, fields);
    double delay = PathDelay.of(system, delays);
    if (internal > 0) {
      long side = (long) system.order() + Math.max(system.inputs(), system.outputs());
      fields.allowance().borrow(6 * 8 * side * side);
      fields.allowance().compute(Math.pow((double) side, 3));
      system =
          new GeneralizedPlant(system, internal, internal).close(StateSpace.identity(internal));
    }
    return new Model(inSeconds(system, timing), delay, "");
  }

  /** From the fields that are named as the plant's blocks, and the optional E. */
  static GeneralizedPlant generalized(Fields fields, Timing timing) {
    Map<String, Matrix> blocks = new HashMap<>();
    GeneralizedPlant.BLOCKS.forEach(
        name -> blocks.put(name, name.equals("A") ? stateMatrix(fields) : fields.matrix(name)));
    makeRoom(
        fields.allowance(),
        Stream.of("A", "C1", "C2").map(blocks::get).mapToInt(Matrix::rows).sum(),
        Stream.of("A", "B1", "B2").map(blocks::get).mapToInt(Matrix::columns).sum());
    blocks
        .entrySet()
        .removeIf(
            block -> block.getKey().startsWith("D") && block.getValue().equals(Matrix.row(0)));
    GeneralizedPlant stored = GeneralizedPlant.of(blocks, 0);
    return new GeneralizedPlant(
        inSeconds(explicit(stored.system(), fields), timing),
        stored.controls(),
        stored.measurements());
  }

  private static Matrix stateMatrix(Fields fields) {
    Allowance.checkStates(Fields.numeric("A", fields.get("A")).size().rows());
    return fields.matrix("A");
  }

  /** Asks for a packed matrix that stays, and for the copies that are made on the way to it. */
  static void makeRoom(Allowance allowance, long rows, long columns) {
    allowance.borrow(3 * 8 * rows * columns);
    allowance.keep(8 * rows * columns);
  }

  /** Solves E x' = A x + B u for x'. */
  private static StateSpace explicit(StateSpace system, Fields fields) {
    Matrix e = fields.matrix("E");
    int n = system.order();
    if (e.isEmpty()) {
      return system;
    }
    if (e.rows() != n || e.columns() != n) {
      throw new InputException("E", "it must have the size of A");
    }
    fields.allowance().compute(2.0 * n * n * (n + system.inputs()));
    double[] values = Svd.values(unitColumns(unitColumns(e.transposed()).transposed()));
    if (!(values[n - 1] > SINGULAR * values[0])) {
      throw new InputException(
          "E", "it is singular; remove the algebraic states with ss(sys, 'explicit')");
    }
    return new StateSpace(e.solve(system.a()), e.solve(system.b()), system.c(), system.d());
  }

  private static Matrix unitColumns(Matrix matrix) {
    return matrix.times(Matrix.unitColumnScale(matrix));
  }

  private static StateSpace inSeconds(StateSpace system, Timing timing) {
    double rate = 1 / timing.variableScale();
    return finite(
        new StateSpace(
            system.a().times(rate),
            system.b().times(rate),
            system.c(),
            system.d(),
            timing.sampleTime()));
  }

  static StateSpace finite(StateSpace system) {
    if (!system.isFinite()) {
      throw new InputException("", "its numbers are too large");
    }
    return system;
  }
}
