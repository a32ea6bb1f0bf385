package org.loopwright.engine.io.mat;

import java.nio.BufferUnderflowException;
import java.util.List;
import java.util.Map;
import org.loopwright.engine.io.content.Content;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;

/**
 * Reads the plants in MATLAB's and Octave's files, and writes matrices for both. Nothing in a file
 * is run, and no other file is opened.
 */
public final class MatFiles {
  private MatFiles() {}

  /** Whether this is a MAT-file of version 5 to 7.3, or Octave's text format, gzipped or not. */
  public static boolean recognizes(byte[] bytes) {
    Format format = format(bytes);
    return format != Format.UNKNOWN && format != Format.VERSION_4;
  }

  /**
   * Everything in a file that can be a plant, in the order of the file, and named as in MATLAB. A
   * set of plain matrices outside any struct is named "matrices". Version 7.3 orders by name.
   *
   * @throws InputException if the file is damaged, too large or of version 4, or has no plant
   */
  public static List<Content> read(byte[] bytes) {
    Allowance allowance = new Allowance(bytes.length);
    try {
      Workspace workspace =
          switch (format(bytes)) {
            case VERSION_5 -> Version5.read(plain(bytes, allowance), allowance);
            case VERSION_7_3 -> Version73.read(plain(bytes, allowance), allowance);
            case OCTAVE_TEXT -> OctaveText.read(plain(bytes, allowance), allowance);
            case VERSION_4 ->
                throw new InputException(
                    "", "this is a MAT-file of version 4; save it again with -v7");
            case UNKNOWN ->
                throw new InputException(
                    "", "this is neither a MAT-file nor in Octave's text format");
          };
      return PlantSearch.in(workspace, allowance);
    } catch (InputException fault) {
      throw fault;
    } catch (IndexOutOfBoundsException
        | BufferUnderflowException
        | IllegalArgumentException
        | ArithmeticException fault) {
      // Buffers check every access, so a wrong length or offset ends here.
      InputException damaged = Faults.damaged("a length or an offset in it is wrong");
      damaged.addSuppressed(fault);
      throw damaged;
    }
  }

  /**
   * A MAT-file of version 5 with a variable for each matrix, in the order of the map.
   *
   * @throws InputException if MATLAB does not allow one of the names
   */
  public static byte[] write(Map<String, Matrix> matrices) {
    return Version5Writer.write(matrices);
  }

  private static Format format(byte[] bytes) {
    return Format.of(
        Unpacking.isGzip(bytes) ? Unpacking.gzipStart(bytes, Format.START_BYTES) : bytes);
  }

  private static byte[] plain(byte[] bytes, Allowance allowance) {
    return Unpacking.isGzip(bytes) ? Unpacking.gzip(bytes, allowance) : bytes;
  }
}
