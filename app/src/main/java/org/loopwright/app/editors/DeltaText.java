package org.loopwright.app.editors;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.model.Delta;
import org.loopwright.engine.model.InputException;

/** The blocks of Δ as text: {@code k = 1..2, c[2] = 0..1, D[2]}. One without a range is dynamic. */
final class DeltaText {
  private static final Pattern BLOCK =
      Pattern.compile("([^\\[\\]=]++)(?:\\[(\\d{1,2})])?\\s*+(?:=(.*))?");
  private static final Pattern DOTS = Pattern.compile("\\.\\.|…");

  private DeltaText() {}

  static List<Delta> parse(String text) {
    return Arrays.stream(text.split("[,;]"))
        .filter(item -> !item.isBlank())
        .map(item -> block(item.strip()))
        .toList();
  }

  private static Delta block(String text) {
    Matcher block = BLOCK.matcher(text);
    if (!block.matches()) {
      throw new InputException("", "write blocks as in k = 1..2, c[2] = 0..1, D[2]");
    }
    String name = block.group(1).strip();
    int size = block.group(2) == null ? 1 : Integer.parseInt(block.group(2));
    return block.group(3) == null ? Delta.dynamic(name, size) : range(name, size, block.group(3));
  }

  static Delta range(String name, int size, String text) {
    String[] ends = DOTS.split(text, -1);
    if (ends.length != 2) {
      throw new InputException(name, "write its range as in 1..2");
    }
    return Delta.real(name, size, Numbers.parse(ends[0], name), Numbers.parse(ends[1], name));
  }

  static String range(Delta delta) {
    return Numbers.format(delta.low(), Numbers.EXACT)
        + ".."
        + Numbers.format(delta.high(), Numbers.EXACT);
  }

  static String format(List<Delta> deltas) {
    return deltas.stream()
        .map(
            delta ->
                delta.name()
                    + (delta.size() == 1 ? "" : "[" + delta.size() + "]")
                    + (delta.isReal() ? " = " + range(delta) : ""))
        .collect(Collectors.joining(", "));
  }
}
