package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loopwright.engine.io.table.Column;
import org.loopwright.engine.io.table.Table;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.model.MeasuredResponse;

/** Every table here holds 1000/(s + 10), unless it says otherwise. */
class TableTest {
  private static final double[] HERTZ = {0.25, 1.5, 12.125, 80, 1250.5};
  private static final String HEADING = "Frequency (Hz),Magnitude (dB),Phase (deg)";

  @TempDir Path folder;

  private static Complex value(double hertz) {
    return Complex.real(1000).dividedBy(new Complex(10, 2 * Math.PI * hertz));
  }

  /**
   * A line for each frequency, from a format that takes Hz, dB, degrees, rad/s, gain, radians,
   * real, imaginary, and degrees plus a turn.
   */
  private static List<String> rows(String format) {
    return Arrays.stream(HERTZ)
        .mapToObj(
            f -> {
              Complex g = value(f);
              double degrees = Math.toDegrees(g.arg());
              return String.format(
                  Locale.ROOT,
                  format,
                  f,
                  20 * Math.log10(g.abs()),
                  degrees,
                  2 * Math.PI * f,
                  g.abs(),
                  g.arg(),
                  g.re(),
                  g.im(),
                  degrees + 360);
            })
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static String table(String heading, String format) {
    return heading + "\n" + String.join("\n", rows(format)) + "\n";
  }

  private static String clean() {
    return table(HEADING, "%s,%s,%s");
  }

  private static MeasuredResponse read(String text) {
    Table table = Table.parse(text, Optional.empty());
    return table.response(table.detected(), OptionalInt.empty());
  }

  private static void assertIsThePlant(MeasuredResponse data) {
    assertThat(data.size()).isEqualTo(HERTZ.length);
    for (int k = 0; k < HERTZ.length; k++) {
      assertThat(data.frequency(k)).isCloseTo(2 * Math.PI * HERTZ[k], withinPercentage(1e-7));
      assertThat(data.value(k, 0, 0).minus(value(HERTZ[k])).abs())
          .isLessThan(1e-9 * value(HERTZ[k]).abs());
    }
  }

  static Stream<String> forms() {
    List<String> descending = rows("%s,%s,%s");
    Collections.reverse(descending);
    return Stream.of(
        clean(),
        clean().replace("\n", "\r\n"),
        clean().replace("\n", "\r"),
        clean().replace("\n", "\n\n,,\n"),
        clean().toUpperCase(Locale.ROOT),
        clean().replace(',', '\t'),
        clean().replace(',', ';').replace('.', ','),
        "sep=;\n" + clean().replace(',', ';'),
        table("\"Frequency, Hz\",\"Gain, dB\",\"Phase, °\"", "\"%s\",\"%s\",\"%s\"")
            .replace('.', ','),
        "Bode plot, axis 2,,\nTaken 2024-03-01, 12:00\n# 1, 2, 3\n\n"
            + clean()
            + "# the end\nEnd of data\n",
        table("# freq[Hz] mag[dB] phase[deg]", "  %.12e   %.12e   %.12e"),
        table("Frequency (Hz)   Magnitude (dB)   Phase (deg)\n--------  -----  -----", "%s %s %s"),
        table("Frequency;Gain;Phase\nHz;dB;deg", "%s;%s;%s;"),
        table(",omega (rad/s),Magnitude (m/N),Phase (rad)", "%1$s,%4$s,%5$s,%6$s")
            .replaceFirst("^,", "Index,"),
        table("freq_hz,real,imag,coherence,note", "%s,%7$s,%8$s,0.9,ok"),
        table("Phase (deg),FrequencyHz,MagdB", "%9$s,%1$s,%2$s"),
        table(HEADING.replace(',', ';'), "%,.3f;%s;%s"),
        clean().replace("-", "−").replace("E−", "E-"),
        HEADING + "\n" + String.join("\n", descending),
        clean().replace("dB", "dBV"),
        clean().replace("dB", "dB re 1 m/N"),
        clean() + clean(),
        clean() + "0,Inf,NaN\n");
  }

  @ParameterizedTest
  @MethodSource("forms")
  void everyFormGivesTheSameResponse(String text) {
    assertIsThePlant(read(text));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,false",
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "windows-1252,false"
  })
  void everyEncodingDoesToo(String charset, boolean marked) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("DATA.TXT"),
            (marked ? "\ufeff" : "") + clean().replace("deg", "°"),
            Charset.forName(charset));
    assertIsThePlant(ProjectFile.readModel(file).measured().orElseThrow());
  }

  @Test
  void channelsTakeTheirPlacesFromTheirHeadingsOrFromTheUser() {
    String format = "%s,%7$s,%8$s,2,0,3,0,4,0";
    MeasuredResponse named =
        read(
            table(
                "f (Hz),Re G11,Im G11,Re G21,Im G21,\"Re G(1,2)\",\"Im G(1,2)\",Re G22,Im G22",
                format));
    assertIsThePlant(named);
    assertThat(named.value(0, 1, 0).re()).isEqualTo(2);

    Table plain = Table.parse(table("Hz,re,im,re,im,re,im,re,im", format), Optional.empty());
    assertThatThrownBy(() -> plain.response(plain.detected(), OptionalInt.empty()))
        .hasMessageContaining("4 channels");
    assertThat(plain.response(plain.detected(), OptionalInt.of(2)).value(0, 1, 0).re())
        .isEqualTo(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Frequency,Magnitude (dB),Phase (deg) | may be in Hz or rad/s",
        "Frequency (mHz),Magnitude (dB),Phase (deg) | not known",
        "Frequency (MHz),Magnitude (dB),Phase (deg) | column 1",
        "Frequency (Hz),Magnitude,Phase (deg) | may be in dB or linear",
        "Frequency (Hz),Gain G(jw),Phase (deg) | may be in dB or linear",
        "Frequency (Hz),Magnitude (dB),Phase | may be in degrees or radians",
        "Frequency (krad/s),Magnitude (dB),Phase (deg) | not known",
        "Frequency (rps),Magnitude (dB),Phase (deg) | not known",
        "Frequency (x1000 Hz),Magnitude (dB),Phase (deg) | not known",
        "log10 f (Hz),Magnitude (dB),Phase (deg) | logarithms",
        "Frequency (Hz),Gain (measured),Phase (deg) | may be in dB or linear",
        "Frequency (Hz),Magnitude (%),Phase (deg) | may be in dB or linear",
        "Frequency (Hz),Magnitude (dB),Phase lag (deg) | opposite sign",
        "A title | has no heading"
      })
  void aMissingUnitIsAskedFor(String heading, String cause) {
    Table table = Table.parse(table(heading, "%s,%s,%s"), Optional.empty());
    assertThatThrownBy(() -> table.response(table.detected(), OptionalInt.empty()))
        .hasMessageContaining(cause);
    assertIsThePlant(
        table.response(
            List.of(Column.HERTZ, Column.DECIBELS, Column.DEGREES), OptionalInt.empty()));
  }

  @Test
  void aMarkThatCouldBeEitherIsAskedFor() {
    String text = "Hz;abs;deg\n1,000;5;0\n2,000;4;0\n3,000;3;0\n4,000;2;0\n";
    assertThatThrownBy(() -> read(text)).hasMessageContaining("thousands");
    assertThat(Table.parse(text, Optional.of(',')).get(1, 0)).isEqualTo(2);
    assertThat(Table.parse(text, Optional.of('.')).get(1, 0)).isEqualTo(2000);
  }

  @Test
  void damageIsRefusedByItsLine() {
    assertThatThrownBy(() -> read(clean() + "2000,,-90\n")).hasMessageStartingWith("line 7");
    assertThatThrownBy(() -> read(clean() + "2000\n")).hasMessageStartingWith("line 7");
    assertThatThrownBy(() -> read(clean() + "Second run\n" + clean()))
        .hasMessageStartingWith("line 7");
    assertThatThrownBy(() -> read(clean().replace("(dB)", "(abs)")))
        .hasMessageContaining("cannot be negative");
    assertThatThrownBy(
            () -> read(HEADING + "\n" + "1,2,3\n".repeat(MeasuredResponse.MOST_POINTS + 1)))
        .hasMessageContaining("may have");
  }

  @Test
  void headingsPlaceTheChannelsWhateverTheOrderOfTheColumns() {
    Table table =
        Table.parse(
            table(
                "Hz,Re G11,Re G21,Re G12,Re G22,Im G11,Im G12,Im G21,Im G22",
                "%s,%7$s,2,3,4,%8$s,30,20,40"),
            Optional.empty());
    for (OptionalInt outputs : List.of(OptionalInt.empty(), OptionalInt.of(2))) {
      assertThat(table.response(table.detected(), outputs).value(0, 1, 0))
          .isEqualTo(new Complex(2, 20));
    }
  }

  @Test
  void threeDecimalsBetweenCommasAreNoThousands() {
    assertThat(Table.parse(HEADING + "\n1.000,20.125,-91.500\n", Optional.empty()).get(0, 1))
        .isEqualTo(20.125);
  }

  @Test
  void aCoherenceThatIsAlwaysZeroIsRefused() {
    assertThatThrownBy(() -> read(table(HEADING + ",Coherence", "%s,%s,%s,0")))
        .hasMessageContaining("coherence is zero");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "n/a", "#VALUE!", "about 0.1", "０.１"})
  void aDamagedFirstRowIsReportedLikeAnyOther(String cell) {
    assertThatThrownBy(() -> read(table(HEADING + "\n" + cell + ",39.98,-3.6", "%s,%s,%s")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("line 2", "column 1");
  }

  @Test
  void aLineOfChannelNumbersIsNoMeasurement() {
    assertIsThePlant(read(table(HEADING + "\nChannel,1,1", "%s,%s,%s")));
  }
}
