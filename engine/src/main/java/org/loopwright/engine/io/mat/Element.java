package org.loopwright.engine.io.mat;

import java.nio.ByteBuffer;
import org.loopwright.engine.io.mat.Value.Numeric;

/** A tagged run of bytes, of which MAT-files of versions 5 to 7 are made. */
record Element(int type, ByteBuffer data) {
  static final int ARRAY = 14;
  static final int COMPRESSED = 15;
  private static final int UTF8 = 16;
  private static final int UTF16 = 17;
  private static final int UTF32 = 18;

  /** Takes the next element, and its padding, from a buffer. */
  static Element next(ByteBuffer in) {
    Faults.require(in.remaining() >= 8, "it is cut short");
    int start = in.position();
    int tag = in.getInt();
    // Up to four bytes fit inside the tag, which then holds their number in its upper half.
    boolean small = tag >>> 16 != 0;
    int type = tag & 0xffff;
    int length = small ? tag >>> 16 : in.getInt();
    Faults.require(length >= 0 && length <= (small ? 4 : in.remaining()), "it is cut short");
    ByteBuffer data = in.slice(in.position(), length).order(in.order());
    int padded = type == COMPRESSED ? length : (length + 7) & -8;
    in.position(Math.min(in.limit(), start + 8 + (small ? 0 : padded)));
    return new Element(type, data);
  }

  /** The numbers as a column. */
  Numeric numbers() {
    NumberType number =
        switch (type) {
          case 1 -> NumberType.INT8;
          case 2, UTF8 -> NumberType.UINT8;
          case 3 -> NumberType.INT16;
          case 4, UTF16 -> NumberType.UINT16;
          case 5 -> NumberType.INT32;
          case 6, UTF32 -> NumberType.UINT32;
          case 7 -> NumberType.SINGLE;
          case 9 -> NumberType.DOUBLE;
          case 12 -> NumberType.INT64;
          case 13 -> NumberType.UINT64;
          default -> throw Faults.damaged("numbers have an unknown type");
        };
    return new Numeric(
        Size.of(data.limit() / number.bytes(), 1), number.view(data, 0, number.bytes()), null);
  }

  String text() {
    return Names.of(numbers());
  }
}
