package org.loopwright.engine.io;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;

/** Matrices as text: {@code [1 2; 3 4]}, nested lists, or cells copied from a spreadsheet. */
public final class MatrixText {
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?\\d+,\\d+(?:[eE][-+]?\\d+)?");
  private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

  /** As in {@code 1,5 2,5}, where spaces separate the entries already. */
  private static final Pattern SPACED_DECIMAL_COMMAS =
      Pattern.compile("\\d,\\d++ ++[-+]?\\d|\\d ++[-+]?\\d++,\\d");

  private MatrixText() {}

  /**
   * Reads a matrix. Between tabs a comma is a decimal comma and an empty cell is zero.
   *
   * @throws InputException naming the row and the column
   */
  public static Matrix parse(String text) {
    String plain = Numbers.plain(text).replace("\"", "");
    boolean spreadsheet = plain.contains("\t") && !plain.contains("[");
    if (!spreadsheet && SPACED_DECIMAL_COMMAS.matcher(plain).find()) {
      throw new InputException(
          "",
          "a comma between digits could mark decimals or another entry: use a point for decimals");
    }
    List<String[]> rows =
        spreadsheet
            ? plain
                .lines()
                .filter(line -> !line.isBlank())
                .map(line -> line.split("\t", -1))
                .toList()
            : plain
                .replaceAll("\\]\\s*,?\\s*\\[", ";")
                .replaceAll("\\.\\.\\.\\s*|[\\[\\]]", " ")
                .replace(';', '\n')
                .lines()
                .filter(line -> !line.isBlank())
                .map(line -> line.strip().split("\\s*,\\s*|\\s+"))
                .toList();
    for (int i = 1; i < rows.size(); i++) {
      if (rows.get(i).length != rows.get(0).length) {
        throw new InputException(
            "",
            "row "
                + (i + 1)
                + " has "
                + rows.get(i).length
                + " entries, but row 1 has "
                + rows.get(0).length);
      }
    }
    boolean decimalCommas =
        rows.stream()
            .flatMap(Arrays::stream)
            .map(String::strip)
            .anyMatch(
                cell ->
                    DECIMAL_COMMA.matcher(cell).matches() && !THOUSANDS.matcher(cell).matches());
    return Matrix.build(
        rows.size(),
        rows.isEmpty() ? 0 : rows.get(0).length,
        (i, j) -> cell(rows.get(i)[j].strip(), spreadsheet, decimalCommas, i, j));
  }

  private static double cell(
      String cell, boolean spreadsheet, boolean decimalCommas, int row, int column) {
    String place = "row " + (row + 1) + ", column " + (column + 1);
    try {
      if (!decimalCommas && THOUSANDS.matcher(cell).matches()) {
        throw new InputException(
            "",
            "the comma in "
                + cell
                + " could mark decimals or thousands: use a point, or no separator");
      }
      return spreadsheet && cell.isEmpty()
          ? 0
          : Numbers.parse(decimalCommas ? cell.replace(',', '.') : cell, "");
    } catch (InputException fault) {
      throw new InputException("", "in " + place + ", " + fault.reason());
    }
  }

  /** The matrix in brackets, a row a line, with its columns aligned. */
  public static String format(Matrix matrix, int digits) {
    if (matrix.isEmpty()) {
      return "zeros(" + matrix.rows() + ", " + matrix.columns() + ")";
    }
    List<List<String>> cells =
        Arrays.stream(matrix.toArray())
            .map(
                row -> Arrays.stream(row).mapToObj(value -> Numbers.format(value, digits)).toList())
            .toList();
    int[] widths =
        IntStream.range(0, matrix.columns())
            .map(j -> cells.stream().mapToInt(row -> row.get(j).length()).max().orElse(0))
            .toArray();
    return cells.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(j -> " ".repeat(widths[j] - row.get(j).length()) + row.get(j))
                    .collect(Collectors.joining("  ")))
        .collect(Collectors.joining(";\n ", "[", "]"));
  }
}
