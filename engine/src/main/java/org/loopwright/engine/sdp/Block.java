package org.loopwright.engine.sdp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.linalg.Vectors;

/**
 * One diagonal block F₀ + 𝒜(x) of a program, where 𝒜(x) = Σ (L X R + (L X R)ᵀ) + Σ xᵢ Fᵢ.
 *
 * <p>Its share of the Schur complement, ⟨Fᵢ, W Fⱼ W⟩, costs O(n⁴) for each pair of products in n ×
 * n variables, where going unknown by unknown would cost O(n⁵). Sparse coefficients are handled as
 * by Fujisawa, Kojima and Nakata (1997): only the entries of W Fⱼ W that are needed are computed,
 * unless most are.
 *
 * @param products none of them transposed
 * @param coefficients by rising unknown
 */
record Block(Matrix constant, List<Product> products, List<Coefficient> coefficients) {
  /** The symmetric part of an expression, in as few products as their common factors allow. */
  static Block of(Affine matrix) {
    List<Product> merged = new ArrayList<>();
    for (Product term : matrix.products()) {
      if (term.left().norm() > 0 && term.right().norm() > 0) {
        absorb(
            (term.transposed() ? term.flipped() : term)
                .between(UnaryOperator.identity(), right -> right.times(0.5)),
            merged);
      }
    }
    return new Block(
        matrix.constant().symmetrized(),
        List.copyOf(merged),
        matrix.multiples().entrySet().stream()
            .map(multiple -> Coefficient.of(multiple.getKey(), multiple.getValue()))
            .toList());
  }

  private static void absorb(Product term, List<Product> terms) {
    for (int k = 0; k < terms.size(); k++) {
      Product known = terms.get(k);
      Optional<Product> sum =
          known
              .plus(term)
              .or(() -> known.plus(term.flipped()))
              .or(() -> known.flipped().plus(term).filter(both -> !both.transposed()));
      if (sum.isPresent()) {
        terms.remove(k);
        absorb(sum.get(), terms);
        return;
      }
    }
    terms.add(term);
  }

  int size() {
    return constant.rows();
  }

  /** 𝒜(x). */
  Matrix apply(double[] x) {
    double[][] sparse = new double[size()][size()];
    coefficients.forEach(coefficient -> coefficient.addHalf(x[coefficient.unknown], sparse));
    Matrix half = Matrix.of(sparse);
    for (Product product : products) {
      half = half.plus(product.value(x));
    }
    return half.plus(half.transposed());
  }

  /** Adds 𝒜*(Z), which is ⟨Fᵢ, Z⟩ for each unknown, for a symmetric Z. */
  void addAdjoint(Matrix z, double[] sum) {
    double[][] entries = z.toArray();
    coefficients.forEach(coefficient -> sum[coefficient.unknown] += coefficient.dot(entries));
    products.forEach(product -> product.addGradient(z.times(2), sum));
  }

  /** Adds the rough size of each Fᵢ. */
  void addSizes(double[] sum) {
    coefficients.forEach(coefficient -> sum[coefficient.unknown] += coefficient.norm());
    for (Product product : products) {
      double[] left = rowNorms(product.left().transposed());
      double[] right = rowNorms(product.right());
      Variable variable = product.variable();
      int index = variable.offset();
      for (int i = 0; i < variable.rows(); i++) {
        for (int j = 0; j < variable.width(i); j++) {
          sum[index++] +=
              2 * (left[i] * right[j] + (variable.mirror(i, j) == 0 ? 0 : left[j] * right[i]));
        }
      }
    }
  }

  private static double[] rowNorms(Matrix matrix) {
    return Arrays.stream(matrix.toArray())
        .mapToDouble(row -> Math.sqrt(Vectors.dot(row, row)))
        .toArray();
  }

  /**
   * Adds ⟨Fᵢ, W Fⱼ W⟩ to the lower triangle of a row-major matrix with a row for each of m
   * unknowns.
   */
  void addSchur(Matrix w, double[] schur, int m) {
    addCoefficientPairs(w.toArray(), schur, m);
    Map<Variable, List<Product>> groups =
        products.stream().collect(Collectors.groupingBy(Product::variable));
    groups.forEach(
        (row, ofRow) ->
            groups.forEach(
                (column, ofColumn) -> {
                  if (column.offset() <= row.offset()) {
                    new ProductPairs(ofRow, ofColumn, w).addTo(schur, m);
                  }
                }));
  }

  private void addCoefficientPairs(double[][] w, double[] schur, int m) {
    double[][] dense = new double[size()][size()];
    long entries = 0;
    for (int i = 0; i < coefficients.size(); i++) {
      Coefficient row = coefficients.get(i);
      Coefficient.Sandwich sandwich = row.within(w);
      entries += row.entries();
      boolean whole = !products.isEmpty() || 4 * entries > (long) size() * size();
      if (whole) {
        sandwich.writeTo(dense);
      }
      for (int j = 0; j <= i; j++) {
        Coefficient column = coefficients.get(j);
        schur[row.unknown * m + column.unknown] += whole ? column.dot(dense) : column.dot(sandwich);
      }
      if (!products.isEmpty()) {
        addMixedPairs(row.unknown, Matrix.of(dense).times(2), schur, m);
      }
    }
  }

  private void addMixedPairs(int unknown, Matrix doubled, double[] schur, int m) {
    double[] mixed = new double[m];
    products.forEach(product -> product.addGradient(doubled, mixed));
    for (int j = 0; j < m; j++) {
      schur[Math.max(j, unknown) * m + Math.min(j, unknown)] += (j == unknown ? 2 : 1) * mixed[j];
    }
  }
}
