package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.loopwright.engine.linalg.Complex;
import org.loopwright.engine.linalg.Matrix;

/** Builds the JSON forms of numbers and matrices. A number that is not finite becomes null. */
final class JsonOutput {
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private JsonOutput() {}

  static ObjectNode object() {
    return NODES.objectNode();
  }

  static JsonNode none() {
    return NODES.nullNode();
  }

  static JsonNode number(double value) {
    return Double.isFinite(value) ? NODES.numberNode(value + 0.0) : none();
  }

  static ArrayNode vector(double... values) {
    return list(Arrays.stream(values).boxed().toList(), JsonOutput::number);
  }

  static ArrayNode matrix(Matrix matrix) {
    return list(Arrays.asList(matrix.toArray()), JsonOutput::vector);
  }

  static ArrayNode roots(List<Complex> roots) {
    return list(roots, root -> vector(root.re(), root.im()));
  }

  static ArrayNode texts(List<String> texts) {
    return list(texts, NODES::textNode);
  }

  static <T> ArrayNode list(List<T> items, Function<T, JsonNode> form) {
    return NODES.arrayNode().addAll(items.stream().map(form).toList());
  }

  /** An object of two numbers. */
  static ObjectNode pair(String firstKey, double first, String secondKey, double second) {
    ObjectNode pair = object();
    pair.set(firstKey, number(first));
    pair.set(secondKey, number(second));
    return pair;
  }

  static String key(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Indented, with each list of numbers on one line. */
  static String pretty(JsonNode node, String indent) {
    String inner = indent + "  ";
    if (node.isObject() && !node.isEmpty()) {
      return node.properties().stream()
          .map(
              entry ->
                  inner + NODES.textNode(entry.getKey()) + ": " + pretty(entry.getValue(), inner))
          .collect(Collectors.joining(",\n", "{\n", "\n" + indent + "}"));
    }
    if (node.isArray() && node.path(0).isContainerNode()) {
      return node.valueStream()
          .map(item -> inner + pretty(item, inner))
          .collect(Collectors.joining(",\n", "[\n", "\n" + indent + "]"));
    }
    return node.toString();
  }
}
