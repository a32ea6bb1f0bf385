package org.loopwright.app.examples;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;

/** The example projects in the resources module. */
public final class Examples {
  private static final String FOLDER = "/org/loopwright/resources/";

  private Examples() {}

  /** An example's title and resource. */
  public record Example(String title, String file, String summary) {
    /** An example without a summary. */
    public Example(String title, String file) {
      this(title, file, "");
    }

    public Project load() {
      return ProjectFile.parse(read("examples/" + file));
    }
  }

  /** Every example, in the order of the index, whose lines hold a file, a title and a summary. */
  public static List<Example> all() {
    return read("examples/index.txt")
        .lines()
        .map(line -> line.split(" \\| ", 3))
        .map(parts -> new Example(parts[1], parts[0], parts[2]))
        .toList();
  }

  /** The example on which the workbench opens. */
  public static Project first() {
    return all().get(0).load();
  }

  /** The text of the quick guide. */
  public static String guide() {
    return read("guide.txt");
  }

  /** The text of a bundled resource. */
  public static String read(String name) {
    try (InputStream stream =
        Objects.requireNonNull(Examples.class.getResourceAsStream(FOLDER + name), name)) {
      return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}
