package org.loopwright.engine.io.mat;

import java.nio.ByteBuffer;
import java.util.function.LongToDoubleFunction;

/** The ways in which binary files store a number. */
enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  SINGLE(4),
  DOUBLE(8);

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  int bytes() {
    return bytes;
  }

  /** A view of numbers that start at an offset and lie a stride apart. */
  LongToDoubleFunction view(ByteBuffer data, int offset, int stride) {
    return index -> read(data, Math.toIntExact(offset + index * stride));
  }

  private double read(ByteBuffer data, int at) {
    return switch (this) {
      case INT8 -> data.get(at);
      case UINT8 -> Byte.toUnsignedInt(data.get(at));
      case INT16 -> data.getShort(at);
      case UINT16 -> data.getChar(at);
      case INT32 -> data.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(at));
      case INT64 -> (double) data.getLong(at);
      case UINT64 -> (double) data.getLong(at) + (data.getLong(at) < 0 ? 0x1p64 : 0);
      case SINGLE -> data.getFloat(at);
      case DOUBLE -> data.getDouble(at);
    };
  }
}
