package org.loopwright.engine.io.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.loopwright.engine.model.InputException;

/**
 * How a table's lines are split into cells, and how its numbers are written.
 *
 * @param delimiter a space stands for any run of white space
 * @param decimal the point or the comma; the other one may group thousands
 */
record Dialect(char delimiter, char decimal) {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d++\\.?+\\d*+|\\.\\d++)([eE][-+]?\\d{1,3})?");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(G\\d{3}){1,5}(D\\d*+)?");
  private static final Pattern NOT_FINITE =
      Pattern.compile("(?i)[-+]?(nan|inf|infinity)|#n/a|#num!|#div/0!");

  /**
   * The dialect in which the most lines of a sample are numbers.
   *
   * @param decimal the user's choice of the mark, if there is one
   * @throws InputException if none has three numbers a line, or the mark could be either
   */
  static Dialect of(List<String> sample, Optional<Character> decimal) {
    List<Dialect> all =
        "\t;,| "
            .chars()
            .boxed()
            .flatMap(
                delimiter ->
                    decimal
                        .map(Stream::of)
                        .orElse(Stream.of('.', ','))
                        .map(mark -> new Dialect((char) (int) delimiter, mark)))
            .toList();
    Map<Dialect, Long> scores =
        all.stream()
            .collect(Collectors.toMap(dialect -> dialect, dialect -> dialect.score(sample)));
    Dialect best = Collections.max(all, Comparator.comparing(scores::get));
    if (Objects.requireNonNull(scores.get(best)) == 0) {
      throw new InputException("", "no line has three numbers, for a frequency and a response");
    }
    Dialect other = new Dialect(best.delimiter, best.decimal == '.' ? ',' : '.');
    // Between commas, only a number in quotes can have a decimal comma.
    boolean possible =
        best.delimiter != ','
            || sample.stream()
                .anyMatch(line -> line.contains("\"") && best.isData(best.split(line)));
    if (possible && Objects.equals(scores.get(other), scores.get(best))) {
      for (String cell : sample.stream().flatMap(line -> best.split(line).stream()).toList()) {
        if (best.read(cell).isPresent() && !best.read(cell).equals(other.read(cell))) {
          throw new InputException(
              "decimal",
              "\""
                  + cell
                  + "\" may have a decimal mark or a thousands separator: say which mark is the"
                  + " decimal one");
        }
      }
    }
    return best;
  }

  /** The numbers in lines of at least three numbers, less the other cells of those lines. */
  private long score(List<String> sample) {
    return sample.stream()
        .map(this::split)
        .filter(this::isData)
        .mapToLong(
            cells ->
                cells.stream().allMatch(cell -> cell.isEmpty() || read(cell).isPresent()) ? 2 : 1)
        .sum();
  }

  boolean isData(List<String> cells) {
    return cells.stream().filter(cell -> read(cell).isPresent()).limit(3).count() == 3;
  }

  /** The cells of a line, without quotes, padding and empty ones at its end. */
  List<String> split(String line) {
    List<String> cells;
    if (line.indexOf('"') < 0) {
      cells =
          Arrays.asList(
              delimiter == ' '
                  ? line.strip().split("\\s+", -1)
                  : line.split(Pattern.quote(String.valueOf(delimiter)), -1));
    } else {
      CSVFormat format =
          CSVFormat.DEFAULT
              .builder()
              .setDelimiter(delimiter)
              .setIgnoreSurroundingSpaces(true)
              .setLenientEof(true)
              .setTrailingData(true)
              .get();
      try (CSVParser parser =
          CSVParser.parse(delimiter == ' ' ? line.strip().replaceAll("\\s+", " ") : line, format)) {
        cells = parser.stream().findFirst().map(record -> record.toList()).orElse(List.of());
      } catch (IOException | UncheckedIOException malformed) {
        cells = List.of(line);
      }
    }
    List<String> stripped =
        cells.stream().map(String::strip).collect(Collectors.toCollection(ArrayList::new));
    while (!stripped.isEmpty() && stripped.get(stripped.size() - 1).isEmpty()) {
      stripped.remove(stripped.size() - 1);
    }
    return stripped;
  }

  /** A cell's number, which is NaN if it is marked as not finite; nothing for any other text. */
  OptionalDouble read(String cell) {
    if (cell.length() > 60) {
      return OptionalDouble.empty();
    }
    char grouping = decimal == '.' ? ',' : '.';
    String plain = cell.replace('\u2212', '-');
    if (plain.indexOf(grouping) >= 0 || plain.indexOf(' ') >= 0 || plain.indexOf('\'') >= 0) {
      String marked =
          plain.replace(grouping, 'G').replace(' ', 'G').replace('\'', 'G').replace(decimal, 'D');
      return GROUPED.matcher(marked).matches() && plain.chars().noneMatch(Character::isLetter)
          ? OptionalDouble.of(Double.parseDouble(marked.replace("G", "").replace('D', '.')))
          : OptionalDouble.empty();
    }
    plain = plain.replace(decimal, '.');
    return NUMBER.matcher(plain).matches()
        ? OptionalDouble.of(Double.parseDouble(plain))
        : NOT_FINITE.matcher(plain).matches()
            ? OptionalDouble.of(Double.NaN)
            : OptionalDouble.empty();
  }
}
