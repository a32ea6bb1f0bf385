package org.loopwright.engine.model;

/**
 * One block of an uncertainty Δ, which is at most 1 in size.
 *
 * @param size its rows and columns
 * @param low the value of a real parameter at δ = −1, and {@code high} that at δ = 1
 */
public record Delta(String name, Kind kind, int size, double low, double high) {
  /** What a block may be. */
  public enum Kind {
    /** δ I for a real number δ. */
    REAL,
    /** Any stable system whose H∞ norm is at most 1. */
    DYNAMIC
  }

  /** Checks the size and the range. */
  public Delta {
    if (size < 1) {
      throw new InputException(name, "its size must be at least 1");
    }
    if (!(low < high && Double.isFinite(high - low))) {
      throw new InputException(name, "its range must run from a lower number to a higher one");
    }
  }

  public static Delta real(String name, int size, double low, double high) {
    return new Delta(name, Kind.REAL, size, low, high);
  }

  public static Delta dynamic(String name, int size) {
    return new Delta(name, Kind.DYNAMIC, size, -1, 1);
  }

  public boolean isReal() {
    return kind == Kind.REAL;
  }

  /** The parameter's own value at a δ. */
  public double valueAt(double delta) {
    return (low + high) / 2 + delta * (high - low) / 2;
  }

  public Delta withSize(int other) {
    return new Delta(name, kind, other, low, high);
  }
}
