package org.loopwright.plots.canvas;

import java.util.List;
import java.util.function.DoubleFunction;
import org.loopwright.engine.linalg.Matrix;

/**
 * Heights over the whole of a chart's own ranges, shown as a contour map. Both grids have a row for
 * each y, from the bottom, and are uniform along the axes.
 *
 * @param heights from 0 to 1; the highest band is the most strongly coloured
 * @param margins positive where the heights count; the rest is hatched
 * @param levels the heights of the contours, ascending
 * @param reading the text for a height under the cursor; NaN stands for the hatched region
 */
public record Relief(
    Matrix heights, Matrix margins, List<Double> levels, DoubleFunction<String> reading) {
  /** Copies the levels. */
  public Relief {
    levels = List.copyOf(levels);
  }

  /** The height at two shares of the axes; NaN where it does not count. */
  double at(double shareX, double shareY) {
    return interpolate(margins, shareX, shareY) > 0
        ? interpolate(heights, shareX, shareY)
        : Double.NaN;
  }

  private static double interpolate(Matrix grid, double shareX, double shareY) {
    double x = shareX * (grid.columns() - 1);
    double y = shareY * (grid.rows() - 1);
    int column = Math.max(0, Math.min(grid.columns() - 2, (int) x));
    int row = Math.max(0, Math.min(grid.rows() - 2, (int) y));
    double right = x - column;
    double up = y - row;
    return (1 - up) * ((1 - right) * grid.get(row, column) + right * grid.get(row, column + 1))
        + up * ((1 - right) * grid.get(row + 1, column) + right * grid.get(row + 1, column + 1));
  }
}
