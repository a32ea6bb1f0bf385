package org.loopwright.engine.io.mat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

/** Writes real matrices as an uncompressed MAT-file of version 5. */
final class Version5Writer {
  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,62}");

  private Version5Writer() {}

  static byte[] write(Map<String, Matrix> matrices) {
    try (MatFile file = Mat5.newMatFile()) {
      matrices.forEach((name, matrix) -> add(file, name, matrix));
      ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(file.getUncompressedSerializedSize()));
      try (Sink sink = Sinks.wrap(out).order(ByteOrder.LITTLE_ENDIAN)) {
        Mat5.newWriter(sink).setDeflateLevel(Deflater.NO_COMPRESSION).writeMat(file);
        return Arrays.copyOf(out.array(), (int) sink.position());
      }
    } catch (IOException impossibleInMemory) {
      throw new UncheckedIOException(impossibleInMemory);
    }
  }

  private static void add(MatFile file, String name, Matrix matrix) {
    if (!NAME.matcher(name).matches()) {
      throw new InputException(name, "MATLAB does not allow this name for a variable");
    }
    var array = Mat5.newMatrix(matrix.rows(), matrix.columns());
    for (int i = 0; i < matrix.rows(); i++) {
      for (int j = 0; j < matrix.columns(); j++) {
        array.setDouble(i, j, matrix.get(i, j));
      }
    }
    file.addArray(name, array);
  }
}
