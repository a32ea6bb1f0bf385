package org.loopwright.engine.sdp;

import java.util.Optional;
import java.util.function.UnaryOperator;
import org.loopwright.engine.linalg.Matrix;

/** The term L X R of an expression, or L Xᵀ R. */
record Product(Matrix left, Variable variable, boolean transposed, Matrix right) {
  Matrix value(double[] x) {
    Matrix value = variable.value(x);
    return left.times(transposed ? value.transposed() : value).times(right);
  }

  Product between(UnaryOperator<Matrix> onLeft, UnaryOperator<Matrix> onRight) {
    return new Product(onLeft.apply(left), variable, transposed, onRight.apply(right));
  }

  /** The transpose of the whole term. */
  Product flipped() {
    int sign = variable.symmetry().sign;
    return new Product(
        right.transposed(),
        variable,
        sign == 0 && !transposed,
        left.transposed().times(sign == 0 ? 1 : sign));
  }

  /** Adds the gradient of ⟨G, this⟩. */
  void addGradient(Matrix g, double[] sum) {
    Matrix inner = left.transposed().times(g).times(right.transposed());
    variable.addGradient(transposed ? inner.transposed() : inner, sum);
  }

  /** One term for the sum of two, if they share a factor. */
  Optional<Product> plus(Product other) {
    if (!variable.equals(other.variable) || transposed != other.transposed) {
      return Optional.empty();
    }
    double onLeft = ratio(other.left, left);
    if (!Double.isNaN(onLeft)) {
      return Optional.of(
          new Product(left, variable, transposed, right.plus(other.right.times(onLeft))));
    }
    double onRight = ratio(other.right, right);
    return Double.isNaN(onRight)
        ? Optional.empty()
        : Optional.of(
            new Product(left.plus(other.left.times(onRight)), variable, transposed, right));
  }

  /** The r for which a = r b in every entry, up to rounding; NaN if there is none. */
  private static double ratio(Matrix a, Matrix b) {
    double ratio = a.dot(b) / b.dot(b);
    for (int i = 0; i < a.rows(); i++) {
      for (int j = 0; j < a.columns(); j++) {
        if (!(Math.abs(a.get(i, j) - ratio * b.get(i, j)) <= 1e-14 * Math.abs(a.get(i, j)))) {
          return Double.NaN;
        }
      }
    }
    return ratio;
  }
}
