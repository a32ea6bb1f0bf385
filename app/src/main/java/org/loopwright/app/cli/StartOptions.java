package org.loopwright.app.cli;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.loopwright.engine.io.StartFile;
import org.loopwright.engine.model.InputException;
import org.loopwright.engine.synthesis.Start;
import picocli.CommandLine.Option;

/** The options that name a controller to start from. */
final class StartOptions {
  @Option(
      names = "--start",
      paramLabel = "FILE",
      description =
          "Start from this controller alone: a line of --json, a model, or a project's design.")
  @Nullable Path file;

  @Option(
      names = "--start-design",
      paramLabel = "NAME",
      description =
          "Which one, if that file holds several: a name in the window's table, or a line's"
              + " method.")
  String design = "";

  Optional<Start> read() {
    if (file == null && !design.isEmpty()) {
      throw new InputException("--start-design", "it needs --start");
    }
    return Optional.ofNullable(file)
        .map(
            path -> {
              try {
                return StartFile.read(path, design);
              } catch (InputException fault) {
                throw new InputException("--start", path + ": " + fault.getMessage());
              }
            });
  }
}
