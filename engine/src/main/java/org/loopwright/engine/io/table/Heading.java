package org.loopwright.engine.io.table;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a column's heading says. A unit is never inferred from the numbers.
 *
 * @param doubt why the column is unknown; empty if it is not
 * @param entry the output and the input that it names, from 0, as "G21" does
 */
record Heading(Column column, String doubt, Optional<List<Integer>> entry) {
  private static final Pattern ENTRY =
      Pattern.compile("(?<![\\d.])([1-9])\\s*[,_;]?\\s*([1-9])(?![\\d.])");

  /** A unit in brackets. */
  private static final Pattern BRACKETED =
      Pattern.compile("[(\\[]\\s*[\\p{L}%-][^()\\[\\]]*[)\\]]");

  static Heading of(String text) {
    String spaced =
        text.replaceAll("dB", "DB")
            .replaceAll("([kK])Hz", "KHZ")
            .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
            .toLowerCase(Locale.ROOT);
    List<String> words =
        Arrays.stream(
                spaced
                    .replaceAll(
                        "rad\\s*(/|_|per)?\\s*(s|sec|second)\\b|rad.s[-⁻]\\S?|\\bradps\\b", " rps ")
                    .split("[^\\p{L}°]+"))
            .toList();
    Predicate<String> has = pattern -> words.stream().anyMatch(word -> word.matches(pattern));
    Matcher entry = ENTRY.matcher(text);
    Optional<List<Integer>> place =
        entry.find()
            ? Optional.of(
                List.of(Integer.parseInt(entry.group(1)) - 1, Integer.parseInt(entry.group(2)) - 1))
            : Optional.empty();
    boolean magnitude =
        has.test("mag\\w*|gain|ampl\\w*|amp|abs|modul\\w*|betrag") || text.matches(".*\\|.+\\|.*");
    boolean phase = has.test("ph|phas\\w*|angle|arg|phi|φ");
    Column column;
    if (has.test("coh\\w*|koh\\w*")) {
      column = Column.COHERENCE;
    } else if (has.test("re|real\\w*") != has.test("im|imag\\w*")) {
      column = has.test("re|real\\w*") ? Column.REAL : Column.IMAGINARY;
    } else if (has.test("db|decibels?")) {
      column = Column.DECIBELS;
    } else if (magnitude) {
      boolean hasUnit =
          BRACKETED.matcher(text.replaceAll("\\((j?[wω]|s|f)\\)", "")).find()
              || has.test("lin|linear|abs|ratio");
      column = hasUnit ? Column.LINEAR : Column.UNKNOWN;
    } else if (has.test("deg\\w*|grad|[°º]")) {
      column = Column.DEGREES;
    } else if (has.test("rps|hz|hertz|khz") && !phase) {
      column =
          has.test("rps")
              ? Column.RADIANS_PER_SECOND
              : has.test("khz") ? Column.KILOHERTZ : Column.HERTZ;
    } else if (has.test("rad|radians?") && !has.test("freq\\w*|omega")) {
      column = Column.RADIANS;
    } else {
      column =
          has.test("index|idx|no|nr|n|row|point|line|time|date|comment|unnamed")
              ? Column.SKIP
              : Column.UNKNOWN;
    }
    String doubt =
        column != Column.UNKNOWN
            ? ""
            : magnitude
                ? "may be in dB or linear"
                : phase
                    ? "may be in degrees or radians"
                    : has.test("f|w|ω|freq\\w*|omega")
                        ? "may be in Hz or rad/s"
                        : "does not say what it holds";
    // "mHz" falls into two words above, and must not pass for Hz.
    return column == Column.HERTZ && text.contains("mHz")
        ? new Heading(Column.UNKNOWN, "is in a unit that is not known", place)
        : new Heading(column, doubt, place);
  }
}
