package org.loopwright.engine.io.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.MeasuredResponse;

/**
 * The numbers of a text table, with its headings. Titles, comments, empty lines and a footer are
 * passed over.
 */
public final class Table {
  private static final int MOST_COLUMNS = 1000;
  private static final int MOST_CELLS = 4_000_000;
  private static final int LONGEST_LINE = 40_000;

  /** The lines from which the dialect is told, after as many of a preamble at most. */
  private static final int SAMPLE = 500;

  /** A spreadsheet's error, such as #N/A or #VALUE!, begins no comment. */
  private static final Pattern COMMENT =
      Pattern.compile("^\\s*(?!#(N/A|[A-Z/0]+[!?])[,;\\t])(#|%|//|!)+\\s*");

  private final List<String> headings;

  /** A cell that holds no number is NaN. */
  private final List<double[]> rows;

  private final int[] lineNumbers;

  private Table(List<String> headings, List<double[]> rows, int[] lineNumbers) {
    this.headings = headings;
    this.rows = rows;
    this.lineNumbers = lineNumbers;
  }

  /**
   * Reads a table.
   *
   * @param decimal the decimal mark, if the user has said which it is
   * @throws InputException if there is none, or it is too large; at "decimal" if the mark is in
   *     doubt
   */
  public static Table parse(String text, Optional<Character> decimal) {
    Dialect dialect =
        Dialect.of(
            text.lines()
                .map(Table::plain)
                .filter(line -> !line.isBlank() && !COMMENT.matcher(line).find())
                .limit(SAMPLE)
                .toList(),
            decimal);
    Deque<String> above = new ArrayDeque<>();
    List<double[]> rows = new ArrayList<>();
    IntStream.Builder numbers = IntStream.builder();
    int number = 0;
    int interruption = 0;
    long cellCount = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = plain(lines.next());
      number++;
      boolean comment = COMMENT.matcher(line).find();
      List<String> cells = dialect.split(COMMENT.matcher(line).replaceFirst(""));
      double[] row =
          comment
              ? new double[0]
              : cells.stream().mapToDouble(cell -> dialect.read(cell).orElse(Double.NaN)).toArray();
      long numeric = Arrays.stream(row).filter(value -> !Double.isNaN(value)).count();
      if (rows.isEmpty()
          ? !comment && (dialect.isData(cells) || isDamagedData(row, above.peekFirst(), dialect))
          : row.length > 0 && (numeric >= 2 || !Double.isNaN(row[0]))) {
        cellCount += row.length;
        requireRoom(rows.size(), row.length, cellCount, interruption);
        rows.add(row);
        numbers.add(number);
      } else if (rows.isEmpty() && !cells.isEmpty() && !line.matches("[-=_|+\\s]*")) {
        above.addFirst(COMMENT.matcher(line).replaceFirst(""));
        while (above.size() > 4) {
          above.removeLast();
        }
      } else if (!rows.isEmpty()
          && !comment
          && !cells.isEmpty()
          && !above.contains(line)
          && interruption == 0) {
        interruption = number;
      }
    }
    int width = rows.stream().mapToInt(row -> row.length).max().orElseThrow();
    return new Table(headings(List.copyOf(above), width, dialect), rows, numbers.build().toArray());
  }

  /**
   * Whether a line below the headings is a row of measurements with one bad cell, which must be
   * reported and not passed over. A line of channel numbers is not.
   */
  private static boolean isDamagedData(double[] row, @Nullable String heading, Dialect dialect) {
    return heading != null
        && Arrays.stream(row).filter(Double::isFinite).count() >= 2
        && Arrays.stream(row).anyMatch(value -> Double.isFinite(value) && value != Math.rint(value))
        && dialect.split(heading).stream()
                .filter(cell -> Heading.of(cell).column() != Column.UNKNOWN)
                .count()
            >= 3;
  }

  private static String plain(String line) {
    if (line.length() > LONGEST_LINE) {
      throw new InputException(
          "", "a line is longer than " + LONGEST_LINE + " characters, so this is no table");
    }
    return line.replace('\u00a0', ' ')
        .replace('\u202f', ' ')
        .replace("\ufeff", "")
        .replace("\u200b", "")
        .replace("\u001a", "");
  }

  private static void requireRoom(int rows, int columns, long cells, int interruption) {
    if (interruption > 0) {
      throw new InputException(
          "line " + interruption, "text stands between the rows of numbers: keep one table a file");
    }
    if (rows >= MeasuredResponse.MOST_POINTS || columns > MOST_COLUMNS || cells > MOST_CELLS) {
      throw new InputException(
          "",
          "a table may have "
              + MeasuredResponse.MOST_POINTS
              + " rows, "
              + MOST_COLUMNS
              + " columns and "
              + MOST_CELLS
              + " cells");
    }
  }

  /**
   * Of the lines above the numbers, nearest first, the one that names the most columns, alone or
   * with a line of units.
   */
  private static List<String> headings(List<String> above, int width, Dialect dialect) {
    List<List<String>> lines =
        above.stream()
            .map(
                line ->
                    dialect.delimiter() == ' '
                        ? spacedHeadings(line, width, dialect)
                        : dialect.split(line))
            .filter(
                cells -> cells.size() > 1 && (cells.size() == width || dialect.delimiter() != ' '))
            .map(
                cells ->
                    IntStream.range(0, width)
                        .mapToObj(i -> i < cells.size() ? cells.get(i) : "")
                        .toList())
            .toList();
    List<List<String>> candidates = new ArrayList<>(lines);
    for (int k = 1; k < lines.size(); k++) {
      List<String> units = lines.get(k - 1);
      List<String> names = lines.get(k);
      candidates.add(
          IntStream.range(0, width)
              .mapToObj(
                  i ->
                      units.get(i).isEmpty()
                          ? names.get(i)
                          : (names.get(i) + " (" + units.get(i) + ")").strip())
              .toList());
    }
    return candidates.stream()
        .max(
            Comparator.comparingLong(
                cells ->
                    cells.stream()
                        .map(Heading::of)
                        .mapToLong(
                            heading ->
                                (heading.column() == Column.UNKNOWN ? 0 : 2)
                                    + heading.entry().stream().count())
                        .sum()))
        .orElse(Collections.nCopies(width, ""));
  }

  /** Between spaces, a unit in brackets belongs to the word before it. */
  private static List<String> spacedHeadings(String line, int width, Dialect dialect) {
    return Stream.of(
            dialect.split(line),
            List.of(line.strip().split("\\s+(?![\\s(\\[])", -1)),
            List.of(line.strip().split("\\s{2,}|\\t|\\s*[,;]\\s*", -1)))
        .filter(cells -> cells.size() == width)
        .findFirst()
        .orElse(List.of());
  }

  /** One for each column; empty where the file has none. */
  public List<String> headings() {
    return headings;
  }

  public int size() {
    return rows.size();
  }

  /** The number in a cell; NaN if there is none. */
  public double get(int row, int column) {
    return column < rows.get(row).length ? rows.get(row)[column] : Double.NaN;
  }

  int lineOf(int row) {
    return lineNumbers[row];
  }

  /** What each heading says its column holds. A column without any number is not used. */
  public List<Column> detected() {
    return IntStream.range(0, headings.size())
        .mapToObj(
            column ->
                IntStream.range(0, size()).allMatch(row -> Double.isNaN(get(row, column)))
                    ? Column.SKIP
                    : Heading.of(headings.get(column)).column())
        .toList();
  }

  /**
   * The response in the table.
   *
   * @param columns what each holds. A channel is a magnitude with a phase, or a real with an
   *     imaginary part.
   * @param outputs how many the channels make, row by row unless their headings name their places;
   *     nothing if there is one, or their headings tell
   * @throws InputException at "columns" or "outputs" if that is in doubt, and at a line that lacks
   *     a number
   */
  public MeasuredResponse response(List<Column> columns, OptionalInt outputs) {
    return new Channels(this, columns, outputs).response();
  }
}
