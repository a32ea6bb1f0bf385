package org.loopwright.engine.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Osborne's balancing of a system (A, B, C), in O(n²) a sweep.
 *
 * <p>B and C take part at the size of a typical pole, whatever the units of the signals. They
 * settle what A leaves open: the scale of integrators, and of blocks that are in series or side by
 * side. Such a block is also scaled as a whole, since its own couplings would pin each state alone.
 */
final class SystemBalancing {
  private static final int SWEEPS = 100;

  private final int n;
  private final double[] scales;
  private final double[] sizes;
  private final double[] in;
  private final double[] out;
  private final List<BitSet> groups = new ArrayList<>();

  private SystemBalancing(Matrix a, Matrix b, Matrix c) {
    n = a.rows();
    scales = Balancing.scales(a);
    sizes = Arrays.stream(Balancing.apply(a, scales).data()).map(Math::abs).toArray();
    in = IntStream.range(0, n).mapToDouble(i -> b.rowRange(i, i + 1).norm() / scales[i]).toArray();
    out =
        IntStream.range(0, n)
            .mapToDouble(i -> c.columnRange(i, i + 1).norm() * scales[i])
            .toArray();
  }

  static double[] scales(Matrix a, Matrix b, Matrix c) {
    double[] scales = new SystemBalancing(a, b, c).iterate();
    double inNorm = Matrix.build(a.rows(), b.columns(), (i, j) -> b.get(i, j) / scales[i]).norm();
    double outNorm = Matrix.build(c.rows(), a.rows(), (i, j) -> c.get(i, j) * scales[j]).norm();
    double common =
        inNorm > 0 && outNorm > 0
            ? Balancing.powerOfTwo(Math.sqrt(inNorm) / Math.sqrt(outNorm))
            : 1;
    return Arrays.stream(scales).map(scale -> scale * common).toArray();
  }

  private double[] iterate() {
    List<BitSet> blocks = stronglyConnectedBlocks();
    double typical =
        Math.exp(
            blocks.stream()
                .flatMapToDouble(
                    block ->
                        block.stream()
                            .mapToDouble(
                                i -> block.stream().mapToDouble(j -> sizes[i * n + j]).sum()))
                .filter(size -> size > 0)
                .map(Math::log)
                .average()
                .orElse(0));
    blocks.stream()
        .filter(block -> block.cardinality() > 1 && block.cardinality() < n)
        .forEach(groups::add);
    for (int i = 0; i < n; i++) {
      groups.add(new BitSet());
      groups.get(groups.size() - 1).set(i);
    }
    boolean changed = true;
    for (int sweep = 0; changed && sweep < SWEEPS; sweep++) {
      normalize(in, typical);
      normalize(out, typical);
      changed = false;
      for (BitSet group : groups) {
        changed |= balance(group);
      }
    }
    return scales;
  }

  /** The sets of states that all reach each other, by Warshall's closure. */
  private List<BitSet> stronglyConnectedBlocks() {
    BitSet[] reach = new BitSet[n];
    for (int i = 0; i < n; i++) {
      reach[i] = new BitSet(n);
      for (int j = 0; j < n; j++) {
        reach[i].set(j, i == j || sizes[i * n + j] != 0);
      }
    }
    for (int k = 0; k < n; k++) {
      for (int i = 0; i < n; i++) {
        if (reach[i].get(k)) {
          reach[i].or(reach[k]);
        }
      }
    }
    // Two states reach each other exactly if they reach the same states.
    Map<BitSet, BitSet> blocks = new LinkedHashMap<>();
    for (int i = 0; i < n; i++) {
      blocks.computeIfAbsent(reach[i], key -> new BitSet()).set(i);
    }
    return List.copyOf(blocks.values());
  }

  /** Scales a group of states so that what enters it matches what leaves it. */
  private boolean balance(BitSet group) {
    double entering = 0;
    double leaving = 0;
    for (int i = group.nextSetBit(0); i >= 0; i = group.nextSetBit(i + 1)) {
      entering += in[i];
      leaving += out[i];
      for (int j = 0; j < n; j++) {
        if (!group.get(j)) {
          entering += sizes[i * n + j];
          leaving += sizes[j * n + i];
        }
      }
    }
    double factor =
        entering == 0 || leaving == 0
            ? 1
            : Balancing.powerOfTwo(Math.sqrt(entering) / Math.sqrt(leaving));
    if (!(entering / factor + leaving * factor < 0.9 * (entering + leaving))) {
      return false;
    }
    for (int i = group.nextSetBit(0); i >= 0; i = group.nextSetBit(i + 1)) {
      for (int j = 0; j < n; j++) {
        sizes[i * n + j] /= factor;
        sizes[j * n + i] *= factor;
      }
      in[i] /= factor;
      out[i] *= factor;
      scales[i] *= factor;
    }
    return true;
  }

  private static void normalize(double[] values, double size) {
    double largest = Arrays.stream(values).max().orElse(0);
    if (largest > 0) {
      Arrays.setAll(values, i -> values[i] / largest * size);
    }
  }
}
