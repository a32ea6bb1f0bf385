package org.loopwright.engine.io.content;

/**
 * How much a file may hold. Each limit is far above what a plant needs, and is checked before the
 * work.
 */
public final class Limits {
  public static final long FILE_BYTES = 64L << 20;

  /** Of all that is unpacked from one compressed file. */
  public static final long UNPACKED_BYTES = 64L << 20;

  public static final int STATES = 1000;

  /** Of structs, cells, lists and objects. */
  public static final int NESTING = 32;

  private Limits() {}
}
