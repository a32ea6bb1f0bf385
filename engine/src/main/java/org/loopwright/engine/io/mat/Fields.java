package org.loopwright.engine.io.mat;

import java.util.Arrays;
import java.util.Map;
import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.io.mat.Value.Text;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;

/** Named values, from which real and finite numbers are taken within the allowance. */
record Fields(Map<String, Value> values, Allowance allowance) {
  /** A plant may have an error for each of its states and of its controls. */
  private static final int MOST_SIDE = 2 * Limits.STATES;

  boolean has(String name) {
    return values.containsKey(name);
  }

  Value get(String name) {
    Value value = values.get(name);
    if (value == null) {
      throw new InputException(name, "it is missing");
    }
    return value;
  }

  /** The first of some spellings that is there, or else the first. */
  String spelling(String... names) {
    return Arrays.stream(names).filter(this::has).findFirst().orElse(names[0]);
  }

  /** Some text, which is empty if it is absent or was never set. */
  String text(String name) {
    Value value = values.getOrDefault(name, Numeric.EMPTY);
    if (value instanceof Text text) {
      return text.text();
    }
    if (value instanceof Numeric numbers && numbers.size().count() == 0) {
      return "";
    }
    throw new InputException(name, "it must be text");
  }

  /** A number, which is 0 if it is absent or empty. */
  double number(String name) {
    Matrix matrix = matrix(name);
    if (matrix.rows() * matrix.columns() > 1) {
      throw new InputException(name, "it must be a single number");
    }
    return matrix.isEmpty() ? 0 : matrix.get(0, 0);
  }

  /** A matrix, which is empty if it is absent. */
  Matrix matrix(String name) {
    Numeric numbers = numeric(name, values.getOrDefault(name, Numeric.EMPTY));
    Size size = numbers.size();
    if (!size.isMatrix()) {
      throw new InputException(name, "is " + size + " but must be a matrix");
    }
    if (Math.max(size.rows(), size.columns()) > MOST_SIDE) {
      throw new InputException(name, "is " + size + ", which is too large for a plant");
    }
    allowance.keep(8 * size.count());
    return Matrix.build(
        size.rows(), size.columns(), (i, j) -> real(name, numbers, (long) j * size.rows() + i));
  }

  static Numeric numeric(String name, Value value) {
    if (value instanceof Numeric numbers) {
      return numbers;
    }
    throw new InputException(name, "it must be numbers, not " + value.description());
  }

  static double real(String name, Numeric numbers, long index) {
    Complex value = finite(name, numbers, index);
    if (value.im() != 0) {
      throw new InputException(name, "it is complex, but a plant must be real");
    }
    return value.re();
  }

  static Complex finite(String name, Numeric numbers, long index) {
    Complex value = numbers.at(index);
    if (!value.isFinite()) {
      throw new InputException(name, "it holds a number that is not finite");
    }
    return value;
  }
}
