package org.loopwright.app.export;

import java.nio.charset.StandardCharsets;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.export.Exports;
import org.loopwright.plots.FrequencyUnit;

/** The forms in which a design leaves. */
public enum Format {
  C("C code", "h"),
  MATLAB("MATLAB script", "m"),
  PYTHON("Python script", "py"),
  MAT("MAT-file", "mat"),
  CSV("Responses as CSV", "csv"),
  REPORT("Report", "html");

  private final String label;
  private final String extension;

  Format(String label, String extension) {
    this.label = label;
    this.extension = extension;
  }

  public String label() {
    return label;
  }

  /** A name that C, MATLAB and Python all accept for a file. */
  public String usualFileName() {
    return (this == REPORT ? "report." : this == CSV ? "responses." : "controller.") + extension;
  }

  /**
   * The content of a file.
   *
   * @param fileName from which identifiers in C are made
   */
  public byte[] write(Deliverable deliverable, String fileName, FrequencyUnit unit) {
    return switch (this) {
      case C -> bytes(Exports.c(deliverable, fileName.replaceFirst("\\.[^.]*$", "")));
      case MATLAB -> bytes(Exports.matlab(deliverable));
      case PYTHON -> bytes(Exports.python(deliverable));
      case MAT -> Exports.mat(deliverable);
      case CSV -> bytes(Exports.csv(deliverable));
      case REPORT -> bytes(Report.of(deliverable, unit));
    };
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }
}
