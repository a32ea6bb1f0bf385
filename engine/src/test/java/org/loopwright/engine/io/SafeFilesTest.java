package org.loopwright.engine.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loopwright.engine.Fixtures;
import org.loopwright.engine.model.InputException;

class SafeFilesTest {
  @TempDir Path folder;

  /** Saves two files over a third in turn, until it is killed or fails. */
  public static void main(String[] files) throws IOException {
    List<byte[]> contents =
        List.of(Files.readAllBytes(Path.of(files[0])), Files.readAllBytes(Path.of(files[1])));
    for (int i = 0; ; i++) {
      try {
        SafeFiles.write(Path.of(files[2]), contents.get(i % 2));
      } catch (InputException refusal) {
        System.out.println(refusal.getMessage());
        return;
      }
      if (i == 0) {
        System.out.println();
      }
    }
  }

  private List<String> saver(Path target) throws URISyntaxException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                SafeFilesTest.class.getName()));
    for (int version : new int[] {1, 2}) {
      command.add(
          Path.of(getClass().getResource("/projects/version-" + version + ".json").toURI())
              .toString());
    }
    command.add(target.toString());
    return command;
  }

  @Test
  void aHundredKillsInMidSaveNeverLeaveAnUnreadableProject()
      throws IOException, InterruptedException, URISyntaxException {
    Path target = folder.resolve("project.json");
    SplittableRandom random = new SplittableRandom(1);
    for (int kill = 0; kill < 100; kill++) {
      Process process = new ProcessBuilder(saver(target)).start();
      assertThat(process.getInputStream().read()).isPositive();
      TimeUnit.MICROSECONDS.sleep(random.nextInt(20_000));
      process.destroyForcibly().waitFor();
      assertThat(ProjectFile.read(target).designs()).isNotEmpty();
    }
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.count())
          .as("drafts, which show that kills fell within a save")
          .isGreaterThan(10);
    }
  }

  @Test
  void aWriteThatRunsOutOfRoomLeavesTheOldFileAndNoDraft()
      throws IOException, InterruptedException, URISyntaxException {
    Path target = Files.writeString(folder.resolve("project.json"), "old");
    List<String> command = new ArrayList<>(List.of("bash", "-c", "ulimit -f 1; exec \"$@\"", "-"));
    command.addAll(saver(target));
    assertThat(Fixtures.execute(folder, command.toArray(String[]::new)))
        .contains("cannot be written");
    assertThat(target).hasContent("old");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files).containsExactly(target);
    }
  }

  @Test
  void aReadOnlyFolderLeavesTheOldFile() throws IOException {
    Path target = Files.writeString(folder.resolve("project.json"), "old");
    Assumptions.assumeTrue(
        folder.toFile().setWritable(false) && !Files.isWritable(folder),
        "this user may write anywhere");
    assertThatThrownBy(() -> SafeFiles.write(target, new byte[1]))
        .hasMessageContaining("permission");
    assertThat(target).hasContent("old");
  }
}
