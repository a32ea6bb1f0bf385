package org.loopwright.engine.io;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Set;
import java.util.TreeSet;
import java.util.zip.CRC32;
import java.util.zip.Checksum;

/**
 * Tells whether the problem and the goals in a project's file are still those that were saved with
 * its designs. It is taken from the file's values, so neither layout nor the machine changes it.
 */
final class ProblemDigest {
  static final String KEY = "problemDigest";

  private static final Set<String> OTHER_KEYS =
      Set.of(
          KEY,
          "formatVersion",
          "name",
          "source",
          "recipe",
          "settings",
          "implementation",
          "designs");

  private ProblemDigest() {}

  static String of(JsonNode file) {
    Checksum sum = new CRC32();
    add(file, OTHER_KEYS, sum);
    add(file.path("settings").path("goals"), Set.of(), sum);
    return HexFormat.of().toHexDigits((int) sum.getValue());
  }

  private static void add(JsonNode node, Set<String> skipped, Checksum sum) {
    if (node.isObject()) {
      Set<String> keys = new TreeSet<>();
      node.fieldNames().forEachRemaining(keys::add);
      keys.removeAll(skipped);
      for (String key : keys) {
        add(key, sum);
        add(node.get(key), Set.of(), sum);
      }
    } else if (node.isArray()) {
      node.forEach(item -> add(item, Set.of(), sum));
    } else {
      // Adding zero makes one number of 0 and −0.
      add(
          node.isNumber()
              ? Long.toHexString(Double.doubleToLongBits(node.doubleValue() + 0.0))
              : node.asText(),
          sum);
    }
    sum.update(';');
  }

  private static void add(String text, Checksum sum) {
    sum.update(text.getBytes(StandardCharsets.UTF_8));
  }
}
