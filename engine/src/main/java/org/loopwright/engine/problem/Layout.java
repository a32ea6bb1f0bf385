package org.loopwright.engine.problem;

import java.util.List;
import java.util.Optional;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.StateSpace;

/** A structure at its size: its parameters, and the core controller [A B; C D] that they make. */
public interface Layout {
  /**
   * The sizes of a core controller.
   *
   * @param measurements those of the plant
   * @param held the integrators, or other states of W1, that the core measures after them
   */
  record Size(int order, int controls, int measurements, int held) {
    public int rows() {
      return order + controls;
    }

    public int columns() {
      return order + measurements + held;
    }
  }

  Size size();

  List<Parameter> parameters();

  Matrix packed(double[] values);

  /**
   * The change of the packed matrix, to first order, for a step in one parameter. By default it is
   * a difference, which is exact if the matrix is affine in each parameter taken alone.
   */
  default Matrix change(double[] values, int index, double step, Matrix packed) {
    double[] moved = values.clone();
    moved[index] += step;
    return packed(moved).minus(packed);
  }

  /** The values that make a given core, or come near it; nothing if the layout cannot take it. */
  Optional<double[]> fit(StateSpace core);

  /** Whether the packed matrix is affine in all parameters together. */
  boolean isAffine();

  /** Whether a parameter is positive by nature, like a frequency, and best varied by factors. */
  boolean isPositive(int index);

  /**
   * Lays a structure out.
   *
   * @throws InputException if it does not suit the size
   */
  static Layout of(Structure structure, Size size) {
    boolean square =
        size.controls == size.measurements && (size.held == 0 || size.held == size.measurements);
    if (structure.form().isDecentralized() && !square) {
      throw new InputException(
          "structure",
          "one controller in each loop needs as many controls as measurements, with integral action"
              + " in all loops or none");
    }
    return structure.form() == Structure.Form.BLOCKS
        ? new SeriesLayout(structure, size)
        : EntryLayout.of(structure, size);
  }
}
