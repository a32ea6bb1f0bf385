package org.loopwright.engine.io.mat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.loopwright.engine.model.InputException;

/** Decompresses within the allowance: one pass measures, and only the second takes memory. */
final class Unpacking {
  private static final int BLOCK = 1 << 13;

  private interface Source {
    InputStream open() throws IOException;
  }

  private Unpacking() {}

  static boolean isGzip(byte[] bytes) {
    return bytes.length > 2 && bytes[0] == 0x1f && bytes[1] == (byte) 0x8b;
  }

  /** As much of the start of a gzip file as can be unpacked, up to a length. */
  static byte[] gzipStart(byte[] bytes, int length) {
    byte[] start = new byte[length];
    int filled = 0;
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(bytes))) {
      for (int got = 0;
          got >= 0 && filled < length;
          got = in.read(start, filled, length - filled)) {
        filled += got;
      }
      return Arrays.copyOf(start, filled);
    } catch (IOException damaged) {
      return Arrays.copyOf(start, filled);
    }
  }

  static byte[] gzip(byte[] bytes, Allowance allowance) {
    return unpack(() -> new GZIPInputStream(new ByteArrayInputStream(bytes)), allowance);
  }

  static byte[] zlib(ByteBuffer packed, Allowance allowance) {
    return unpack(() -> inflating(packed), allowance);
  }

  /** Unpacks data of a known length, which the caller has been allowed. */
  static byte[] zlib(ByteBuffer packed, int length) {
    return fill(() -> inflating(packed), length);
  }

  private static InputStream inflating(ByteBuffer packed) {
    return new InflaterInputStream(
        new ByteArrayInputStream(
            packed.array(), packed.arrayOffset() + packed.position(), packed.remaining()));
  }

  private static byte[] unpack(Source source, Allowance allowance) {
    int length = 0;
    try (InputStream in = source.open()) {
      byte[] block = new byte[BLOCK];
      for (int got = 0; got >= 0; got = in.read(block)) {
        allowance.unpack(got);
        length += got;
      }
    } catch (IOException fault) {
      throw broken();
    }
    return fill(source, length);
  }

  private static byte[] fill(Source source, int length) {
    try (InputStream in = source.open()) {
      byte[] bytes = new byte[length];
      if (in.readNBytes(bytes, 0, length) < length || in.read() >= 0) {
        throw broken();
      }
      return bytes;
    } catch (IOException fault) {
      throw broken();
    }
  }

  private static InputException broken() {
    return Faults.damaged("its compressed data are corrupt or cut short");
  }
}
