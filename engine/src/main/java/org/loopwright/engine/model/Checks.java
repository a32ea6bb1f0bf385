package org.loopwright.engine.model;

import java.util.Locale;
import org.loopwright.engine.linalg.Matrix;

/** The checks that the model classes make on their arguments. */
final class Checks {
  private Checks() {}

  static void sampleTime(double seconds) {
    if (!(seconds >= 0 && Double.isFinite(seconds))) {
      throw new InputException("Ts", "the sample time must be positive, or 0 for continuous time");
    }
  }

  static void size(String name, Matrix matrix, int rows, int columns, String because) {
    if (matrix.rows() != rows || matrix.columns() != columns) {
      throw new InputException(
          name,
          String.format(
              Locale.ROOT,
              "is %d×%d but must be %d×%d, %s",
              matrix.rows(),
              matrix.columns(),
              rows,
              columns,
              because));
    }
  }

  static void proper(String name, int excessZeros) {
    if (excessZeros > 0) {
      throw new InputException(
          "",
          name
              + " is improper: add "
              + (excessZeros == 1 ? "a pole" : excessZeros + " poles")
              + ", since it has more zeros than poles");
    }
  }

  static void square(String name, Matrix matrix) {
    if (matrix.rows() != matrix.columns()) {
      throw new InputException(
          name, "is " + matrix.rows() + "×" + matrix.columns() + " but must be square");
    }
  }
}
