package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.loopwright.engine.synthesis.Design;
import org.loopwright.engine.synthesis.Verifier;

/** A project of each format version, as the release of that version saved it. */
class VersionsTest {
  static IntStream versions() {
    return IntStream.rangeClosed(1, ProjectFile.FORMAT_VERSION);
  }

  @ParameterizedTest
  @MethodSource("versions")
  void itOpensWhole(int version) throws IOException, URISyntaxException {
    Path file = Path.of(getClass().getResource("/projects/version-" + version + ".json").toURI());
    Project project = ProjectFile.read(file);
    ObjectMapper mapper = new ObjectMapper();
    ObjectNode saved = (ObjectNode) mapper.readTree(file.toFile());
    assertThat(saved.remove("formatVersion").asInt()).isEqualTo(version);
    assertKept(saved, mapper.readTree(ProjectFile.format(project)), "");
    assertThat(project.designs()).isNotEmpty();
    for (Project.Entry entry : project.designs()) {
      Design design = entry.design();
      assertThat(
              Verifier.measure(project.problem(), design.controller(), design.measurement().goals())
                  .value())
          .isCloseTo(design.value(), withinPercentage(1e-4));
    }
  }

  private static void assertKept(JsonNode saved, JsonNode again, String place) {
    if (saved.isObject()) {
      saved
          .properties()
          .forEach(
              key ->
                  assertKept(key.getValue(), again.path(key.getKey()), place + "." + key.getKey()));
    } else if (saved.isArray()) {
      assertThat(again.size()).as(place).isEqualTo(saved.size());
      IntStream.range(0, saved.size())
          .forEach(i -> assertKept(saved.get(i), again.get(i), place + "[" + i + "]"));
    } else {
      assertThat(again.toString()).as(place).isEqualTo(saved.toString());
    }
  }
}
