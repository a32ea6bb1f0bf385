package org.loopwright.engine.io.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.ComplexMatrix;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.MeasuredResponse;

/** A table's columns, paired off into the entries of a response. */
final class Channels {
  private record Pair(int first, int second) {}

  private final Table table;
  private final List<Column> columns;
  private final List<Integer> frequencies;
  private final List<Integer> coherences;
  private final List<Pair> entries;
  private final int outputs;

  Channels(Table table, List<Column> columns, OptionalInt outputs) {
    this.table = table;
    this.columns = columns;
    if (columns.size() != table.headings().size()) {
      throw new InputException(
          "columns", columns.size() + " are named, but the table has " + table.headings().size());
    }
    List<Integer> unknown = where(Column.UNKNOWN);
    if (!unknown.isEmpty()) {
      throw new InputException(
          "columns", unknown.stream().limit(4).map(this::doubt).collect(Collectors.joining("; ")));
    }
    frequencies = where(Column.HERTZ, Column.KILOHERTZ, Column.RADIANS_PER_SECOND);
    coherences = where(Column.COHERENCE);
    List<Pair> pairs =
        new ArrayList<>(
            paired(
                where(Column.DECIBELS, Column.LINEAR),
                where(Column.DEGREES, Column.RADIANS),
                "magnitudes",
                "phases"));
    pairs.addAll(
        paired(where(Column.REAL), where(Column.IMAGINARY), "real parts", "imaginary ones"));
    if (frequencies.isEmpty() || pairs.isEmpty()) {
      throw new InputException(
          "columns",
          "there must be a frequency, and a magnitude with a phase or a real with an imaginary"
              + " part");
    }
    pairs.sort(Comparator.comparingInt(Pair::first));
    List<List<Integer>> named =
        pairs.stream().flatMap(pair -> entryOf(pair.first).stream()).distinct().toList();
    IntUnaryOperator count =
        side -> 1 + named.stream().mapToInt(entry -> entry.get(side)).max().orElse(0);
    if (outputs.orElse(count.applyAsInt(0)) == count.applyAsInt(0)
        && named.size() == pairs.size()
        && count.applyAsInt(0) * count.applyAsInt(1) == pairs.size()) {
      this.outputs = count.applyAsInt(0);
      int inputs = count.applyAsInt(1);
      entries =
          IntStream.range(0, pairs.size())
              .mapToObj(k -> pairs.get(named.indexOf(List.of(k / inputs, k % inputs))))
              .toList();
    } else {
      this.outputs = outputs.orElse(pairs.size() == 1 ? 1 : 0);
      if (this.outputs < 1 || pairs.size() % this.outputs != 0) {
        throw new InputException(
            "outputs",
            "there are "
                + pairs.size()
                + " channels: say how many outputs they make, row by row, or leave out the columns"
                + " of all but one");
      }
      entries = pairs;
    }
  }

  private String doubt(int column) {
    String heading = table.headings().get(column);
    String reason = Heading.of(heading).doubt();
    return "column "
        + (column + 1)
        + (heading.isEmpty()
            ? " has no heading"
            : ", \"" + heading + "\", " + (reason.isEmpty() ? "has not been chosen" : reason));
  }

  private List<Integer> where(Column... kinds) {
    return IntStream.range(0, columns.size())
        .filter(i -> List.of(kinds).contains(columns.get(i)))
        .boxed()
        .toList();
  }

  private Optional<List<Integer>> entryOf(int column) {
    return Heading.of(table.headings().get(column)).entry();
  }

  /** By the entries that their headings name, if each has its own, and otherwise in order. */
  private List<Pair> paired(
      List<Integer> firsts, List<Integer> seconds, String these, String those) {
    if (firsts.size() != seconds.size()) {
      throw new InputException(
          "columns",
          "there are " + firsts.size() + " " + these + " but " + seconds.size() + " " + those);
    }
    List<Optional<List<Integer>>> wanted = firsts.stream().map(this::entryOf).toList();
    List<Optional<List<Integer>>> offered = seconds.stream().map(this::entryOf).toList();
    boolean named = Set.copyOf(wanted).size() == wanted.size() && offered.containsAll(wanted);
    return IntStream.range(0, firsts.size())
        .mapToObj(
            i -> new Pair(firsts.get(i), seconds.get(named ? offered.indexOf(wanted.get(i)) : i)))
        .toList();
  }

  MeasuredResponse response() {
    int inputs = entries.size() / outputs;
    if ((long) table.size() * entries.size() > MeasuredResponse.MOST_VALUES) {
      throw new InputException(
          "", "a response may have " + MeasuredResponse.MOST_VALUES + " values in all");
    }
    List<MeasuredResponse.Point> points = new ArrayList<>();
    for (int index = 0; index < table.size(); index++) {
      int row = index;
      double frequency = frequency(row);
      if (frequency != 0) {
        points.add(
            new MeasuredResponse.Point(
                frequency,
                ComplexMatrix.build(
                    outputs, inputs, (i, j) -> value(row, entries.get(i * inputs + j))),
                coherences.stream().mapToDouble(column -> number(row, column)).min().orElse(1)));
      }
    }
    MeasuredResponse response = MeasuredResponse.of(points, 0);
    if (points.stream().allMatch(point -> point.coherence() == 0)) {
      throw new InputException(
          "columns",
          "the coherence is zero in every row, so no point would count: leave its column out");
    }
    return response;
  }

  private double frequency(int row) {
    double first =
        number(row, frequencies.get(0)) * columns.get(frequencies.get(0)).radiansPerSecond();
    for (int column : frequencies) {
      if (Math.abs(number(row, column) * columns.get(column).radiansPerSecond() - first)
          > 1e-2 * Math.abs(first)) {
        throw new InputException("line " + table.lineOf(row), "its columns of frequency disagree");
      }
    }
    return first;
  }

  private Complex value(int row, Pair pair) {
    double first = number(row, pair.first);
    double second = number(row, pair.second);
    Column kind = columns.get(pair.first);
    if (kind == Column.LINEAR && first < 0) {
      throw new InputException(
          "line " + table.lineOf(row),
          "a linear magnitude cannot be negative: is column " + (pair.first + 1) + " in dB?");
    }
    return kind == Column.REAL
        ? new Complex(first, second)
        : Complex.polar(
            kind == Column.DECIBELS ? Math.pow(10, first / 20) : first,
            columns.get(pair.second) == Column.DEGREES ? Math.toRadians(second) : second);
  }

  private double number(int row, int column) {
    double value = table.get(row, column);
    if (!Double.isFinite(value)) {
      throw new InputException(
          "line " + table.lineOf(row), "column " + (column + 1) + " holds no finite number");
    }
    return value;
  }
}
