package org.loopwright.engine.io.export;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.loopwright.engine.io.Deliverable;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.linalg.Matrix;

/** The text of an exported file, in which {@code @name@} marks a gap. */
final class Template {
  private static final Pattern GAP = Pattern.compile("@(\\w+)@");

  private Template() {}

  /** Fills every gap once, so that nothing that is put in is read as a gap. */
  static String fill(String resource, Map<String, String> parts) {
    try (InputStream stream =
        Objects.requireNonNull(Template.class.getResourceAsStream(resource), resource)) {
      return GAP.matcher(new String(stream.readAllBytes(), StandardCharsets.UTF_8))
          .replaceAll(
              gap ->
                  Matcher.quoteReplacement(
                      Objects.requireNonNull(parts.get(gap.group(1)), gap.group(1))));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** A matrix with every digit, given the brackets of a row and what stands between rows. */
  static String rows(Matrix matrix, String open, String close, String between) {
    return Arrays.stream(matrix.toArray())
        .map(
            row ->
                Arrays.stream(row)
                    .mapToObj(Template::number)
                    .collect(Collectors.joining(", ", open, close)))
        .collect(Collectors.joining(between));
  }

  static String number(double value) {
    return Double.toString(value + 0.0).replace('E', 'e');
  }

  static String comments(List<String> lines, String mark) {
    return lines.stream().map(line -> mark + line).collect(Collectors.joining("\n"));
  }

  /** Lines for the head of a file, in which the users' names can do no harm in any language. */
  static List<String> about(Deliverable deliverable) {
    Project project = deliverable.project();
    Stream<String> facts =
        Stream.of(
            "Controller \""
                + deliverable.name()
                + "\""
                + (project.name().isBlank() ? "" : " for \"" + project.name() + "\"")
                + ", from Loopwright.",
            "It has "
                + deliverable.design().order()
                + " states, and closes "
                + deliverable.law()
                + ".");
    return Stream.concat(
            facts, deliverable.warnings().stream().map(warning -> "Warning: " + warning))
        .map(
            line ->
                Normalizer.normalize(line.replace('−', '-'), Normalizer.Form.NFD)
                    .replaceAll("\\p{M}", ""))
        .map(
            line ->
                line.replaceAll("[^A-Za-z0-9 \"().,;:=+_-]", "_")
                    .replaceAll("(?i)coding[:=]", "coding_"))
        .toList();
  }
}
