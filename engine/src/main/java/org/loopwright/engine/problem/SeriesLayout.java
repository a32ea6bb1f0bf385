package org.loopwright.engine.problem;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.loopwright.engine.linalg.Matrix;

/** A series of blocks in each loop. */
final class SeriesLayout extends CascadeLayout {
  private final List<Block> blocks;
  private final Size size;

  SeriesLayout(Structure structure, Size size) {
    this.blocks = structure.blocks();
    this.size = size;
    for (int loop = 1; loop <= size.controls(); loop++) {
      for (int i = 0; i < blocks.size(); i++) {
        Block block = blocks.get(i);
        int number = Collections.frequency(blocks.subList(0, i + 1), block);
        String prefix =
            (size.controls() > 1 ? "loop " + loop + " " : "")
                + (block.leads()
                    ? ""
                    : block.label().toLowerCase(Locale.ROOT) + " " + number + " ");
        for (Parameter own : block.parameters()) {
          add(
              own.lower() >= 0,
              structure.configured(
                  new Parameter(
                      prefix + own.name(),
                      own.unit(),
                      own.value(),
                      own.lower(),
                      own.upper(),
                      false)));
        }
      }
    }
  }

  @Override
  public Size size() {
    return size;
  }

  @Override
  public Matrix packed(double[] values) {
    double[][] rows = new double[size.rows()][size.columns()];
    int state = 0;
    int next = 0;
    for (int loop = 0; loop < size.controls(); loop++) {
      // The signal that passes along the series, as a row on the states and inputs.
      double[] signal = new double[size.columns()];
      signal[size.order() + loop] = 1;
      for (Block block : blocks) {
        int count = block.parameters().size();
        Matrix own = block.packed(Arrays.copyOfRange(values, next, next + count));
        int k = block.states();
        double[] input = signal;
        for (int i = 0; i <= k; i++) {
          double gain = own.get(i, k);
          double[] row = Arrays.stream(input).map(entry -> gain * entry).toArray();
          for (int j = 0; j < k; j++) {
            row[state + j] += own.get(i, j);
          }
          if (block.integrates()) {
            row[size.order() + size.measurements() + loop] += own.get(i, k + 1);
          }
          if (i < k) {
            rows[state + i] = row;
          } else {
            signal = row;
          }
        }
        state += k;
        next += count;
      }
      rows[size.order() + loop] = signal;
    }
    return Matrix.of(rows);
  }
}
