package org.loopwright.engine.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.loopwright.engine.io.content.Limits;
import org.loopwright.engine.linalg.Matrix;
import org.loopwright.engine.model.InputException;

/** A JSON value that knows its place in the file, so that every fault can name it. */
record JsonInput(JsonNode node, String place) {
  private static final Map<String, Set<String>> OTHER_NAMES =
      Map.of(
          "Ts",
          Set.of("dt", "sampletime", "samplingtime"),
          "delay",
          Set.of("inputdelay", "outputdelay", "iodelay", "deadtime"));

  /** Enough for the most measured values, or for a dense model of 1700 states. */
  private static final int MOST_NUMBERS = 3_000_000;

  /** Of keys, texts, lists and objects. */
  private static final int MOST_OTHERS = 300_000;

  /** NaN is let through the parser, so that it can be refused by its place. */
  private static final ObjectMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(Limits.NESTING)
                          .maxStringLength(1_000_000)
                          .build())
                  .build())
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  static JsonInput parse(String text) {
    if (text.isBlank()) {
      throw new InputException("", "the file is empty");
    }
    try {
      requireRoom(text);
      return new JsonInput(MAPPER.readTree(text), "");
    } catch (StreamConstraintsException excessive) {
      throw new InputException(
          "",
          "the file is nested more than "
              + Limits.NESTING
              + " deep, or has an overlong number or text");
    } catch (JsonProcessingException malformed) {
      JsonLocation at = malformed.getLocation();
      String cause =
          malformed
              .getOriginalMessage()
              .replaceAll("(?s) \\((start marker|for|bound as|of type) .*", "");
      throw new InputException(
          at == null ? "" : "line " + at.getLineNr() + ", column " + at.getColumnNr(),
          "this is not valid JSON: " + cause);
    }
  }

  /** Counts what a text holds before any memory is taken for it. */
  private static void requireRoom(String text) throws JsonProcessingException {
    try (JsonParser parser = MAPPER.createParser(text)) {
      int numbers = 0;
      int others = 0;
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        numbers += token.isScalarValue() ? 1 : 0;
        others +=
            token.isStructStart()
                    || token == JsonToken.FIELD_NAME
                    || token == JsonToken.VALUE_STRING
                ? 1
                : 0;
        if (numbers > MOST_NUMBERS || others > MOST_OTHERS) {
          throw new InputException(
              "",
              "a project may hold "
                  + MOST_NUMBERS
                  + " numbers, and "
                  + MOST_OTHERS
                  + " keys, texts and lists");
        }
      }
    } catch (JsonProcessingException malformed) {
      throw malformed;
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  InputException fault(String reason) {
    return new InputException(place, reason);
  }

  /** Runs a step whose faults are placed relative to this value. */
  <T> T placing(Supplier<T> step) {
    return place.isEmpty() ? step.get() : InputException.within(place, step);
  }

  boolean has(String key) {
    return find(key).isPresent();
  }

  /** A key that differs only in case is refused, since ignoring it would change the problem. */
  Optional<JsonInput> find(String key) {
    if (!node.has(key)) {
      keys().stream()
          .filter(key::equalsIgnoreCase)
          .findFirst()
          .ifPresent(
              other -> {
                throw child(other).fault("keys are case-sensitive: write \"" + key + "\"");
              });
    }
    return node.hasNonNull(key) ? Optional.of(child(key)) : Optional.empty();
  }

  JsonInput get(String key) {
    if (!node.isObject()) {
      throw fault("an object in braces is expected");
    }
    return find(key).orElseThrow(() -> child(key).fault("this key is missing"));
  }

  private JsonInput child(String key) {
    return new JsonInput(node.path(key), place.isEmpty() ? key : place + "." + key);
  }

  /** Refuses other keys, where a misspelt one would silently change the design. */
  void allowOnly(String... known) {
    for (String key : keys()) {
      if (!List.of(known).contains(key)) {
        throw fault("\"" + key + "\" is none of the keys " + String.join(", ", known));
      }
    }
  }

  List<String> keys() {
    return node.properties().stream().map(Map.Entry::getKey).toList();
  }

  List<JsonInput> items() {
    if (!node.isArray()) {
      throw fault("a list in brackets is expected");
    }
    return IntStream.range(0, node.size())
        .mapToObj(i -> new JsonInput(node.get(i), place + "[" + i + "]"))
        .toList();
  }

  List<JsonInput> items(String key) {
    return find(key).map(JsonInput::items).orElse(List.of());
  }

  String text() {
    if (!node.isTextual()) {
      throw fault("text in quotes is expected");
    }
    return node.asText();
  }

  String text(String key, String fallback) {
    return find(key).map(JsonInput::text).orElse(fallback);
  }

  double number() {
    return number(node, "");
  }

  /** Another tool's name for a missing key is refused, since ignoring it would change the plant. */
  double number(String key, double fallback) {
    if (!has(key)) {
      for (String other : keys()) {
        if (OTHER_NAMES
                .getOrDefault(key, Set.of())
                .contains(other.replace("_", "").toLowerCase(Locale.ROOT))
            && node.path(other).asDouble() != 0) {
          throw get(other).fault("write it as \"" + key + "\", in seconds");
        }
      }
    }
    return find(key).map(JsonInput::number).orElse(fallback);
  }

  private double number(JsonNode value, String which) {
    if (!value.isNumber() || !Double.isFinite(value.asDouble())) {
      String shown =
          value.isContainerNode()
              ? "a list or object"
              : value.isNumber() ? value.asText() : value.toString();
      throw fault(which + "a finite number is expected, not " + shown);
    }
    return value.asDouble();
  }

  long whole(String key, long fallback, long least, long most) {
    JsonInput value = find(key).orElse(null);
    if (value != null
        && !(value.node.canConvertToExactIntegral()
            && value.node.canConvertToLong()
            && value.node.asLong() >= least
            && value.node.asLong() <= most)) {
      throw value.fault("a whole number from " + least + " to " + most + " is expected");
    }
    return value == null ? fallback : value.node.asLong();
  }

  boolean flag(String key, boolean fallback) {
    return find(key)
        .map(
            value -> {
              if (!value.node.isBoolean()) {
                throw value.fault("true or false is expected");
              }
              return value.node.asBoolean();
            })
        .orElse(fallback);
  }

  /** One of an enum's constants, written in lower case with hyphens. */
  <E extends Enum<E>> E choice(Class<E> type) {
    List<E> choices = List.of(type.getEnumConstants());
    String given = text();
    return choices.stream()
        .filter(choice -> JsonOutput.key(choice).equalsIgnoreCase(given))
        .findFirst()
        .orElseThrow(
            () ->
                fault(
                    "\""
                        + given
                        + "\" is none of "
                        + choices.stream().map(JsonOutput::key).collect(Collectors.joining(", "))));
  }

  /** A list of numbers, or a single one. */
  double[] vector() {
    return node.isArray()
        ? IntStream.range(0, node.size())
            .mapToDouble(i -> number(node.get(i), "at entry " + (i + 1) + ", "))
            .toArray()
        : new double[] {number()};
  }

  /**
   * A list of rows. A bare number or a flat list is taken too, as MATLAB writes vectors that way.
   *
   * @param rows how many rows are expected, which tells a flat column from a flat row
   */
  Matrix matrix(int rows) {
    if (!node.isArray() || node.isEmpty() || !node.get(0).isArray()) {
      double[] flat = vector();
      return flat.length == rows ? Matrix.column(flat) : Matrix.row(flat);
    }
    int columns = node.get(0).size();
    for (int i = 1; i < node.size(); i++) {
      if (!node.get(i).isArray() || node.get(i).size() != columns) {
        throw fault(
            "row " + (i + 1) + " has " + node.get(i).size() + " entries, but row 1 has " + columns);
      }
    }
    return Matrix.build(
        node.size(),
        columns,
        (i, j) -> {
          JsonNode entry = node.get(i).get(j);
          return entry.isNumber() && Double.isFinite(entry.asDouble())
              ? entry.asDouble()
              : number(entry, "in row " + (i + 1) + ", column " + (j + 1) + ", ");
        });
  }
}
