package org.loopwright.engine.io.mat;

import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.model.InputException;

/**
 * What reading one file may still spend. Readers ask before they allocate or compute, so that no
 * size that a file declares is taken on trust.
 */
final class Allowance {
  /** For the file, what is unpacked from it and the plants; it suits a heap of 256 MiB. */
  private static final long HEAP_BYTES = 168L << 20;

  private static final int BYTES_PER_VALUE = 320;

  /** Arithmetic operations, roughly: a few factorizations of the largest plant. */
  private static final double OPERATIONS = 8.0 * Limits.STATES * Limits.STATES * Limits.STATES;

  private long heap = HEAP_BYTES;
  private long unpacked = Limits.UNPACKED_BYTES;
  private double operations = OPERATIONS;

  Allowance(int fileBytes) {
    if (fileBytes > Limits.FILE_BYTES) {
      throw Faults.tooLarge("it has more than " + (Limits.FILE_BYTES >> 20) + " MiB");
    }
    heap -= fileBytes;
  }

  static void checkDepth(int depth) {
    if (depth > Limits.NESTING) {
      throw new InputException(
          "", "structs and cells are nested more than " + Limits.NESTING + " deep");
    }
  }

  static void checkStates(long states) {
    if (states > Limits.STATES) {
      throw new InputException(
          "", "it has " + states + " states, but at most " + Limits.STATES + " are allowed");
    }
  }

  void unpack(long bytes) {
    if (bytes > unpacked) {
      throw Faults.tooLarge("it unpacks to more than " + (Limits.UNPACKED_BYTES >> 20) + " MiB");
    }
    unpacked -= bytes;
    keep(bytes);
  }

  /** Asks for memory that is soon given back. */
  void borrow(long bytes) {
    if (bytes < 0 || bytes > heap) {
      throw Faults.tooLarge("its contents need more than " + (HEAP_BYTES >> 20) + " MiB of memory");
    }
  }

  /** Asks for memory that stays in use. */
  void keep(long bytes) {
    borrow(bytes);
    heap -= bytes;
  }

  /** Asks for the bookkeeping of so many arrays, fields or objects. */
  void keepValues(long count) {
    keep(Math.min(count, Integer.MAX_VALUE) * BYTES_PER_VALUE);
  }

  void compute(double count) {
    if (count > operations) {
      throw Faults.tooLarge("its contents would take too long to convert");
    }
    operations -= count;
  }
}
