package org.loopwright.engine.io.mat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The dimensions of an array, at least two. Its elements are counted down the columns. */
record Size(List<Integer> lengths) {
  static final int MOST_DIMENSIONS = 32;
  static final Size SCALAR = of(1, 1);

  Size {
    Faults.require(
        lengths.size() >= 2
            && lengths.size() <= MOST_DIMENSIONS
            && lengths.stream().allMatch(length -> length >= 0),
        "an array has impossible dimensions");
    lengths = List.copyOf(lengths);
  }

  static Size of(int... lengths) {
    return new Size(Arrays.stream(lengths).boxed().toList());
  }

  int rows() {
    return lengths.get(0);
  }

  int columns() {
    return lengths.get(1);
  }

  /** The number of elements, capped at 2⁵⁰ so that sizes in bytes cannot overflow. */
  long count() {
    double product = 1;
    for (int length : lengths) {
      product = Math.min(0x1p50, product * length);
    }
    return (long) product;
  }

  boolean isMatrix() {
    return count() == (long) rows() * columns();
  }

  boolean isVector() {
    return count() == 0 || lengths.stream().filter(length -> length > 1).count() <= 1;
  }

  /** The subscripts of an element as MATLAB writes them: {@code 3} in a vector, or {@code 1,2}. */
  String subscripts(int index) {
    if (isVector()) {
      return String.valueOf(index + 1);
    }
    List<String> subscripts = new ArrayList<>();
    int rest = index;
    for (int length : lengths) {
      subscripts.add(String.valueOf(rest % length + 1));
      rest /= length;
    }
    return String.join(",", subscripts);
  }

  @Override
  public String toString() {
    return lengths.stream().map(String::valueOf).collect(Collectors.joining("×"));
  }
}
