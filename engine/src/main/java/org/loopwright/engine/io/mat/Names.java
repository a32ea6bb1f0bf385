package org.loopwright.engine.io.mat;

import java.nio.ByteBuffer;
import org.loopwright.engine.io.mat.Value.Numeric;
import org.loopwright.engine.io.mat.Value.Text;

/** Decodes the short texts in a file: names of variables, fields, classes and units. */
final class Names {
  private Names() {}

  /** The characters up to the first zero. */
  static String of(Numeric codes) {
    StringBuilder text = new StringBuilder();
    long length = Math.min(codes.size().count(), Text.MOST_CHARACTERS);
    for (int i = 0; i < length && codes.integer(i) != 0; i++) {
      char code = (char) codes.integer(i);
      text.append(Character.isISOControl(code) ? '?' : code);
    }
    return text.toString();
  }

  static String of(ByteBuffer bytes, int from, int length) {
    return of(new Numeric(Size.of(length, 1), NumberType.UINT8.view(bytes, from, 1), null));
  }
}
