package org.loopwright.app.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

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
}
