package org.loopwright.engine.io.table;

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

  /**
   * In brackets, a quotient, a sign for none, or the symbol of a unit. A word such as "measured" is
   * no unit.
   */
  private static final Pattern LINEAR_UNIT =
      Pattern.compile(
          "(?i)[(\\[]\\s*(-|1|[^()\\[\\]/]+/[^()\\[\\]]+|[kmµμun]?(m|n|nm|v|a|g|pa|rad)(rms|pk|pp)?|deg|°|rpm|counts?)\\s*[)\\]]");

  /** A unit of frequency with a prefix or a factor that no column has. */
  private static final Pattern SCALED_FREQUENCY =
      Pattern.compile(
          "(?<!\\p{L})([mµμ]Hz|(?i:[kmµμ]rad|rps)\\b)|10\\^|[x×*] ?10|\\b10+"
              + " ?(?i:k?hz|rad)|\\b1[eE]\\d");

  private static final String MAGNITUDE = "mag\\w*|gain|ampl\\w*|amp|abs|modul\\w*|betrag";
  private static final String PHASE = "ph|phas\\w*|angle|arg|phi|φ";

  static Heading of(String text) {
    String spaced =
        text.replaceAll("dB", "DB")
            .replaceAll("([kK])Hz", "KHZ")
            .replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ")
            .toLowerCase(Locale.ROOT);
    List<String> words =
        List.of(
            spaced
                .replaceAll(
                    "rad\\s*(/|_|per)?\\s*(s|sec|second)\\b|rad.s[-⁻]\\S?|\\bradps\\b", " rps ")
                .split("[^\\p{L}°]+"));
    Predicate<String> has = pattern -> words.stream().anyMatch(word -> word.matches(pattern));
    Matcher entry = ENTRY.matcher(text);
    Optional<List<Integer>> place =
        entry.find()
            ? Optional.of(
                List.of(Integer.parseInt(entry.group(1)) - 1, Integer.parseInt(entry.group(2)) - 1))
            : Optional.empty();
    boolean magnitude = has.test(MAGNITUDE) || text.matches(".*\\|.+\\|.*");
    Column column = named(text, has, magnitude);
    String doubt =
        column != Column.UNKNOWN
            ? objection(column, text, has)
            : magnitude
                ? "may be in dB or linear"
                : has.test(PHASE)
                    ? "may be in degrees or radians"
                    : has.test("f|w|ω|freq\\w*|omega")
                        ? "may be in Hz or rad/s"
                        : "does not say what it holds";
    return new Heading(doubt.isEmpty() ? column : Column.UNKNOWN, doubt, place);
  }

  private static Column named(String text, Predicate<String> has, boolean magnitude) {
    if (has.test("coh\\w*|koh\\w*")) {
      return Column.COHERENCE;
    }
    boolean decibels = has.test("db(v|m|u|fs|r|vrms)?|decibels?");
    // In "dB re 1 m/N", "re" names the reference.
    if (has.test("re|real\\w*") != has.test("im|imag\\w*") && !decibels) {
      return has.test("re|real\\w*") ? Column.REAL : Column.IMAGINARY;
    }
    if (decibels) {
      return Column.DECIBELS;
    }
    if (magnitude) {
      return LINEAR_UNIT.matcher(text).find() || has.test("lin|linear|abs|ratio")
          ? Column.LINEAR
          : Column.UNKNOWN;
    }
    if (has.test("deg\\w*|grad|[°º]")) {
      return Column.DEGREES;
    }
    if (has.test("rps|hz|hertz|khz") && !has.test(PHASE)) {
      return has.test("rps")
          ? Column.RADIANS_PER_SECOND
          : has.test("khz") ? Column.KILOHERTZ : Column.HERTZ;
    }
    if (has.test("rad|radians?") && !has.test("freq\\w*|omega")) {
      return Column.RADIANS;
    }
    return has.test("index|idx|no|nr|n|row|point|line|time|date|comment|unnamed")
        ? Column.SKIP
        : Column.UNKNOWN;
  }

  /** Why a column may not hold just what its unit says; empty if nothing speaks against it. */
  private static String objection(Column column, String text, Predicate<String> has) {
    boolean frequency = column.radiansPerSecond() > 0;
    if (frequency && SCALED_FREQUENCY.matcher(text).find()) {
      return "is in a unit that is not known";
    }
    if ((frequency || column == Column.LINEAR) && has.test("log|lg|ln")) {
      return "may hold logarithms";
    }
    return column != Column.SKIP && has.test("lag|attenuation|loss")
        ? "may have the opposite sign"
        : "";
  }
}
