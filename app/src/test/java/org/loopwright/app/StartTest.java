package org.loopwright.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** The application as a process of its own. */
class StartTest {
  @Test
  void aMissingOpenBlasIsExplainedWithoutAStackTrace() throws IOException, InterruptedException {
    // A platform for which no library is shipped.
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Dorg.bytedeco.javacpp.platform=linux-ppc64le",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "sdp",
                "any.dat-s")
            .redirectErrorStream(true)
            .start();
    String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).isEqualTo(1);
    assertThat(printed)
        .contains("OpenBLAS", "could not be loaded", "linux-ppc64le", "Install")
        .doesNotContain("\tat ");
  }
}
