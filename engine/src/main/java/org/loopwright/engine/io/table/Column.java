package org.loopwright.engine.io.table;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.loopwright.engine.model.InputException;

/** What a column of a table holds, with its unit. */
public enum Column {
  /** Its heading does not say, so the user must. */
  UNKNOWN("?", "Choose…"),
  SKIP("skip", "Not used"),
  HERTZ("hz", "Frequency, Hz"),
  KILOHERTZ("khz", "Frequency, kHz"),
  RADIANS_PER_SECOND("rad/s", "Frequency, rad/s"),
  DECIBELS("db", "Magnitude, dB"),
  LINEAR("abs", "Magnitude, linear"),
  DEGREES("deg", "Phase, degrees"),
  RADIANS("rad", "Phase, radians"),
  REAL("re", "Real part"),
  IMAGINARY("im", "Imaginary part"),
  COHERENCE("coh", "Coherence");

  private final String key;
  private final String label;

  Column(String key, String label) {
    this.key = key;
    this.label = label;
  }

  /** Its name on the command line. */
  String key() {
    return key;
  }

  public String label() {
    return label;
  }

  /** The column of a key, in any letter case. */
  public static Column of(String key) {
    return Arrays.stream(values())
        .filter(column -> column != UNKNOWN && column.key.equalsIgnoreCase(key.strip()))
        .findFirst()
        .orElseThrow(() -> new InputException("columns", "\"" + key + "\" is none of " + keys()));
  }

  static String keys() {
    return Arrays.stream(values()).skip(1).map(Column::key).collect(Collectors.joining(", "));
  }

  /** The rad/s in one of its units; 0 if it is no frequency. */
  double radiansPerSecond() {
    return switch (this) {
      case HERTZ -> 2 * Math.PI;
      case KILOHERTZ -> 2e3 * Math.PI;
      case RADIANS_PER_SECOND -> 1;
      default -> 0;
    };
  }
}
