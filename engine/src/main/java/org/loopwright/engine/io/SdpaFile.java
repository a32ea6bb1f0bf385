package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.StringTokenizer;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.sdp.Sdp;
import org.loopwright.engine.sdp.SdpSolution;

/**
 * Reads the sparse format of SDPA: minimize cᵀx while Σ xᵢ Fᵢ − F₀ is positive semidefinite.
 *
 * <p>After any comments come the number of unknowns, the number of blocks, their sizes (negative
 * for a diagonal block), c, and a line "matrix block row column value" for each entry of one
 * triangle.
 */
public final class SdpaFile {
  private static final int MOST_UNKNOWNS = 20_000;
  private static final int MOST_ROWS = 100_000;

  /** The bytes that the solver needs for each entry of the Schur complement, and of a block. */
  private static final double SCHUR_BYTES = 16;

  private static final double BLOCK_BYTES = 800;

  private static final String SEPARATORS = " \t\f,;(){}";

  private final Iterator<String> lines;
  private final Deque<String> words = new ArrayDeque<>();
  private int line;

  private SdpaFile(String text) {
    lines = text.lines().iterator();
  }

  /**
   * Reads a file.
   *
   * @throws InputException naming the line at fault, or if the program would not fit in memory
   */
  public static Sdp read(Path file) {
    return parse(TextFiles.decode(SafeFiles.read(file)));
  }

  static Sdp parse(String text) {
    return new SdpaFile(text).program();
  }

  private Sdp program() {
    int unknowns = whole("the number of unknowns", 1, MOST_UNKNOWNS);
    skipRemark();
    int[] sizes = new int[whole("the number of blocks", 1, MOST_ROWS)];
    skipRemark();
    for (int k = 0; k < sizes.length; k++) {
      sizes[k] = whole("the size of block " + (k + 1), -MOST_ROWS, MOST_ROWS);
      if (sizes[k] == 0) {
        throw fault("block " + (k + 1) + " has no rows");
      }
    }
    skipRemark();
    requireRoom(unknowns, sizes);
    double[] cost = new double[unknowns];
    for (int i = 0; i < unknowns; i++) {
      cost[i] = number("entry " + (i + 1) + " of the cost");
    }
    skipRemark();
    if (!words.isEmpty()) {
      throw fault("the cost has more than " + unknowns + " entries");
    }
    Sdp.Builder builder = new Sdp.Builder(cost);
    int[] firsts = new int[sizes.length];
    for (int k = 0; k < sizes.length; k++) {
      firsts[k] = builder.block(Math.max(1, sizes[k]));
      for (int row = 1; row < -sizes[k]; row++) {
        builder.block(1);
      }
    }
    Set<List<Integer>> seen = new HashSet<>();
    while (hasWord()) {
      addEntry(builder, unknowns, sizes, firsts, seen);
    }
    if (seen.isEmpty()) {
      throw fault("the file ends before its first entry");
    }
    return builder.build();
  }

  private void addEntry(
      Sdp.Builder builder, int unknowns, int[] sizes, int[] firsts, Set<List<Integer>> seen) {
    if (words.stream().takeWhile(SdpaFile::isNumeric).count() != 5) {
      throw fault("an entry has five numbers: matrix, block, row, column and value");
    }
    int matrix = whole("the matrix", 0, unknowns);
    int block = whole("the block", 1, sizes.length) - 1;
    int row = whole("the row", 1, Math.abs(sizes[block])) - 1;
    int column = whole("the column", 1, Math.abs(sizes[block])) - 1;
    double value = number("the value");
    words.clear();
    if (sizes[block] < 0 && row != column) {
      throw fault("block " + (block + 1) + " is diagonal");
    }
    if (!seen.add(List.of(matrix, block, Math.min(row, column), Math.max(row, column)))) {
      throw fault("this entry, or its mirror image, was given before");
    }
    int shift = sizes[block] < 0 ? row : 0;
    if (matrix == 0) {
      builder.addConstant(firsts[block] + shift, row - shift, column - shift, -value);
    } else {
      builder.add(matrix - 1, firsts[block] + shift, row - shift, column - shift, value);
    }
  }

