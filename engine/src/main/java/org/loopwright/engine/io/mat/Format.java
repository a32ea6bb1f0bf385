package org.loopwright.engine.io.mat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** The kinds of file that are told apart by their first bytes. */
enum Format {
  VERSION_4,
  VERSION_5,
  VERSION_7_3,
  OCTAVE_TEXT,
  UNKNOWN;

  /** How much of a file is looked at. */
  static final int START_BYTES = 1 << 16;

  static Format of(byte[] bytes) {
    byte[] start = Arrays.copyOf(bytes, Math.min(bytes.length, START_BYTES));
    if (isVersion4(start, ByteOrder.LITTLE_ENDIAN) || isVersion4(start, ByteOrder.BIG_ENDIAN)) {
      return VERSION_4;
    }
    // The header ends with the version, and with two letters that show the byte order.
    int end =
        start.length < Version5.HEADER_BYTES
            ? 0
            : ByteBuffer.wrap(start).getInt(Version5.HEADER_BYTES - 4);
    return switch (end) {
      case 0x0001_494d, 0x0100_4d49 -> VERSION_5;
      case 0x0002_494d, 0x0200_4d49 -> VERSION_7_3;
      default -> OctaveText.recognizes(start) ? OCTAVE_TEXT : UNKNOWN;
    };
  }

  /** Version 4 has no signature, but starts with a type, two sizes, a flag and a name. */
  private static boolean isVersion4(byte[] start, ByteOrder order) {
    if (start.length < 22) {
      return false;
    }
    ByteBuffer in = ByteBuffer.wrap(start).order(order);
    int type = in.getInt(0);
    int nameBytes = in.getInt(16);
    return type >= 0
        && type < 5000
        && in.getInt(12) >>> 1 == 0
        && nameBytes > 1
        && nameBytes <= start.length - 20
        && start[19 + nameBytes] == 0;
  }
}
