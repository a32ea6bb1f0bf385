package org.loopwright.app.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.loopwright.engine.io.Numbers;
import org.loopwright.engine.synthesis.Measurement;

/** Text in aligned columns. */
final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  Table row(String... cells) {
    rows.add(List.of(cells));
    return this;
  }

  void printTo(PrintWriter out) {
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int j = 0; j < row.size(); j++) {
        int column = j;
        int width =
            rows.stream()
                .filter(other -> other.size() > column + 1)
                .mapToInt(other -> other.get(column).length())
                .max()
                .orElse(0);
        line.append(row.get(j)).append(" ".repeat(Math.max(0, width - row.get(j).length()) + 2));
      }
      out.println(line.toString().stripTrailing());
    }
  }

  /** A design's value, unless it is unstable, with a word on any limit that it misses. */
  static String cell(Measurement found) {
    return !found.stable()
        ? "unstable"
        : Numbers.format(found.value(), 6)
            + (found.violations().isEmpty() ? "" : " (a limit is not met)");
  }
}
