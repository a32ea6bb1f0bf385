package org.loopwright.engine.io.mat;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import org.loopwright.engine.io.mat.Value.Text;
import org.loopwright.engine.model.InputException;

/** Takes the headings, numbers and strings of Octave's text format from its bytes. */
final class TextCursor {
  private static final int MOST_NUMBER_CHARACTERS = 400;

  private final byte[] bytes;
  private final boolean hasCarriageReturns;
  private int position;

  TextCursor(byte[] file) {
    bytes =
        isUtf16(file)
            ? new String(file, StandardCharsets.UTF_16).getBytes(StandardCharsets.UTF_8)
            : file;
    position =
        bytes.length >= 3
                && bytes[0] == (byte) 0xef
                && bytes[1] == (byte) 0xbb
                && bytes[2] == (byte) 0xbf
            ? 3
            : 0;
    int end = lineEnd();
    hasCarriageReturns = end > 0 && bytes[end - 1] == '\r';
  }

  static boolean isUtf16(byte[] file) {
    return file.length >= 2
        && ((file[0] == -1 && file[1] == -2) || (file[0] == -2 && file[1] == -1));
  }

  /** Skips white space, and says whether anything follows. */
  boolean hasMore() {
    while (position < bytes.length && isSpace(bytes[position])) {
      position++;
    }
    return position < bytes.length;
  }

  boolean atComment() {
    return hasMore() && (bytes[position] == '#' || bytes[position] == '%');
  }

  /** Whether a line such as {@code # rows: 2} comes next. */
  boolean atHeading(String key) {
    return valueStart(key) >= 0;
  }

  private int valueStart(String key) {
    if (!atComment()) {
      return -1;
    }
    int at = position + 1;
    while (at < bytes.length && bytes[at] == ' ') {
      at++;
    }
    for (int i = 0; i <= key.length(); i++, at++) {
      if (at == bytes.length || bytes[at] != (i < key.length() ? key.charAt(i) : ':')) {
        return -1;
      }
    }
    return at;
  }

  String heading(String key) {
    int start = valueStart(key);
    if (start < 0) {
      throw fault("\"# " + key + ":\" is missing");
    }
    String value =
        new String(
            bytes,
            start,
            Math.min(lineEnd() - start, Text.MOST_CHARACTERS),
            StandardCharsets.UTF_8);
    skipLine();
    return value.strip();
  }

  int count(String key) {
    return whole(parse(heading(key)));
  }

  int count() {
    return whole(number());
  }

  private int whole(double value) {
    if (!(value >= 0 && value == (int) value)) {
      throw fault("a size or an index is not a whole number");
    }
    return (int) value;
  }

  /** The next number. The brackets and the comma of a complex number count as space. */
  double number() {
    while (position < bytes.length && isSeparator(bytes[position])) {
      position++;
    }
    int start = position;
    while (position < bytes.length && !isSeparator(bytes[position])) {
      position++;
    }
    String word =
        position - start > MOST_NUMBER_CHARACTERS
            ? ""
            : new String(bytes, start, position - start, StandardCharsets.US_ASCII);
    if (position < bytes.length && bytes[position] == ')') {
      position++;
    }
    return parse(word);
  }

  private double parse(String word) {
    try {
      return switch (word) {
        case "Inf" -> Double.POSITIVE_INFINITY;
        case "-Inf" -> Double.NEGATIVE_INFINITY;
        case "NA" -> Double.NaN;
        default -> Double.parseDouble(word);
      };
    } catch (NumberFormatException notANumber) {
      throw fault("a number is missing");
    }
  }

  /** Takes so many bytes, which may span lines, and returns their start. */
  String characters(long count) {
    requireRemaining(count);
    int start = position;
    for (long i = 0; i < count && position < bytes.length; i++) {
      boolean pair =
          hasCarriageReturns
              && bytes[position] == '\r'
              && position + 1 < bytes.length
              && bytes[position + 1] == '\n';
      position += pair ? 2 : 1;
    }
    return Names.of(ByteBuffer.wrap(bytes), start, position - start);
  }

  void requireRemaining(long count) {
    if (count > bytes.length - position) {
      throw fault("it is cut short");
    }
  }

  void skipLine() {
    position = Math.min(bytes.length, lineEnd() + 1);
  }

  private int lineEnd() {
    int end = position;
    while (end < bytes.length && bytes[end] != '\n') {
      end++;
    }
    return end;
  }

  InputException fault(String cause) {
    long line = 1 + IntStream.range(0, position).filter(i -> bytes[i] == '\n').count();
    return Faults.damaged("near line " + line + ", " + cause);
  }

  private static boolean isSpace(byte code) {
    return code == ' ' || code == '\t' || code == '\r' || code == '\n';
  }

  private static boolean isSeparator(byte code) {
    return isSpace(code) || code == '(' || code == ',' || code == ')';
  }
}
