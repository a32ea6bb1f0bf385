package org.loopwright.engine.synthesis.certificate;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A family of convex relaxations that bound γ from below on a box. It keeps no state. */
public interface Relaxation {
  /**
   * What a relaxation found on one box.
   *
   * @param gamma no stabilizing controller in the box has a lower H∞ norm. It has been checked with
   *     {@link org.loopwright.engine.linalg.Enclosure}, and is 0 if nothing was proved.
   * @param optimizer where the relaxation puts the optimum, in the coordinates δ of the {@link
   *     BoxedLoop}; empty if it does not say. It is only a hint, which the verifier measures.
   */
  record Bound(double gamma, List<Double> optimizer) {
    /** No proof and no hint. */
    public static final Bound NONE = new Bound(0, List.of());

    /** Copies the list. */
    public Bound {
      optimizer = List.copyOf(optimizer);
    }
  }

  /** The name on the command line. */
  String name();

  /** One line for a list of families. */
  String description();

  /** The degree that is taken unless another is asked for. */
  int usualDegree(BoxedLoop loop);

  /** The unknowns of the largest semidefinite program for one box, estimated. */
  double unknowns(BoxedLoop loop, int degree);

  /**
   * Why the family does not apply, or is too large; nothing if it applies. This takes no time to
   * speak of.
   */
  Optional<String> objection(BoxedLoop loop, int degree);

  /**
   * Bounds a loop to which there is no objection. The result depends on the arguments alone, unless
   * {@code stop} says to end.
   */
  Bound bound(BoxedLoop loop, int degree, BooleanSupplier stop);
}
