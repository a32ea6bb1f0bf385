package org.loopwright.engine.synthesis.certificate;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.loopwright.engine.model.InputException;

/** A range for each of a few controller parameters, in their own units. */
public record Box(List<Range> ranges) {
  /** The closed range of the parameter with a name. */
  public record Range(String name, double low, double high) {
    /** Requires finite ends, in order. */
    public Range {
      if (!(low < high) || !Double.isFinite(high - low)) {
        throw new InputException(name, "its range needs finite ends, the lower one first");
      }
    }

    /** The value at a coordinate that runs from −1 at the low end to 1 at the high one. */
    public double at(double coordinate) {
      double between = low / 2 * (1 - coordinate) + high / 2 * (1 + coordinate);
      return Math.max(low, Math.min(high, between));
    }

    public double width() {
      return high - low;
    }
  }

  /** Requires at least one range, and no name twice. */
  public Box {
    ranges = List.copyOf(ranges);
    if (ranges.isEmpty() || ranges.stream().map(Range::name).distinct().count() < ranges.size()) {
      throw new InputException("", "a box needs at least one parameter, and each only once");
    }
  }

  public static Box of(Range... ranges) {
    return new Box(List.of(ranges));
  }

  public int size() {
    return ranges.size();
  }

  public List<String> names() {
    return ranges.stream().map(Range::name).toList();
  }

  public Optional<Range> range(String name) {
    return ranges.stream().filter(range -> range.name.equals(name)).findFirst();
  }

  /** The point at coordinates from −1 to 1. Any beyond the {@link #size()} are ignored. */
  public double[] at(double... coordinates) {
    return IntStream.range(0, size()).mapToDouble(i -> ranges.get(i).at(coordinates[i])).toArray();
  }

  double[] centre() {
    return at(new double[size()]);
  }

  /** The two halves along one parameter. */
  List<Box> halves(int index) {
    Range whole = ranges.get(index);
    return List.of(
        with(index, new Range(whole.name, whole.low, whole.at(0))),
        with(index, new Range(whole.name, whole.at(0), whole.high)));
  }

  private Box with(int index, Range range) {
    List<Range> changed = new ArrayList<>(ranges);
    changed.set(index, range);
    return new Box(changed);
  }
}
