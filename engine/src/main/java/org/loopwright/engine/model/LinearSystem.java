package org.loopwright.engine.model;

/** A linear time-invariant system of finite order, in any of its forms. */
public sealed interface LinearSystem permits StateSpace, TransferFunction, ZeroPoleGain {
  /** The sample time in seconds, or 0 in continuous time. */
  double sampleTime();

  /** The number of states. */
  int order();

  default int inputs() {
    return 1;
  }

  default int outputs() {
    return 1;
  }

  default boolean isSiso() {
    return inputs() == 1 && outputs() == 1;
  }

  default boolean isSampled() {
    return sampleTime() > 0;
  }

  /**
   * Throws an {@link InputException} that uses the given name if there are more zeros than poles.
   */
  default void requireProper(String name) {}

  /**
   * A realization.
   *
   * @throws InputException if the system is improper
   */
  StateSpace toStateSpace();
}
