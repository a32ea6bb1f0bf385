package org.loopwright.engine.io;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.model.InputException;

/** Text in the encodings in which people save it. */
final class TextFiles {
  private TextFiles() {}

  /** Reads UTF-8, UTF-16 or, failing those, Windows-1252, with or without a byte-order mark. */
  static String decode(byte[] bytes) {
    String text = new String(bytes, charset(bytes));
    return text.startsWith("\ufeff") ? text.substring(1) : text;
  }

  private static Charset charset(byte[] bytes) {
    if (bytes.length >= 2
        && (bytes[0] == 0 || (bytes[0] == (byte) 0xfe && bytes[1] == (byte) 0xff))) {
      return StandardCharsets.UTF_16BE;
    }
    if (bytes.length >= 2
        && (bytes[1] == 0 || (bytes[0] == (byte) 0xff && bytes[1] == (byte) 0xfe))) {
      return StandardCharsets.UTF_16LE;
    }
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer in = ByteBuffer.wrap(bytes);
    CharBuffer out = CharBuffer.allocate(1 << 16);
    CoderResult result;
    do {
      result = decoder.decode(in, out.clear(), true);
    } while (result.isOverflow());
    return result.isError() ? Charset.forName("windows-1252") : StandardCharsets.UTF_8;
  }

  /** Refuses to write what could not be read again. */
  static void write(Path file, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    if (bytes.length > Limits.FILE_BYTES) {
      throw new InputException(
          "",
          "it would be larger than the "
              + (Limits.FILE_BYTES >> 20)
              + " MiB that can be opened: remove some plants or designs");
    }
    SafeFiles.write(file, bytes);
  }
}
