package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.sdp.Sdp;
import org.loopwright.engine.sdp.SdpSolution;

/** SDPA files, from their text to their optimal values. */
class SdpaFileTest {
  /** Minimize x + y while [x 1; 1 y] ⪰ 0 and x ≥ 2, y ≥ 0, which gives 2.5. */
  private static final String SMALL =
      "2\n2\n2 -2\n1 1\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n0 2 1 1 2\n1 2 1 1 1\n2 2 2 2 1\n";

  private static SdpSolution solve(Sdp program) {
    return program.solve(() -> false, Sdp.TOLERANCE);
  }

  @ParameterizedTest
  @CsvSource({
    "control1, 17.78463",
    "control2, 8.3",
    "control3, 13.63327",
    "control4, 19.79423",
    "control5, 16.8836",
    "truss1, -8.999996",
    "truss3, -9.109996",
    "truss4, -9.009996",
    "theta1, 23",
    "hinf1, 2.0326",
    "hinf2, 10.967",
    "hinf4, 274.764",
    "hinf9, 236.25"
  })
  void theLibraryGivesItsPublishedValues(String name, double value) {
    SdpSolution solution = solve(SdpaFile.read(Fixtures.shared("sdplib/" + name + ".dat-s")));
    assertThat(solution.value())
        .isCloseTo(value, withinPercentage(name.startsWith("hinf") ? 0.1 : 2e-4));
    assertThat(solution.status() == SdpSolution.Status.OPTIMAL)
        .isEqualTo(solution.error() <= Sdp.TOLERANCE);
    assertThat(name.startsWith("hinf") || solution.status() == SdpSolution.Status.OPTIMAL).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"infp1, infeasible", "infd1, unbounded"})
  void programsWithoutAnOptimumAreRecognized(String name, String status) {
    assertThat(
            SdpaFile.statusOf(solve(SdpaFile.read(Fixtures.shared("sdplib/" + name + ".dat-s")))))
        .isEqualTo(status);
  }

  static Stream<String> spellings() {
    return Stream.of(
        SMALL,
        SMALL.replace("\n", "\r\n\r\n").replace(' ', '\t'),
        SMALL.replace("0 1 1 2 -1", "0 1 2 1 -0.1D+1"),
        SMALL.replace(
            "2\n2\n2 -2\n1 1\n",
            "\"A title\n* a comment\n2 = mDIM\n2=nBLOCK\n(2, -2) = bLOCKsTRUCT\n{+1.0,\n1e0}\n"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void spellingDoesNotMatter(String text) {
    assertThat(solve(SdpaFile.parse(text)).value()).isCloseTo(2.5, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "3 1 1 1 1, the matrix",
    "1 1 3 1 1, the row",
    "1 2 1 2 1, diagonal",
    "0 1 2 1 1, given before",
    "1 1 1 2, five numbers",
    "'1 1 1 2 0,5', five numbers",
    "1 1 1 2 1e999, too large"
  })
  void aBadEntryIsRefusedWithItsLine(String entry, String cause) {
    assertThatThrownBy(() -> SdpaFile.parse(SMALL + entry))
        .hasMessageContaining("line 11")
        .hasMessageContaining(cause);
  }

  @Test
  void aProgramThatCannotFitIsRefusedAtOnce() {
    assertThatThrownBy(() -> SdpaFile.parse("1\n1\n90000\n1\n")).hasMessageContaining("MiB");
  }

  @Test
  void damagedFilesEndInAnAnswerOrARefusal() {
    SplittableRandom random = new SplittableRandom(1);
    int solved = 0;
    for (int trial = 0; trial < 1500; trial++) {
      StringBuilder text = new StringBuilder(SMALL);
      for (int edit = random.nextInt(3); edit >= 0; edit--) {
        int at = random.nextInt(text.length());
        text.replace(
            at,
            at + random.nextInt(2),
            List.of("0", "1", "2", "-", " ", "\n", "e300", "e-300", ".", "=", "")
                .get(random.nextInt(11)));
      }
      try {
        SdpSolution solution = solve(SdpaFile.parse(text.toString()));
        assertThat(
                solution.status() != SdpSolution.Status.OPTIMAL
                    || Double.isFinite(solution.value()))
            .as(text.toString())
            .isTrue();
        solved++;
      } catch (InputException refusal) {
        assertThat(refusal.reason()).isNotBlank();
      }
    }
    assertThat(solved).isGreaterThan(100);
  }
}
