package org.loopwright.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.loopwright.engine.service.Methods;

/** Keeps the manual in step with what it describes. */
class ManualTest {
  private static final Path ROOT = Path.of("..");

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
      return Stream.concat(
              Stream.of(ROOT.resolve("README.md")),
              docs.filter(page -> page.toString().endsWith(".md")))
          .toList();
    }
  }

  private static List<String> found(String pattern, Path page) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(page))
        .results()
        .map(match -> match.group(1))
        .toList();
  }

  @Test
  void theLibraryExampleIsTheOneThatTheBuildRuns() throws IOException {
    assertThat(Files.readString(ROOT.resolve("library-example/src/main/java/example/Servo.java")))
        .containsIgnoringWhitespaces(
            found("(?s)```java(.*?)```", ROOT.resolve("docs/library.md")).get(0));
  }

  @Test
  void everyLinkLeadsSomewhere() throws IOException {
    for (Path page : pages()) {
      for (String link : found("]\\((?!http)([^)]+)\\)", page)) {
        String[] parts = link.split("#");
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        assertThat(target).as("%s in %s", link, page).exists();
        if (parts.length > 1) {
          assertThat(
                  found("(?m)^#+ (.*)", target).stream()
                      .map(
                          heading ->
                              heading
                                  .toLowerCase(Locale.ROOT)
                                  .replaceAll("[^\\w -]", "")
                                  .replace(' ', '-')))
              .as("%s in %s", link, page)
              .contains(parts[1]);
        }
      }
    }
  }

  @Test
  void everyMethodIsListed() throws IOException {
    assertThat(Files.readString(ROOT.resolve("docs/methods.md")))
        .contains(Methods.names().stream().map(name -> "`" + name + "`").toList());
  }
}
