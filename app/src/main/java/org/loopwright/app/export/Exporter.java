package org.loopwright.app.export;

import java.util.Locale;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.plots.FrequencyUnit;

/** The content of any format by its name on the command line. */
public final class Exporter {
  private Exporter() {}

  /**
   * The bytes of a file.
   *
   * @param format that of a {@link Format}, or png or svg
   * @param figure the key of the {@link Figure} for those two
   */
  public static byte[] content(
      Deliverable deliverable, String format, String figure, String fileName, boolean hertz) {
    FrequencyUnit unit = hertz ? FrequencyUnit.HERTZ : FrequencyUnit.RADIANS;
    String name = format.toUpperCase(Locale.ROOT);
    return name.matches("PNG|SVG")
        ? Figure.valueOf(figure.toUpperCase(Locale.ROOT).replace('-', '_'))
            .write(deliverable, name.equals("SVG"), unit)
        : Format.valueOf(name).write(deliverable, fileName, unit);
  }
}
