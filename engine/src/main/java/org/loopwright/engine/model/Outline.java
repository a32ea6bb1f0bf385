package org.loopwright.engine.model;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.loopwright.engine.linalg.Complex;

/**
 * Thins a measured response by the method of Douglas and Peucker (1973): from an even grid, the
 * point that lies farthest from the interpolation is added until none is far or there are enough.
 */
final class Outline {
  private static final int EVEN = 120;
  private static final int MOST = 400;

  /** A share of the gain, or radians of phase. */
  private static final double NEAR = 0.01;

  private record Span(int from, int to, int farthest, double distance) {}

  private Outline() {}

  static int[] of(MeasuredResponse data) {
    if (data.size() <= MOST) {
      return IntStream.range(0, data.size()).toArray();
    }
    SortedSet<Integer> kept = new TreeSet<>(List.of(data.size() - 1));
    for (int i = 0; i < EVEN; i++) {
      kept.add(
          data.indexFrom(
              data.lowest() * Math.pow(data.highest() / data.lowest(), (double) i / EVEN)));
    }
    Queue<Span> spans = new PriorityQueue<>(Comparator.comparingDouble(span -> -span.distance));
    List<Integer> even = List.copyOf(kept);
    IntStream.range(1, even.size())
        .forEach(i -> spans.add(span(data, even.get(i - 1), even.get(i))));
    for (Span worst = spans.remove();
        kept.size() < MOST && worst.distance > NEAR;
        worst = spans.remove()) {
      kept.add(worst.farthest);
      spans.add(span(data, worst.from, worst.farthest));
      spans.add(span(data, worst.farthest, worst.to));
    }
    return kept.stream().mapToInt(index -> index).toArray();
  }

  /**
   * Distances count beside the largest entry, and by the coherence, so that noise takes few points.
   */
  private static Span span(MeasuredResponse data, int from, int to) {
    int farthest = from;
    double most = 0;
    double width = Math.log(data.frequency(to) / data.frequency(from));
    for (int index = from + 1; index < to; index++) {
      double share = Math.log(data.frequency(index) / data.frequency(from)) / width;
      double gap = 0;
      double size = Double.MIN_NORMAL;
      for (int i = 0; i < data.outputs(); i++) {
        for (int j = 0; j < data.inputs(); j++) {
          Complex line =
              MeasuredResponse.between(data.value(from, i, j), data.value(to, i, j), share);
          gap = Math.max(gap, line.minus(data.value(index, i, j)).abs());
          size = Math.max(size, Math.min(line.abs(), data.value(index, i, j).abs()));
        }
      }
      double distance = data.coherence(index) * gap / size;
      if (distance > most) {
        most = distance;
        farthest = index;
      }
    }
    return new Span(from, to, farthest, most);
  }
}