  private static void requireRoom(int unknowns, int[] sizes) {
    if (Arrays.stream(sizes).mapToLong(Math::abs).sum() > MOST_ROWS) {
      throw new InputException("", "the blocks have more than " + MOST_ROWS + " rows in all");
    }
    double bytes =
        SCHUR_BYTES * unknowns * unknowns
            + BLOCK_BYTES
                * Arrays.stream(sizes)
                    .mapToDouble(size -> size < 0 ? -4.0 * size : 3 + (double) size * size)
                    .sum();
    if (bytes > 0.8 * Runtime.getRuntime().maxMemory()) {
      throw new InputException(
          "",
          "solving it would take about "
              + Math.round(bytes / 0x1p20)
              + " MiB, which is more than Java has: raise -Xmx in LOOPWRIGHT_JAVA_OPTIONS");
    }
  }

  private boolean hasWord() {
    while (words.isEmpty() && lines.hasNext()) {
      line++;
      String text = Numbers.plain(lines.next()).strip();
      if (!text.isEmpty() && "\"*#%".indexOf(text.charAt(0)) < 0) {
        StringTokenizer tokens = new StringTokenizer(text, SEPARATORS);
        while (tokens.hasMoreTokens()) {
          words.add(tokens.nextToken());
        }
      }
    }
    return !words.isEmpty();
  }

  /** A line of the header may end in words such as "= mDIM". */
  private void skipRemark() {
    if (!words.isEmpty() && !isNumeric(words.getFirst())) {
      words.clear();
    }
  }

  private static boolean isNumeric(String word) {
    return "0123456789+-.".indexOf(word.charAt(0)) >= 0;
  }

  private double number(String what) {
    if (!hasWord()) {
      throw fault("the file ends before " + what);
    }
    String word = words.removeFirst();
    int remark = word.indexOf('=');
    if (remark > 0) {
      words.clear();
    }
    String number = remark > 0 ? word.substring(0, remark) : word;

    try {
      // Fortran writes its exponents with a D.
      return Numbers.parse(
          isNumeric(number) ? number.replace('D', 'e').replace('d', 'e') : number, what);
    } catch (InputException unreadable) {
      throw fault(what + ": " + unreadable.reason());
    }
  }

  private int whole(String what, int least, int most) {
    double value = number(what);
    if (value != Math.rint(value) || value < least || value > most) {
      throw fault(what + " must be a whole number from " + least + " to " + most);
    }
    return (int) value;
  }

  private InputException fault(String reason) {
    return new InputException("line " + line, reason);
  }

  /**
   * The JSON line of a solved file.
   *
   * @param withPoint whether to include x and the dual blocks
   */
  public static String line(String file, SdpSolution solution, double seconds, boolean withPoint) {
    ObjectNode out = JsonOutput.object().put("file", file).put("status", statusOf(solution));
    out.set("value", JsonOutput.number(hasValue(solution) ? solution.value() : Double.NaN));
    out.put("seconds", seconds).put("iterations", solution.iterations());
    out.set("dualValue", JsonOutput.number(hasValue(solution) ? solution.dualValue() : Double.NaN));
    out.setAll(
        JsonOutput.pair(
            "primalResidual", solution.primalResidual(), "dualResidual", solution.dualResidual()));
    out.set("gap", JsonOutput.number(solution.gap()));
    if (withPoint) {
      out.set("x", JsonOutput.vector(solution.x()));
      out.set("duals", JsonOutput.list(solution.duals(), JsonOutput::matrix));
    }
    return out.toString();
  }

  /** The status in results. A solve that the time limit ended is inaccurate. */
  public static String statusOf(SdpSolution solution) {
    return JsonOutput.key(
        solution.status() == SdpSolution.Status.STOPPED
            ? SdpSolution.Status.INACCURATE
            : solution.status());
  }

  /** Whether the program may have an optimum. */
  public static boolean hasValue(SdpSolution solution) {
    return solution.status() != SdpSolution.Status.INFEASIBLE
        && solution.status() != SdpSolution.Status.UNBOUNDED;
  }
}
