package org.loopwright.engine.synthesis.nonsmooth;

import org.jspecify.annotations.Nullable;
import org.loopwright.engine.linalg.Complex;

/**
 * A place where a term is read: a frequency, or a pole.
 *
 * @param response the plant's response there, kept so that it is computed once
 */
record Site(Complex location, double value, Kind kind, @Nullable PlantSample response) {
  /** How the place depends on the parameters. */
  enum Kind {
    FIXED,
    /** A peak or a pole, which moves with the controller. */
    MOVING,
    /** The end of a band that is itself being raised. */
    EDGE
  }

  /** The only site of a smooth term, or one of a few that are told apart by number. */
  static Site numbered(int number, double value) {
    return new Site(Complex.real(number), value, Kind.FIXED, null);
  }
}
