package org.loopwright.engine.synthesis.nonsmooth;

import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Vectors;

/**
 * The linear model value + gradient · step of one smooth piece of a merit function. The merit is
 * the sum, over the groups, of the largest piece in each.
 *
 * @param group the group's number from 0, or {@link #CONSTRAINT} for a piece that must stay ≤ 0
 * @param hit where the piece was read, so that it can be followed; null if it has no curvature
 */
@SuppressWarnings("ArrayRecordComponent") // Internal to the hot loop, and never compared.
record Piece(int group, double value, double[] gradient, Merit.@Nullable Hit hit) {
  static final int CONSTRAINT = -1;

  double at(double[] step) {
    return value + Vectors.dot(gradient, step);
  }

  boolean isFinite() {
    return Double.isFinite(value + Vectors.dot(gradient, gradient));
  }
}
