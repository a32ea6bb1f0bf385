package org.loopwright.app.state;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.loopwright.engine.io.PlantFile;
import org.loopwright.engine.io.Project;
import org.loopwright.engine.io.ProjectFile;

/**
 * Reads files into projects. Tables and MAT-files, whose fits may take seconds, are read in the
 * background.
 */
final class Opener {
  /**
   * A file's project.
   *
   * @param own whether the file is one that the project can be saved to
   */
  record Opened(Path file, Project project, boolean own) {}

  private final Faults faults;
  private final Chores chores;
  private final Consumer<String> status;

  Opener(Faults faults, Chores chores, Consumer<String> status) {
    this.faults = faults;
    this.chores = chores;
    this.status = status;
  }

  /** Reads all the files and hands them on, or else shows the first fault. */
  void read(List<Path> files, Consumer<List<Opened>> then) {
    read(files, List.of(), then);
  }

  private void read(List<Path> files, List<Opened> done, Consumer<List<Opened>> then) {
    if (done.size() == files.size()) {
      then.accept(done);
      return;
    }
    Path file = files.get(done.size());
    Supplier<Opened> reading =
        () ->
            new Opened(
                file,
                ProjectFile.read(file),
                files.size() == 1 && PlantFile.open(file) instanceof PlantFile.Json);
    Consumer<Opened> next =
        one -> read(files, Stream.concat(done.stream(), Stream.of(one)).toList(), then);
    if (ProjectFile.isNamedAsOne(file)) {
      List<Opened> found = new ArrayList<>();
      faults.onFile(file, () -> found.add(reading.get()));
      found.forEach(next);
    } else {
      status.accept("Reading " + file.getFileName());
      chores.compute(
          reading,
          one -> {
            status.accept("");
            next.accept(one);
          },
          fault -> {
            status.accept("");
            faults.report(Faults.GENERAL, file.getFileName() + ": " + fault);
          });
    }
  }
}
